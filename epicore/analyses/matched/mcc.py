"""mcc and mcci: matched pairs."""

from dataclasses import replace

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.matched import outputs
from epicore.analyses.matched.pair_counts import tabulate_pairs
from epicore.analyses.two_by_two.count_tables import with_margins
from epicore.analyses.two_by_two.counting import Study, typed_counts
from epicore.analyses.two_by_two.one_table import measure_plots
from epicore.dataset.side_names import level_label
from epicore.messages import Note, Text, msg, note, plural
from epicore.methods import matched
from epicore.methods.exact import exact_limits, tail_probabilities
from epicore.methods.tables import Counts, Estimate, Floats
from epicore.presentation.comparisons import Frequency, between_groups, title_by
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.group_names import GroupRole, Groups
from epicore.presentation.paper import (
    REFERENCE,
    Cell,
    Line,
    PaperTable,
    Share,
    WithLimits,
    count_and_percent,
)
from epicore.presentation.tables import (
    EstimateRow,
    TestRow,
    estimates_table,
    p_only,
    stored,
    table,
    tests_table,
)
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VARIABLE

_METHODS = (
    msg(
        "The matched odds ratio was the ratio of discordant pairs, with an exact binomial "
        "confidence interval."
    ),
    msg(
        "Association was tested with McNemar's χ², with no continuity correction, and its exact "
        "form."
    ),
    msg(
        "The confidence interval of the difference in proportions exposed had a continuity "
        "correction."
    ),
)


def analyse(study: Study[Counts], request: Request) -> Findings:
    t, level = study.counts, request["level"]
    odds_ratio = exact_limits(matched.discordant(t), level).only()
    share = Kind.PROPORTION
    rows = {
        "D_f": EstimateRow(
            msg("Difference in proportions"),
            matched.proportion_difference(t, level),
            msg("Wald, corrected"),
            share,
        ),
        "R_f": EstimateRow(
            msg("Ratio of proportions"), matched.proportion_ratio(t, level), msg("Wald")
        ),
        "RD_f": EstimateRow(
            msg("Relative difference"), matched.relative_difference(t, level), msg("Wald"), share
        ),
        "or": EstimateRow(msg("Odds ratio"), odds_ratio, msg("Exact")),
    }
    proportions = [
        EstimateRow(term, Estimate(value), "", share)
        for term, value in zip(
            (msg("Proportion of cases exposed"), msg("Proportion of controls exposed")),
            matched.proportions_exposed(t),
            strict=True,
        )
    ]
    test, p_exact = matched.mcnemar(t), tail_probabilities(matched.discordant(t)).doubled
    tests = [
        TestRow(msg("No association"), test, "McNemar"),
        TestRow(msg("No association"), p_only(p_exact), msg("Exact McNemar")),
    ]
    r = {name: value for key in rows for name, value in stored(key, rows[key].estimate).items()}
    within = plural("within {count} matched pair", "within {count} matched pairs", t.total.item())
    return Findings(
        msg("Matched case–control study"),
        r | {"chi2": test.statistic, "p": test.p, "p_exact": p_exact},
        (
            _pairs(t, study.groups),
            estimates_table([*proportions, *rows.values()]),
            tests_table(tests),
        ),
        _notes(t),
        Headline(msg("Matched odds ratio"), *odds_ratio),
        (between_groups(Frequency.ODDS, study.groups, odds_ratio, level, adjustment=within),),
        measure_plots([rows[key] for key in ("or", "R_f", "D_f", "RD_f")]),
        _METHODS,
        paper=_paper(t, study.groups, odds_ratio, p_exact),
    )


