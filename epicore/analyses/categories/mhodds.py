"""mhodds: an odds ratio, between two levels or per unit, controlled for other columns."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epicore.analyses.categories import outputs
from epicore.analyses.command import Analysis
from epicore.analyses.common.evalue_findings import COMMON, EVALUE, RARE, with_evalue
from epicore.analyses.common.heterogeneity import disagreement
from epicore.analyses.common.outcome import Outcome, code_exposure, read_outcome, stratifiers
from epicore.dataset.coding import EXPOSURE, Coding, code, coding_question, locate, runs_backwards
from epicore.dataset.column import Column
from epicore.dataset.levels import Levels, order_levels
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, note, option, quoted, sentences
from epicore.methods.score import Score, trend_score, two_level_score
from epicore.methods.tables import Counts, Estimate
from epicore.presentation.comparisons import (
    Frequency,
    adjusted_for,
    adjusted_title,
    between_groups,
    per_unit,
    title_by,
)
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.group_names import Groups, name_groups
from epicore.presentation.paper import MOST_LINES, Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.tables import TestRow, stored, table, tests_table
from epicore.presentation.trend import order_cautions, trend_unit
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VARIABLE, VARIABLES, Values


def analyse(request: Request, records: Records) -> Findings:
    exposure = records.data.variable(request["exposure"])
    adjust = records.data.expand(request["adjust"] or ())
    by, needed = stratifiers(request, records)
    outcome = read_outcome(request, records, exposure, *adjust, *needed)
    contrast = choose_contrast(request, records, exposure)
    strata = stratify(records, list(dict.fromkeys([*adjust, *by])))
    each = _scores(records, outcome, contrast, strata)
    whole, level = each.summed(), request["level"]
    estimate, test = whole.odds_ratio.limits(level).only(), whole.test()
    is_trend = isinstance(contrast, Levels)
    unit = trend_unit(contrast).label if isinstance(contrast, Levels) else ""
    name = msg("Odds ratio {per_unit}", per_unit=unit) if is_trend else msg("Odds ratio")
    r = stored("or", estimate) | {"chi2": test.statistic, "p": test.p}
    rows = [
        TestRow(msg("Trend of odds") if is_trend else msg("Odds ratio = 1"), test, msg("Score"))
    ]
    labels: list[Text]
    heading: Text
    parts, labels, heading = [whole], [msg("M-H combined") if strata.columns else msg("Crude")], ""
    remarks: tuple[Message, ...] = ()
    if by:
        split = stratify(records, by)
        level_of_stratum = np.empty(strata.count, dtype=np.intp)
        level_of_stratum[strata.codes] = split.codes
        within = each.summed(level_of_stratum, split.count)
        parts, labels, heading = [within, whole], [*split.labels, *labels], split.title
        homogeneity = within.homogeneity()
        r |= {"chi2_hom": homogeneity.statistic, "df_hom": homogeneity.df, "p_hom": homogeneity.p}
        rows.append(
            TestRow(
                msg("Homogeneity across {heading}", heading=heading),
                homogeneity,
                msg("Approximate"),
            )
        )
        remarks = disagreement(
            msg("odds ratio"), split.labels, within.odds_ratio.value, homogeneity.p
        )
    estimates = _estimates(name, heading, labels, parts, level)
    value, lower, upper = (
        estimates.frame[part].to_numpy() for part in ("estimate", "lower", "upper")
    )
    groups = name_groups(
        request, outcome.coding, None if isinstance(contrast, Levels) else contrast
    )
    methods = _methods(is_trend=is_trend, stratified=bool(strata.columns), split=bool(by))
    findings = Findings(
        msg("Mantel–Haenszel odds ratio") if strata.columns else msg("Odds ratio"),
        r,
        (estimates, tests_table(rows)),
        _notes(contrast, each, estimate),
        Headline(
            name if is_trend or not strata.columns else msg("Mantel–Haenszel odds ratio"), *estimate
        ),
        (_reading(contrast, groups, strata, estimate, level), *remarks),
        (
            Forest(
                msg("{name} by {heading}", name=name, heading=heading) if by else name,
                name,
                labels,
                value,
                lower,
                upper,
                summary_rows=1,
            ),
        ),
        methods,
    )
    codes = split.codes if by else np.zeros(len(records), dtype=np.intp)
    cases, total = (np.bincount(codes, amounts) for amounts in outcome.amounts(records))
    paper = _paper(findings, exposure, groups, strata, (cases, total - cases), unit)
    share = cases.sum() / total.sum()
    return with_evalue(replace(findings, paper=paper), request, odds=True, share_of_cases=share)


def _paper(
    findings: Findings,
    exposure: Column,
    groups: Groups,
    strata: Strata,
    people: tuple[NDArray[Any], NDArray[Any]],
    unit: Text,
) -> PaperTable:
    """`people` are the cases and the controls in each group of by(). Only a trend has a `unit`."""
    estimates = findings.tables[0]
    frame, count = estimates.frame, len(estimates.frame) - 1
    cases, controls = (np.append(side[:count], side.sum()) for side in people)
    lines = [
        Line(
            estimates.columns["term"][at] if at < count else msg("All"),
            [
                *(Quantity(side[at], Kind.COUNT) for side in (cases, controls)),
                WithLimits(*(frame[part][at] for part in ("estimate", "lower", "upper"))),
                Quantity(frame["p"][at], Kind.P),
            ],
            "plain" if at < count else "summary",
        )
        for at in [*range(count if count <= MOST_LINES else 0), count]
    ]
    compared = msg(
        "{exposed} against {unexposed}.",
        exposed=quoted(groups.exposed.label),
        unexposed=quoted(groups.unexposed.label),
    )
    footnotes: list[Text] = [
        msg("The odds ratio is {per_unit}.", per_unit=unit) if unit else compared
    ]
    footnotes.append(findings.methods[0])
    if (p := findings.r.get("p_hom", np.nan)) >= 0:
        footnotes.append(msg("For a difference between the strata, {p}.", p=Quantity(p, Kind.P)))
    title = adjusted_title(
        title_by(Frequency.ODDS, groups.cases.outcome, column_name(exposure)), strata.names
    )
    return PaperTable(
        title,
        [estimates.headings["term"], msg("Cases"), msg("Controls"), msg("Odds ratio"), "p"],
        lines,
        footnotes,
    )


def choose_contrast(request: Request, records: Records, exposure: Column) -> Coding | Levels:
    """The two levels to compare, or the levels of a trend."""
    if request["compare"]:
        above, below = request["compare"]
        if np.array_equal(locate(exposure, above, "compare"), locate(exposure, below, "compare")):
            raise InputError(
                msg(
                    "{compare_option} names one level twice. Name two different levels.",
                    compare_option=option("compare"),
                )
            )
        return code(records, exposure, EXPOSURE, [above], [below])
    if request["exposed"] or request["unexposed"]:
        return code_exposure(request, records, exposure)
    levels = order_levels(records, exposure, request["levels"], request["scores"])
    if request["scores"]:
        return levels
    is_unordered_pair = len(levels) == 2 and levels.scores is None
    is_backwards = not request["levels"] and runs_backwards(exposure.categories, levels.members)
    if is_unordered_pair or is_backwards:
        raise coding_question(exposure, EXPOSURE, levels.members)
    if len(levels) > 2:
        return levels
    if len(levels) == 1:
        raise InputError(
            msg(
                "{name} is {labels} in every row in use, so there is nothing to compare.",
                name=quoted(exposure.name),
                labels=quoted(levels.labels[0]),
            )
        )
    below, above = (exposure.categories.value(member) for member in levels.members)
    return code(records, exposure, EXPOSURE, [above], [below])


def _scores(records: Records, outcome: Outcome, contrast: Coding | Levels, strata: Strata) -> Score:
    cases, total = outcome.amounts(records)
    if isinstance(contrast, Coding):
        exposed = contrast.is_yes(records)
        (b, a), (n0, n1) = (strata.split_sum(exposed, 2, amounts) for amounts in (cases, total))
        return two_level_score(Counts(a, b, n1 - a, n0 - b))
    if contrast.scores is None:
        return Score(np.zeros(strata.count), np.zeros(strata.count))
    scores = contrast.scores[contrast.codes(records)]
    return trend_score(strata.codes, strata.count, scores, cases, total)


def _estimates(
    name: Text, heading: Text, labels: Sequence[Text], parts: list[Score], level: float
) -> Table:
    found = np.hstack([(*part.odds_ratio.limits(level), part.statistic, part.p) for part in parts])
    columns = dict(zip(("estimate", "lower", "upper", "statistic", "p"), found, strict=True))
    return table(
        "strata_table" if heading else "estimates",
        msg("{name} by {heading}", name=name, heading=heading) if heading else name,
        {"term": labels, **columns, "method": [msg("Score")] * len(labels)},
        headings={"term": heading, "estimate": msg("Odds ratio"), "statistic": "χ²"},
        summary_rows=1,
    )


def _reading(
    contrast: Coding | Levels, groups: Groups, strata: Strata, estimate: Estimate, level: float
) -> Message:
    adjustment = adjusted_for(strata.names)
    if isinstance(contrast, Coding):
        return between_groups(Frequency.ODDS, groups, estimate, level, adjustment=adjustment)
    return per_unit(
        Frequency.ODDS,
        groups.cases.outcome,
        trend_unit(contrast).increase,
        estimate,
        level,
        adjustment,
    )


def _notes(contrast: Coding | Levels, each: Score, estimate: Estimate) -> tuple[Note, ...]:
    notes = []
    if isinstance(contrast, Levels):
        if contrast.scores is None:
            return (contrast.note,)
        notes += [
            note(
                "per-unit", msg("The estimate approximates the odds ratio for a one-unit increase.")
            ),
            contrast.note,
            *order_cautions(contrast),
        ]
    informative, count = np.count_nonzero(each.v), len(each.v)
    if informative < count:
        notes.append(
            note(
                "uninformative-strata",
                msg(
                    "Only {informative} of the {number} strata contribute information. One does "
                    "if it holds a case, a control and two or more levels of the exposure.",
                    informative=informative,
                    number=count,
                ),
            )
        )
    if informative and np.isnan(estimate.lower):
        notes.append(
            note(
                "zero-sum",
                msg(
                    "A sum in the ratio is zero, so the odds ratio is 0 or infinite and has no "
                    "score confidence interval. The exact stratified case–control analysis (cc) "
                    "gives a one-sided one."
                ),
            )
        )
    return tuple(notes)


def _methods(*, is_trend: bool, stratified: bool, split: bool) -> tuple[Message, ...]:
    if is_trend and stratified:
        estimate = msg(
            "The odds ratio per unit was approximated from the score statistic for trend, summed "
            "across strata."
        )
    elif is_trend:
        estimate = msg(
            "The odds ratio per unit was approximated from the score statistic for trend."
        )
    elif stratified:
        estimate = msg("Odds ratios were combined across strata by the Mantel–Haenszel method.")
    else:
        estimate = msg("The odds ratio was the cross-product ratio.")
    homogeneity = (msg("Homogeneity was tested with an approximate score test."),) if split else ()
    return (
        sentences(
            estimate, msg("The confidence interval and the test were based on the score variance.")
        ),
        *homogeneity,
    )


_TWO_LEVELS = ("compare", "exposed", "unexposed")
MHODDS = Analysis(
    "mhodds",
    (
        options.CASE,
        argument(
            "exposure",
            VARIABLE,
            msg("Exposure"),
            msg("Two levels are compared; more give a trend."),
        ),
        argument(
            "adjust",
            VARIABLES,
            msg("Adjust for"),
            msg("Confounders, or a matched set."),
            required=False,
        ),
    ),
    (
        *QUALIFIERS,
        *options.BY,
        options.BINOMIAL,
        Option(
            "compare",
            Values(count=2),
            msg("Levels to compare"),
            msg("The exposed level, then the reference level."),
            short="c",
            conflicts=("exposed", "unexposed"),
        ),
        *(replace(option, conflicts=_TWO_LEVELS) for option in options.LEVELS),
        EVALUE,
        COMMON,
        RARE,
        options.LEVEL,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
    ),
    analyse,
    doc="""Estimate an odds ratio controlled for other columns, such as a matched set.

    >>> round(epicore.mhodds(epicore.sample("endometrial"), "case", "estrogen", "set").r["or"], 4)
    8.4615
    """,
    example="sysuse esophageal\nmhodds case alcohol age [fw=count], by(tobacco)",
    rows_are_people=True,
    outputs=outputs.MHODDS,
)
