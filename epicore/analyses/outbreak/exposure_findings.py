"""The findings of a table of many exposures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from epicore.analyses.common.measures import Interval, Measure
from epicore.analyses.outbreak.comparisons import Exposure, Row
from epicore.analyses.outbreak.exposure_layouts import PaperLayout, full_table
from epicore.analyses.outbreak.exposure_notes import Remarks
from epicore.dataset.coding import Coding
from epicore.dataset.dataset import Column
from epicore.errors import listed
from epicore.presentation import sentences
from epicore.presentation.exposure_names import row_label
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence
from epicore.presentation.group_names import Group, name_event, name_groups
from epicore.presentation.paper import PaperTable
from epicore.presentation.plots import Forest
from epicore.presentation.speech import spoken
from epicore.presentation.tables import TestRow, tests_table
from epicore.syntax.declaration import Request

_TITLES = {
    "risk": "Outbreak table: attack rates",
    "odds": "Outbreak table: cases and controls",
    "rate": "Rates by exposure",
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
    name = f"Mantel–Haenszel {measure.name.lower()}" if by else measure.name
    adjustment = f"adjusted for {listed(spoken(column.title) for column in by)}" if by else ""
    suspect, row = _leading(exposures)
    reading = [_comparison(suspect, row, request, measure.quantity, adjustment)]
    if len(exposures) > 1:
        raised = "raised ratio" if row.adjusted.estimate.value > 1 else "ratio"
        rank = f"Of the {len(exposures)} exposures, this is the {raised} with the smallest p-value."
        reading.append((rank,))
    stored: dict[str, float] = {"exposures": len(exposures)}
    if suspect.trend:
        test = suspect.trend[1]
        if suspect.shows_trend:
            reading.append(
                ("The p-value for a trend over its levels was ", Quantity(test.p, Kind.P), ".")
            )
        stored |= {"chi2_tr": test.statistic, "p_trend": test.p} if len(exposures) == 1 else {}
    trends = [
        TestRow(each.counts.column.name, test, method)
        for each in exposures
        for test, method in zip(
            each.trend or (), ["Score", "Score, adjusted"][: 1 + bool(by)], strict=False
        )
    ]
    shown = [(each, row) for each in exposures for row in each.shown]
    value, lower, upper = np.array([row.adjusted.estimate for _, row in shown]).T
    labels = [row_label(each.title(row)) for each, row in shown]
    event = name_event(outcome, suspect.counts.outcome)
    layout = PaperLayout(exposures, measure.quantity, adjusted=bool(by))
    subject = spoken(exposures[0].counts.column.title) if len(exposures) == 1 else "exposure"
    return Findings(
        _TITLES[measure.quantity],
        stored,
        (
            full_table(exposures, measure, interval, adjusted=bool(by)),
            *([tests_table(trends, "trend", "Tests for trend")] if trends else []),
        ),
        remarks.sentences(),
        Headline(f"{name} for {spoken(suspect.title(row))}", *row.adjusted.estimate),
        (*reading, *((remark,) for remark in remarks.warning())),
        (Forest(f"{name} by {subject}", name, labels, value, lower, upper),),
        _methods(request, measure, interval, has_trend=any(each.shows_trend for each in exposures)),
        paper=PaperTable(
            f"{measure.quantity.capitalize()} ratios{event.after('for')} "
            f"by {subject}" + f", crude and {adjustment}" * bool(by),
            layout.headings,
            list(layout.lines()),
            _footnotes(exposures, request, interval, adjustment),
            layout.spanners,
        ),
    )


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


def _comparison(
    exposure: Exposure, row: Row, request: Request, quantity: str, adjustment: str
) -> Sentence:
    counts = exposure.counts
    if isinstance(counts.grouping, Coding):
        groups = name_groups(request, counts.outcome, counts.grouping)
    else:
        exposed, unexposed = (
            Group(role, f"{spoken(counts.column.title)} {counts.labels[level]}")
            for role, level in (("Exposed", row.level), ("Unexposed", counts.reference))
        )
        groups = replace(name_groups(request, counts.outcome), exposed=exposed, unexposed=unexposed)
    estimate = row.adjusted.estimate
    return sentences.comparison(quantity, estimate, request["level"], groups, adjustment=adjustment)


def _crude_test(request: Request) -> str:
    if request["time"]:
        return f"the {'exact' if request['exact'] else 'mid-p'} binomial test"
    return "Fisher's exact test" if request["exact"] else "Pearson's χ²"


def _methods(
    request: Request, measure: Measure[Any], interval: Interval[Any], *, has_trend: bool
) -> tuple[str, ...]:
    crude = (
        f"Each exposure was analysed on its own non-missing rows, with {_crude_test(request)}; "
        f"limits for the {measure.name.lower()} were {interval.description}."
    )
    adjusted = (
        "Adjusted estimates used the Mantel–Haenszel method, with its "
        f"{'exact' if request['exact'] else 'χ²'} test."
    )
    trend = "Trend over ordered levels was tested with a score test."
    return (crude, *[adjusted] * bool(request["by"]), *[trend] * has_trend)


def _footnotes(
    exposures: Sequence[Exposure], request: Request, interval: Interval[Any], adjustment: str
) -> list[str]:
    if adjustment:
        test = "an exact test" if request["exact"] else "its χ² test"
        method = f"Ratios are {adjustment} by the Mantel–Haenszel method, and p is from {test}."
    else:
        method = f"{interval.name} limits; p is from {_crude_test(request)}."
    notes = [method]
    if any(each.shows_trend for each in exposures):
        notes.append("Trend is a score test over the ordered levels.")
    if len({round(each.counts.sizes.sum(), 6) for each in exposures}) > 1:
        notes.append("Totals differ, as each exposure rests on those for whom it is known.")
    return notes
