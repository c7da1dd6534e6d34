"""The findings of a table of many exposures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from epicore.analyses.common.measures import RISK_RATIO, Interval, Measure
from epicore.analyses.outbreak.comparisons import Exposure, Row
from epicore.analyses.outbreak.exposure_layouts import PaperLayout, counted_cells, full_table
from epicore.analyses.outbreak.exposure_notes import Remarks
from epicore.dataset.coding import Coding
from epicore.dataset.column import Column
from epicore.dataset.side_names import SideName, column_name, column_names
from epicore.messages import Message, Text, msg, quoted, sentences
from epicore.presentation.comparisons import (
    SCORE_INTERVAL,
    Frequency,
    adjusted_for,
    adjusted_title,
    between_groups,
    title_by,
)
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.group_names import Group, GroupRole, name_event, name_groups
from epicore.presentation.paper import PaperTable
from epicore.presentation.plots import Forest
from epicore.presentation.tables import TestRow, tests_table
from epicore.syntax.declaration import Request

_TITLES = {
    Frequency.RISK: msg("Outbreak table: attack rates"),
    Frequency.ODDS: msg("Outbreak table: cases and controls"),
    Frequency.RATE: msg("Rates by exposure"),
}


def present(
    exposures: Sequence[Exposure],
    request: Request,
    outcome: Column,
    by: Sequence[Column],
    measure: Measure[Any],
    interval: Interval[Any],
    remarks: Remarks,
) -> Findings:
    name = msg("Mantel–Haenszel {measure}", measure=measure.term) if by else measure.name
    confounders = column_names(by)
    suspect, row = _leading(exposures)
    event = name_event(outcome, suspect.counts.outcome)
    reading = [
        _comparison(suspect, row, event, request, measure.frequency, adjusted_for(confounders))
    ]
    stored: dict[str, float] = {"exposures": len(exposures)}
    if suspect.trend:
        test = suspect.trend[1]
        if suspect.shows_trend:
            reading.append(msg("For a trend, {p}.", p=Quantity(test.p, Kind.P)))
        stored |= {"chi2_tr": test.statistic, "p_trend": test.p} if len(exposures) == 1 else {}
    trends = [
        TestRow(each.counts.column.name, test, method)
        for each in exposures
        for test, method in zip(
            each.trend or (), [msg("Score"), msg("Score, adjusted")][: 1 + bool(by)], strict=False
        )
    ]
    shown = [(each, row) for each in exposures for row in each.shown]
    value, lower, upper = np.array([row.adjusted.estimate for _, row in shown]).T
    labels = [each.title(row) for each, row in shown]
    layout = PaperLayout(exposures, measure, adjusted=bool(by))
    subject = column_name(exposures[0].counts.column) if len(exposures) == 1 else msg("exposure")
    title = title_by(measure.frequency, event.outcome, subject)
    if measure.frequency is Frequency.RISK:
        title = msg(
            "Attack rates and risk ratios for {outcome} by {exposure}",
            outcome=event.outcome,
            exposure=subject,
        )
        reading += _attack_rates(suspect, row)
    return Findings(
        _TITLES[measure.frequency],
        stored,
        (
            full_table(exposures, measure, interval, adjusted=bool(by)),
            *([tests_table(trends, "trend", msg("Tests for trend"))] if trends else []),
        ),
        remarks.notes(),
        Headline(
            msg("{name} for {title}", name=name, title=quoted(suspect.title(row))),
            *row.adjusted.estimate,
        ),
        (
            *reading,
            *(_explained(exposures, confounders) if by and len(exposures) > 1 else ()),
            *remarks.warning(),
        ),
        (
            Forest(
                msg("{name} by {subject}", name=name, subject=subject),
                name,
                labels,
                value,
                lower,
                upper,
            ),
        ),
        _methods(request, measure, interval, has_trend=any(each.shows_trend for each in exposures)),
        paper=PaperTable(
            adjusted_title(title, confounders),
            layout.headings,
            list(layout.lines()),
            _footnotes(exposures, request, interval, confounders),
            layout.spanners,
        ),
    )


def _attack_rates(exposure: Exposure, row: Row) -> list[Message]:
    cells = counted_cells(exposure, row, Frequency.RISK)
    exposed, unexposed = (
        Quantity(cells[f"{side}_risk"], Kind.PERCENT) for side in ("exposed", "unexposed")
    )
    return [
        msg(
            "The attack rates were {exposed} and {unexposed}.", exposed=exposed, unexposed=unexposed
        )
    ] * bool(cells["exposed"] and cells["unexposed"])


def _leading(exposures: Sequence[Exposure]) -> tuple[Exposure, Row]:
    """An unbounded ratio from a handful of people must not outrank a well-founded one."""
    if len(exposures) == 1 and exposures[0].shows_trend:
        return exposures[0], exposures[0].compared[-1]
    return min(
        ((each, row) for each in exposures for row in each.compared),
        key=lambda pair: (
            not pair[1].adjusted.estimate.value > 1,
            np.nan_to_num(pair[1].adjusted.p, nan=2),
        ),
    )


def _explained(exposures: Sequence[Exposure], confounders: Text) -> list[Message]:
    """What adjustment did to the exposure that had stood out most before it."""
    rows = [
        (each, row)
        for each in exposures
        for row in each.compared
        if 1 < row.crude.estimate.value < np.inf
    ]
    if not rows:
        return []
    exposure, row = max(rows, key=lambda pair: pair[1].crude.estimate.value)
    return [
        msg(
            "For {term}, the ratio was {crude} before adjustment for {confounders}, and "
            "{adjusted} after it.",
            term=quoted(exposure.title(row)),
            crude=Quantity(row.crude.estimate.value),
            confounders=confounders,
            adjusted=Quantity(row.adjusted.estimate.value),
        )
    ]


def _comparison(
    exposure: Exposure,
    row: Row,
    event: Group,
    request: Request,
    frequency: Frequency,
    adjustment: Text,
) -> Message:
    counts = exposure.counts
    if isinstance(counts.grouping, Coding):
        groups = name_groups(request, counts.outcome, counts.grouping)
    else:
        exposed, unexposed = (
            Group(role, SideName(counts.column.title, counts.labels[level]))
            for role, level in (
                (GroupRole.EXPOSED, row.level),
                (GroupRole.UNEXPOSED, counts.reference),
            )
        )
        groups = replace(name_groups(request, counts.outcome), exposed=exposed, unexposed=unexposed)
    groups, estimate = replace(groups, cases=event), row.adjusted.estimate
    return between_groups(frequency, groups, estimate, request["level"], adjustment=adjustment)


def _crude_test(request: Request) -> Text:
    if request["time"]:
        return (
            msg("the exact binomial test") if request["exact"] else msg("the mid-p binomial test")
        )
    return msg("Fisher's exact test") if request["exact"] else msg("Pearson's χ² test")


def _methods(
    request: Request, measure: Measure[Any], interval: Interval[Any], *, has_trend: bool
) -> tuple[Message, ...]:
    crude = sentences(
        msg(
            "Each exposure was analysed among those for whom it was known, with {test}.",
            test=_crude_test(request),
        ),
        msg(
            "Method for the confidence interval of the {measure}: {method}.",
            measure=measure.term,
            method=interval.description,
        ),
    )
    adjusted = (
        msg("Adjusted estimates used the Mantel–Haenszel method, with its exact test.")
        if request["exact"]
        else msg("Adjusted estimates used the Mantel–Haenszel method, with its χ² test.")
    )
    trend = msg("Trend over ordered levels was tested with a score test.")
    return (crude, *[adjusted] * bool(request["by"]), *[trend] * has_trend)


def _footnotes(
    exposures: Sequence[Exposure], request: Request, interval: Interval[Any], adjustment: Text
) -> list[Message]:
    if adjustment:
        test = msg("an exact test") if request["exact"] else msg("its χ² test")
        method = msg(
            "Ratios are adjusted for {confounders} by the Mantel–Haenszel method, and p is from "
            "{test}.",
            confounders=adjustment,
            test=test,
        )
    else:
        method = msg(
            "{method} confidence intervals; p is from {test}.",
            method=interval.name,
            test=_crude_test(request),
        )
    notes = [method]
    ratios = [row.crude.estimate.value for each in exposures for row in each.compared]
    if interval is RISK_RATIO.wald_interval and {0, np.inf} & set(ratios):
        notes.append(SCORE_INTERVAL)
    if any(each.shows_trend for each in exposures):
        notes.append(msg("Trend is a score test over the ordered levels."))
    if len({round(each.counts.sizes.sum(), 6) for each in exposures}) > 1:
        notes.append(msg("Totals differ, as each exposure rests on those for whom it is known."))
    return notes