def _paper(t: Counts, groups: Groups, odds_ratio: Estimate, p: float) -> PaperTable:
    pairs = t.total.item()
    estimate: list[Cell] = [WithLimits(*odds_ratio), Quantity(p, Kind.P)]

    def line(label: Text, cases: Floats, controls: Floats, rest: list[Cell]) -> Line:
        return Line(label, [*(Share(n.item(), pairs, False) for n in (cases, controls)), *rest])

    return PaperTable(
        plural(
            "{title}, in {count} matched pair",
            "{title}, in {count} matched pairs",
            pairs,
            title=title_by(Frequency.ODDS, groups.cases.outcome, groups.exposure),
        ),
        [
            "",
            count_and_percent(msg("Cases")),
            count_and_percent(msg("Controls")),
            msg("Matched odds ratio"),
            "p",
        ],
        [
            line(groups.exposed.label, t.m1, t.n1, estimate),
            line(groups.unexposed.label, t.m0, t.n0, [REFERENCE]),
        ],
        [
            msg(
                "Pairs with only the case exposed: {case}. Pairs with only the control exposed: "
                "{control}. Exact confidence interval and McNemar's exact test.",
                case=t.b.item(),
                control=t.c.item(),
            )
        ],
    )


def _pairs(t: Counts, groups: Groups) -> Table:
    case, control = groups.cases.word or msg("Case"), groups.noncases.word or msg("Control")
    yes, no = groups.exposed.word or msg("exposed"), groups.unexposed.word or msg("unexposed")
    return table(
        "counts",
        msg("Pairs"),
        with_margins(t, (level_label(case, yes), level_label(case, no))),
        kind=Kind.COUNT,
        headings={
            "term": "",
            "exposed": level_label(control, yes),
            "unexposed": level_label(control, no),
            "total": msg("Total"),
        },
    )


def _notes(t: Counts) -> tuple[Note, ...]:
    if not (t.b + t.c).any():
        return (
            note(
                "no-discordant-pairs",
                msg(
                    "There are no discordant pairs, so the odds ratio and χ² cannot be calculated."
                ),
            ),
        )
    if not (t.b * t.c).any():
        return (
            note(
                "zero-cell",
                msg(
                    "One kind of discordant pair numbers zero, and nothing was added to it. The "
                    "odds ratio is 0 or infinite, and its exact interval is open on that side."
                ),
            ),
        )
    return ()


MCC = Analysis(
    "mcc",
    (
        argument("case", VARIABLE, msg("Exposure of the case"), msg("With set(), the outcome.")),
        argument(
            "control", VARIABLE, msg("Exposure of the control"), msg("With set(), the exposure.")
        ),
    ),
    (
        *QUALIFIERS,
        Option(
            "set",
            VARIABLE,
            msg("Pair identifier"),
            msg("For a row a person: which pair each is in."),
        ),
        options.LEVEL,
        options.LABELS,
        *(replace(each, needs=("set",)) for each in options.OUTCOME_CODING),
        *options.EXPOSURE_CODING,
    ),
    lambda request, records: analyse(tabulate_pairs(request, records), request),
    doc="""Analyse matched pairs, from a row a pair or, with `set`, a row a person.

    >>> pairs = epicore.sample("low_birthweight")
    >>> epicore.mcc(pairs, "low_weight", "smoked", set="pair").r["or"]
    2.75
    """,
    example="sysuse low_birthweight\nmcc low_weight smoked, set(pair)",
    outputs=outputs.MCC,
)
MCCI = Calculator(
    "mcci",
    options.cells(
        msg("Pairs with both exposed"),
        msg("Pairs with only the case exposed"),
        msg("Pairs with only the control exposed"),
        msg("Pairs with neither exposed"),
    ),
    (options.LEVEL, options.LABELS),
    lambda request: analyse(typed_counts(request, GroupRole.CONTROLS), request),
    doc="""Analyse pairs: both exposed `a`, only the case `b`, only the control `c`, neither `d`.

    >>> round(epicore.mcci(8, 8, 3, 8).r["p_exact"], 4)
    0.2266
    """,
    example="mcci 8 22 8 18",
    outputs=outputs.MCC,
)
