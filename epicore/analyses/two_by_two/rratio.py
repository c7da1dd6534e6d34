"""rratio: Gart's ratio of the rate ratios of two groups."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.heterogeneity import disagreement, well_filled
from epicore.analyses.common.outcome import code_events, count_events, stratifiers
from epicore.analyses.two_by_two.common_ratio import TOO_LARGE, exact_findings, with_exact_line
from epicore.analyses.two_by_two.counting import code_exposure
from epicore.dataset.coding import Role, code
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError, counted, quoted
from epicore.methods import likelihood, wald
from epicore.methods.cornfield import cornfield_test
from epicore.methods.exact import Conditional, is_affordable
from epicore.methods.homogeneity import breslow_day
from epicore.methods.tables import ChiSquared, Counts, Estimate, Floats, Mask, Rates, quietly
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.presentation.group_names import Group, name_sides
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.speech import spoken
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

GROUP = Role("first", "second", "the first group")
_NAME = "Ratio of rate ratios"
_METHODS = (
    "The ratio of rate ratios was estimated by maximum likelihood under Gart's (1979) Poisson "
    "model, with Wald limits, and tested with a continuity-corrected score test.",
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
        EstimateRow(f"Rate ratio, {g.word or g.mark or g.role.lower()}", e, "Maximum likelihood")
        for g, e in zip(groups, within, strict=True)
    ]
    test, fit = (
        cornfield_test(cases, offset, corrected=True),
        breslow_day(cases, common.value, offset=offset),
    )
    tests = [
        TestRow(f"{_NAME} = 1", test, "Score, corrected"),
        TestRow(f"{_NAME} = 1", cornfield_test(cases, offset), "Score"),
    ]
    each = wald.ratio(
        wald.odds_ratio(cases).value / offset, wald.odds_ratio(cases).variance
    ).limits(level)
    tables = [estimates_table([*rows, EstimateRow(_NAME, common, "Maximum likelihood")])]
    labels, lines = ["Common"], np.array(common)[:, None]
    if strata.columns:
        tests.append(TestRow("Fit of a common ratio", fit, "Pearson"))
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
            *disagreement(_NAME, strata.labels, np.where(filled, each.value, np.nan), unlike.p),
        ),
        (Forest(_NAME, _NAME, labels, value, lower, upper, summary_rows=1),),
        _METHODS,
        paper=_paper(groups, (first, second), within, (common, test.p), strata),
    )
    if not request["exact"]:
        return findings
    if not is_affordable(conditional := Conditional(cases, offset)):
        return findings.plus(Findings(notes=(TOO_LARGE,)))
    more, exact = exact_findings(conditional, _NAME.lower(), level)
    reading = _reading(exact, level, groups, strata, ", with exact limits")
    return with_exact_line(findings, exact, more.r["p_exact"]).plus(
        replace(more, headline=Headline(f"{_NAME}, exact", *exact), reading=(reading,))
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
    adjusted = f", adjusted for {spoken(strata.title)}" * bool(strata.columns)
    return PaperTable(
        f"Rate ratios by {spoken(groups[0].title) or 'group'}{adjusted}",
        ["", "Exposed cases", "Unexposed cases", "Rate ratio", "p"],
        lines,
        _METHODS,
    )


def _reading(
    ratio: Estimate, level: float, groups: tuple[Group, Group], strata: Strata, how: str = ""
) -> Sentence:
    subject, other = f"The rate ratio in {groups[0].people}", f"that in {groups[1].people}"
    if np.isnan(ratio.value):
        return (f"{subject} cannot be compared with {other}. The notes say why.",)
    size: Sentence = (
        (f"higher than {other}, by a ratio with no upper bound",)
        if np.isinf(ratio.value)
        else (Quantity(ratio.value), f" times {other}")
    )
    within = f", within strata of {strata.title}" if strata.columns else ""
    return (f"{subject} was ", *size, *sentences.interval(ratio, level), f"{within}{how}.")


def _tabulate(
    request: Request, records: Records
) -> tuple[Rates, Rates, Strata, tuple[Group, Group]]:
    columns = [
        records.data.variable(request[name]) for name in ("case", "exposure", "group", "time")
    ]
    if len({column.name for column in columns}) < len(columns):
        raise InputError("Cases, exposure, group and population must be four different columns.")
    case, exposure, group, time = columns
    by, needed = stratifiers(request, records)
    records.require(*columns, *needed)
    outcome = code_events(request, records, case)
    exposed = code_exposure(request, records, exposure)
    side = code(records, group, GROUP, request["first"], request["second"])
    strata = stratify(records, by)
    cell = side.is_yes(records) * 2 + exposed.is_yes(records)
    cases = strata.split_sum(cell, 4, records.weighted(count_events(records, case, outcome)))
    sizes = strata.split_sum(cell, 4, records.weighted(records.amounts(time, "Person-time")))
    check_subjects(cases.sum())
    if (timeless := ((cases > 0) & (sizes == 0)).any(axis=0)).any():
        where = f" where {strata.title} is {strata.listing(timeless)}" if by else ""
        raise InputError(f"There are cases but no person-time{where}. Check {quoted(time.name)}.")
    first, second = (Rates(cases[at + 1], cases[at], sizes[at + 1], sizes[at]) for at in (2, 0))
    return first, second, strata, name_sides(side, "First group", "Second group")


def _by_stratum(
    strata: Strata, groups: tuple[Group, Group], first: Rates, second: Rates, each: Floats
) -> Table:
    names = [f"Rate ratio, {group.word or group.mark or group.role.lower()}" for group in groups]
    return table(
        "strata",
        "By stratum",
        {
            "term": strata.labels,
            "first": wald.rate_ratio(first).value,
            "second": wald.rate_ratio(second).value,
            **dict(zip(("estimate", "lower", "upper"), each, strict=True)),
            "method": ["Wald"] * strata.count,
        },
        kind=Kind.RATIO,
        headings={
            "term": strata.title,
            "first": names[0],
            "second": names[1],
            "estimate": "Their ratio",
        },
    )


def _notes(
    cases: Counts, timed: Mask, strata: Strata, common: Estimate, fit: ChiSquared
) -> tuple[str, ...]:
    notes = []
    for unused, lack in (
        (~timed, "no person-time among the exposed or the unexposed of one group"),
        (timed & ~cases.informative, "no cases in one group or at one level of exposure"),
    ):
        if unused.any():
            notes.append(
                f"{counted(unused.sum(), 'stratum has', 'strata have')} {lack}, and no part in the "
                f"ratio of ratios: {strata.listing(unused)}."
                if strata.columns
                else f"The data have {lack}, so the ratio of ratios cannot be estimated."
            )
    if common.value in (0, np.inf):
        notes.append(
            "Zero counts leave the ratio of ratios without Wald limits, and nothing was added to "
            "them. Exact limits can still bound it on one side."
        )
    if strata.columns and np.isnan(fit.statistic):
        notes.append(
            "The test of fit needs two or more usable strata, and a common ratio that is neither "
            "0 nor infinite."
        )
    return tuple(notes)


RRATIO = Analysis(
    "rratio",
    (
        argument("case", VARIABLE, "Cases", "Each row's number of cases, or whether it is one."),
        options.EXPOSURE,
        argument("group", VARIABLE, "Group", "The two groups whose rate ratios are compared."),
        argument("time", VARIABLE, "Population or person-time", "Each row's denominator."),
    ),
    (
        *QUALIFIERS,
        *options.BY,
        replace(options.EXACT, help="Gart's exact limits and tests, for small numbers of cases."),
        options.LEVEL,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
        Option("first", VALUES, "First group means", "The values whose rate ratio goes on top."),
        Option("second", VALUES, "Second group means", "The values that it is compared with."),
    ),
    analyse,
    doc="""Compare the rate ratios of two groups, within strata.

    >>> skin = epicore.sample("skin_cancer")
    >>> round(epicore.rratio(skin, "cases", "dallas", "male", "population", by="age").r["ratio"], 4)
    1.1887
    """,
    example="sysuse skin_cancer\nrratio cases dallas male population, by(age)",
)
