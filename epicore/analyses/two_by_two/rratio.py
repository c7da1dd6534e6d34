"""rratio: Gart's ratio of the rate ratios of two groups."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.heterogeneity import disagreement, well_filled
from epicore.analyses.common.outcome import code_events, code_exposure, count_events, stratifiers
from epicore.analyses.two_by_two import outputs
from epicore.analyses.two_by_two.common_ratio import TOO_LARGE, exact_findings, with_exact_line
from epicore.dataset.coding import Role, code
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, joined, msg, note, plural, quoted, sentences
from epicore.methods import likelihood, wald
from epicore.methods.cornfield import cornfield_test
from epicore.methods.exact import Conditional, is_affordable
from epicore.methods.homogeneity import breslow_day
from epicore.methods.tables import ChiSquared, Counts, Estimate, Floats, Mask, Rates, quietly
from epicore.presentation.comparisons import adjusted_for, adjusted_title, qualified
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.group_names import Group, GroupRole, name_sides
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.tables import (
    EstimateRow,
    TestRow,
    estimates_table,
    stored,
    table,
    tests_table,
)
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VALUES, VARIABLE

GROUP = Role("first", "second", msg("the first group"), msg("the second group"))
_NAME = msg("Ratio of rate ratios")
_METHODS = (
    msg(
        "The ratio of rate ratios was estimated by maximum likelihood under Gart's (1979) Poisson "
        "model, with a Wald confidence interval, and tested with a continuity-corrected score "
        "test."
    ),
)


@quietly
def analyse(request: Request, records: Records) -> Findings:
    first, second, strata, groups = _tabulate(request, records)
    level = request["level"]
    # The four counts of cases form a table whose odds ratio is the parameter times this offset.
    # A cell with no person-time has no rate, so its stratum says nothing about the parameter.
    timed = np.all([first.n1, first.n0, second.n1, second.n0], axis=0)
    cases = Counts(*(timed * cell for cell in (first.a, first.b, second.a, second.b)))
    offset = np.where(timed, first.n1 / first.n0 * second.n0 / second.n1, 1.0)
    common = likelihood.odds_ratio(cases, offset).effect.limits(level).only()
    within = [likelihood.rate_ratio(rates).effect.limits(level).only() for rates in (first, second)]
    rows = [
        EstimateRow(_ratio_in(g), e, msg("Maximum likelihood"))
        for g, e in zip(groups, within, strict=True)
    ]
    test, fit = (
        cornfield_test(cases, offset, corrected=True),
        breslow_day(cases, common.value, offset=offset),
    )
    tests = [
        TestRow(joined([_NAME, "1"], " = "), test, msg("Score, corrected")),
        TestRow(joined([_NAME, "1"], " = "), cornfield_test(cases, offset), msg("Score")),
    ]
    each = wald.ratio(
        wald.odds_ratio(cases).value / offset, wald.odds_ratio(cases).variance
    ).limits(level)
    tables = [estimates_table([*rows, EstimateRow(_NAME, common, msg("Maximum likelihood"))])]
    labels: list[Text]
    labels, lines = [msg("Common")], np.array(common)[:, None]
    if strata.columns:
        tests.append(TestRow(msg("Fit of a common ratio"), fit, msg("Pearson")))
        labels, lines = [*strata.labels, *labels], np.hstack([each, lines])
        tables.append(_by_stratum(strata, groups, first, second, np.array(each)))
    value, lower, upper = lines
    filled = well_filled(cases)
    unlike = breslow_day(cases.select(filled), common.value, offset=offset[filled])
    findings = Findings(
        _NAME,
        stored("ratio", common)
        | stored("irr1", within[0])
        | stored("irr0", within[1])
        | {
            "chi2": test.statistic,
            "p": test.p,
            "chi2_fit": fit.statistic,
            "df_fit": fit.df,
            "p_fit": fit.p,
        },
        (*tables, tests_table(tests)),
        _notes(cases, timed, strata, common, fit),
        Headline(_NAME, *common),
        (
            _reading(common, level, groups, strata),
            *disagreement(
                msg("ratio of rate ratios"),
                strata.labels,
                np.where(filled, each.value, np.nan),
                unlike.p,
            ),
        ),
        (Forest(_NAME, _NAME, labels, value, lower, upper, summary_rows=1),),
        _METHODS,
        paper=_paper(groups, (first, second), within, (common, test.p), strata),
    )
    if not request["exact"]:
        return findings
    if not is_affordable(conditional := Conditional(cases, offset)):
        return findings.plus(Findings(notes=(TOO_LARGE,)))
    more, exact = exact_findings(conditional, _NAME, level)
    reading = _reading(exact, level, groups, strata, is_exact=True)
    return with_exact_line(findings, exact, more.r["p_exact"]).plus(
        replace(
            more,
            headline=Headline(msg("{measure}, exact", measure=_NAME), *exact),
            reading=(reading,),
        )
    )


def _paper(
    groups: tuple[Group, Group],
    rates: tuple[Rates, Rates],
    within: list[Estimate],
    common: tuple[Estimate, float],
    strata: Strata,
) -> PaperTable:
    lines = [
        Line(
            group.label,
            [*(Quantity(cases.sum(), Kind.COUNT) for cases in (own.a, own.b)), WithLimits(*ratio)],
        )
        for group, own, ratio in zip(groups, rates, within, strict=True)
    ]
    lines.append(
        Line(_NAME, ["", "", WithLimits(*common[0]), Quantity(common[1], Kind.P)], "summary")
    )
    title = msg(
        "Rate ratios by {group}", group=quoted(groups[0].title) if groups[0].title else msg("group")
    )
    return PaperTable(
        adjusted_title(title, strata.names),
        ["", msg("Exposed cases"), msg("Unexposed cases"), msg("Rate ratio"), "p"],
        lines,
        _METHODS,
    )


def _ratio_in(group: Group) -> Message:
    name = group.short
    if group.side and not group.word:
        name = joined([group.side.title, group.side.codes], " = ")
    return msg("Rate ratio, {group}", group=name)


def _reading(
    ratio: Estimate,
    level: float,
    groups: tuple[Group, Group],
    strata: Strata,
    *,
    is_exact: bool = False,
) -> Message:
    how = joined([msg("exact") if is_exact else "", adjusted_for(strata.names)], ", ")
    said = {
        "in_first": groups[0].among,
        "in_second": groups[1].among,
        "ratio": Quantity(ratio.value),
        "interval": qualified(ratio, level, Kind.RATIO, how),
    }
    if np.isnan(ratio.value):
        return msg(
            "The rate ratio {in_first} cannot be compared with that {in_second}. The notes say "
            "why.",
            **said,
        )
    if np.isinf(ratio.value):
        return msg(
            "The rate ratio was higher {in_first} than {in_second}, and their ratio is infinite "
            "({interval}).",
            **said,
        )
    return msg("The rate ratio {in_first} was {ratio} times that {in_second} ({interval}).", **said)


def _tabulate(
    request: Request, records: Records
) -> tuple[Rates, Rates, Strata, tuple[Group, Group]]:
    columns = [
        records.data.variable(request[name]) for name in ("case", "exposure", "group", "time")
    ]
    if len({column.name for column in columns}) < len(columns):
        raise InputError(
            msg("Cases, exposure, group and population must be four different columns.")
        )
    case, exposure, group, time = columns
    by, needed = stratifiers(request, records)
    records.require(*columns, *needed)
    outcome = code_events(request, records, case)
    exposed = code_exposure(request, records, exposure)
    side = code(records, group, GROUP, request["first"], request["second"])
    strata = stratify(records, by)
    cell = side.is_yes(records) * 2 + exposed.is_yes(records)
    cases = strata.split_sum(cell, 4, records.weighted(count_events(records, case, outcome)))
    sizes = strata.split_sum(cell, 4, records.weighted(records.amounts(time, msg("Person-time"))))
    check_subjects(cases.sum())
    if (timeless := ((cases > 0) & (sizes == 0)).any(axis=0)).any():
        where = (
            msg(
                "Look where {column} is {strata}.",
                column=strata.title,
                strata=strata.listing(timeless),
            )
            if by
            else ""
        )
        raise InputError(
            sentences(
                msg("There are cases but no person-time. Check {name}.", name=quoted(time.name)),
                where,
            )
        )
    first, second = (Rates(cases[at + 1], cases[at], sizes[at + 1], sizes[at]) for at in (2, 0))
    return first, second, strata, name_sides(side, GroupRole.FIRST, GroupRole.SECOND)


def _by_stratum(
    strata: Strata, groups: tuple[Group, Group], first: Rates, second: Rates, each: Floats
) -> Table:
    names = list(map(_ratio_in, groups))
    return table(
        "strata",
        msg("By stratum"),
        {
            "term": strata.labels,
            "first": wald.rate_ratio(first).value,
            "second": wald.rate_ratio(second).value,
            **dict(zip(("estimate", "lower", "upper"), each, strict=True)),
            "method": [msg("Wald")] * strata.count,
        },
        kind=Kind.RATIO,
        headings={
            "term": strata.title,
            "first": names[0],
            "second": names[1],
            "estimate": msg("Their ratio"),
        },
    )


def _notes(
    cases: Counts, timed: Mask, strata: Strata, common: Estimate, fit: ChiSquared
) -> tuple[Note, ...]:
    notes = []
    for unused, lack in (
        (~timed, msg("no person-time among the exposed or the unexposed of one group")),
        (timed & ~cases.informative, msg("no cases in one group or at one level of exposure")),
    ):
        if unused.any():
            notes.append(
                note(
                    "uninformative-strata",
                    plural(
                        "{count} stratum has {lack}, and no part in the ratio of ratios: "
                        "{listing}.",
                        "{count} strata have {lack}, and no part in the ratio of ratios: "
                        "{listing}.",
                        unused.sum(),
                        lack=lack,
                        listing=strata.listing(unused),
                    ),
                )
                if strata.columns
                else note(
                    "not-estimable",
                    msg(
                        "The data have {lack}, so the ratio of ratios cannot be estimated.",
                        lack=lack,
                    ),
                )
            )
    if common.value in (0, np.inf):
        notes.append(
            note(
                "zero-cell",
                msg(
                    "Zero counts leave the ratio of ratios without a Wald confidence interval, and "
                    "nothing was added to them. An exact interval can still bound it on one side."
                ),
            )
        )
    if strata.columns and np.isnan(fit.statistic):
        notes.append(
            note(
                "no-test",
                msg(
                    "The test of fit needs two or more usable strata, and a common ratio that is "
                    "neither 0 nor infinite."
                ),
            )
        )
    return tuple(notes)


RRATIO = Analysis(
    "rratio",
    (
        argument(
            "case", VARIABLE, msg("Cases"), msg("Each row's number of cases, or whether it is one.")
        ),
        options.EXPOSURE,
        argument(
            "group", VARIABLE, msg("Group"), msg("The two groups whose rate ratios are compared.")
        ),
        argument(
            "time", VARIABLE, msg("Population or person-time"), msg("Each row's denominator.")
        ),
    ),
    (
        *QUALIFIERS,
        *options.BY,
        replace(
            options.EXACT, help=msg("Gart's exact limits and tests, for small numbers of cases.")
        ),
        options.LEVEL,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
        Option(
            "first",
            VALUES,
            msg("First group means"),
            msg("The values whose rate ratio goes on top."),
        ),
        Option(
            "second", VALUES, msg("Second group means"), msg("The values that it is compared with.")
        ),
    ),
    analyse,
    doc="""Compare the rate ratios of two groups, within strata.

    >>> skin = epicore.sample("skin_cancer")
    >>> round(epicore.rratio(skin, "cases", "dallas", "male", "population", by="age").r["ratio"], 4)
    1.1887
    """,
    example="sysuse skin_cancer\nrratio cases dallas male population, by(age)",
    person_time="time",
    outputs=outputs.RRATIO,
)
