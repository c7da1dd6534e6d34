"""mcc and mcci: matched pairs."""

from dataclasses import replace

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.matched.pair_counts import tabulate_pairs
from epicore.analyses.two_by_two.count_tables import with_margins
from epicore.analyses.two_by_two.counting import Study, typed_counts
from epicore.analyses.two_by_two.one_table import measure_plots
from epicore.methods import matched
from epicore.methods.exact import exact_limits, tail_probabilities
from epicore.methods.tables import Counts, Estimate, Floats
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.group_names import Groups
from epicore.presentation.paper import REFERENCE, Cell, Line, PaperTable, Share, WithLimits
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
    "The matched odds ratio was the ratio of discordant pairs, with exact binomial limits.",
    "Association was tested with McNemar's χ², with no continuity correction, and its exact form.",
    "Limits for the difference in proportions exposed had a continuity correction.",
)


def analyse(study: Study[Counts], request: Request) -> Findings:
    t, level = study.counts, request["level"]
    odds_ratio = exact_limits(matched.discordant(t), level).only()
    share = Kind.PROPORTION
    rows = {
        "D_f": EstimateRow(
            "Difference in proportions",
            matched.proportion_difference(t, level),
            "Wald, corrected",
            share,
        ),
        "R_f": EstimateRow("Ratio of proportions", matched.proportion_ratio(t, level), "Wald"),
        "RD_f": EstimateRow(
            "Relative difference", matched.relative_difference(t, level), "Wald", share
        ),
        "or": EstimateRow("Odds ratio", odds_ratio, "Exact"),
    }
    proportions = [
        EstimateRow(f"Proportion of {who} exposed", Estimate(value), "", share)
        for who, value in zip(("cases", "controls"), matched.proportions_exposed(t), strict=True)
    ]
    test, p_exact = matched.mcnemar(t), tail_probabilities(matched.discordant(t)).doubled
    tests = [
        TestRow("No association", test, "McNemar"),
        TestRow("No association", p_only(p_exact), "Exact McNemar"),
    ]
    r = {name: value for key in rows for name, value in stored(key, rows[key].estimate).items()}
    within = f"within {t.total.item():,.0f} matched pairs"
    return Findings(
        "Matched case–control study",
        r | {"chi2": test.statistic, "p": test.p, "p_exact": p_exact},
        (
            _pairs(t, study.groups),
            estimates_table([*proportions, *rows.values()]),
            tests_table(tests),
        ),
        _notes(t),
        Headline("Matched odds ratio", *odds_ratio),
        (sentences.comparison("odds", odds_ratio, level, study.groups, adjustment=within),),
        measure_plots([rows[key] for key in ("or", "R_f", "D_f", "RD_f")]),
        _METHODS,
        paper=_paper(t, study.groups, odds_ratio, p_exact),
    )


def _paper(t: Counts, groups: Groups, odds_ratio: Estimate, p: float) -> PaperTable:
    pairs = t.total.item()
    estimate: list[Cell] = [WithLimits(*odds_ratio), Quantity(p, Kind.P)]

    def line(label: str, cases: Floats, controls: Floats, rest: list[Cell]) -> Line:
        return Line(label, [*(Share(n.item(), pairs, False) for n in (cases, controls)), *rest])

    return PaperTable(
        f"Odds{groups.of_outcome} by {groups.exposure}, in {pairs:,.0f} matched pairs",
        ["", "Cases, n (%)", "Controls, n (%)", "Matched odds ratio", "p"],
        [
            line(groups.exposed.label, t.m1, t.n1, estimate),
            line(groups.unexposed.label, t.m0, t.n0, [REFERENCE]),
        ],
        [
            f"Only the case was exposed in {t.b.item():,.0f} pairs, and only the control in "
            f"{t.c.item():,.0f}. Exact confidence limits and McNemar's exact test."
        ],
    )


def _pairs(t: Counts, groups: Groups) -> Table:
    case, control = groups.cases.word or "Case", groups.noncases.word or "Control"
    yes, no = (group.word or group.role.lower() for group in (groups.exposed, groups.unexposed))
    return table(
        "counts",
        "Pairs",
        with_margins(t, (f"{case}: {yes}", f"{case}: {no}")),
        kind=Kind.COUNT,
        headings={
            "term": "",
            "exposed": f"{control}: {yes}",
            "unexposed": f"{control}: {no}",
            "total": "Total",
        },
    )


def _notes(t: Counts) -> tuple[str, ...]:
    if not (t.b + t.c).any():
        return ("There are no discordant pairs, so the odds ratio and χ² cannot be calculated.",)
    if not (t.b * t.c).any():
        return (
            "One kind of discordant pair numbers zero, and nothing was added to it. The odds "
            "ratio is 0 or infinite, and its exact interval is open on that side.",
        )
    return ()


MCC = Analysis(
    "mcc",
    (
        argument("case", VARIABLE, "Exposure of the case", "With set(), the outcome."),
        argument("control", VARIABLE, "Exposure of the control", "With set(), the exposure."),
    ),
    (
        *QUALIFIERS,
        Option("set", VARIABLE, "Pair identifier", "For a row a person: which pair each is in."),
        options.LEVEL,
        options.LABELS,
        *(replace(option, needs=("set",)) for option in options.OUTCOME_CODING),
        *options.EXPOSURE_CODING,
    ),
    lambda request, records: analyse(tabulate_pairs(request, records), request),
    doc="""Analyse matched pairs, from a row a pair or, with `set`, a row a person.

    >>> pairs = epicore.sample("low_birthweight")
    >>> epicore.mcc(pairs, "low_weight", "smoked", set="pair").r["or"]
    2.75
    """,
    example="sysuse low_birthweight\nmcc low_weight smoked, set(pair)",
)
MCCI = Calculator(
    "mcci",
    options.cells(
        "Pairs with both exposed",
        "Pairs with only the case exposed",
        "Pairs with only the control exposed",
        "Pairs with neither exposed",
    ),
    (options.LEVEL, options.LABELS),
    lambda request: analyse(typed_counts(request, "Controls"), request),
    doc="""Analyse pairs: both exposed `a`, only the case `b`, only the control `c`, neither `d`.

    >>> round(epicore.mcci(8, 8, 3, 8).r["p_exact"], 4)
    0.2266
    """,
    example="mcci 8 22 8 18",
)
