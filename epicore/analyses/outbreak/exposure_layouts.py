"""The exposures as a table of plain numbers, and as the table for a paper."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from epicore.analyses.common.measures import Interval, Measure
from epicore.analyses.outbreak.comparisons import Exposure, Result, Row
from epicore.dataset.side_names import spelt_out
from epicore.messages import Text, msg
from epicore.methods.tables import quietly
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Kind, Quantity, Table
from epicore.presentation.paper import REFERENCE, Cell, Line, Share, WithLimits, count_and_percent
from epicore.presentation.tables import table

_PARTS = ("estimate", "lower", "upper")
_COLUMNS = {
    "n": (msg("Subjects used"), Kind.COUNT),
    "exposed": (msg("Exposed"), Kind.COUNT),
    "exposed_cases": (msg("Exposed cases"), Kind.COUNT),
    "exposed_risk": (msg("Attack rate, exposed"), Kind.PERCENT),
    "exposed_time": (msg("Exposed person-time"), Kind.AMOUNT),
    "exposed_rate": (msg("Exposed rate"), Kind.RATE),
    "unexposed": (msg("Unexposed"), Kind.COUNT),
    "unexposed_cases": (msg("Unexposed cases"), Kind.COUNT),
    "unexposed_risk": (msg("Attack rate, unexposed"), Kind.PERCENT),
    "unexposed_time": (msg("Unexposed person-time"), Kind.AMOUNT),
    "unexposed_rate": (msg("Unexposed rate"), Kind.RATE),
    "cases": (msg("Cases"), Kind.COUNT),
    "controls": (msg("Controls"), Kind.COUNT),
    "exposed_controls": (msg("Exposed controls"), Kind.COUNT),
    "cases_share": (msg("Share of cases exposed"), Kind.PERCENT),
    "controls_share": (msg("Share of controls exposed"), Kind.PERCENT),
}


@quietly
def counted_cells(exposure: Exposure, row: Row, frequency: Frequency) -> dict[str, float]:
    """Shares of the cases and of the controls are of those at all the exposure's levels."""
    counts = exposure.counts
    cases, sizes = counts.cases.sum(axis=1), counts.sizes.sum(axis=1)
    (a, b), (n1, n0) = (each[[row.level, counts.reference]] for each in (cases, sizes))
    if frequency is Frequency.ODDS:
        m1, m0 = cases.sum(), (sizes - cases).sum()
        cells = {"n": m1 + m0, "cases": m1, "exposed_cases": a, "cases_share": a / m1}
        return cells | {"controls": m0, "exposed_controls": n1 - a, "controls_share": (n1 - a) / m0}
    share = a / cases.sum()
    a, n1 = (np.nan, np.nan) if row.is_reference else (a, n1)
    cells = {"n": sizes.sum()} if frequency is Frequency.RISK else {}
    for side, k, n in (("exposed", a, n1), ("unexposed", b, n0)):
        if frequency is Frequency.RISK:
            cells |= {side: n, f"{side}_cases": k, f"{side}_risk": k / n}
        else:
            cells |= {f"{side}_cases": k, f"{side}_time": n, f"{side}_rate": k / n}
    return cells | {"cases_share": share}


def full_table(
    exposures: Sequence[Exposure], measure: Measure[Any], interval: Interval[Any], *, adjusted: bool
) -> Table:
    def numbers(result: Result, prefix: str = "") -> dict[str, float]:
        named = zip((*_PARTS, "p"), (*result.estimate, result.p), strict=True)
        return {prefix + name: value for name, value in named}

    rows: list[dict[str, Any]] = [
        {"term": exposure.term(row)}
        | counted_cells(exposure, row, measure.frequency)
        | numbers(row.crude)
        | (numbers(row.adjusted, "adjusted_") if adjusted else {})
        | {"method": msg("Reference") if row.is_reference else interval.name}
        for exposure in exposures
        for row in exposure.shown
    ]
    headings = {name: heading for name, (heading, _) in _COLUMNS.items()} | {
        "term": msg("Exposure"),
        "estimate": msg("Crude {measure}", measure=measure.term) if adjusted else measure.name,
        "adjusted_estimate": msg("M-H {measure}", measure=measure.term),
        "adjusted_p": msg("Adjusted p"),
    }
    return table(
        "exposures",
        msg("Exposures"),
        {name: [row[name] for row in rows] for name in rows[0]},
        kinds={name: kind for name, (_, kind) in _COLUMNS.items()} | {"adjusted_p": Kind.P},
        headings=headings,
    )


class PaperLayout:
    """A yes/no exposure takes one line, but for rates, whose counts would not fit on one."""

    def __init__(
        self, exposures: Sequence[Exposure], measure: Measure[Any], *, adjusted: bool
    ) -> None:
        self._exposures, self._frequency, self._adjusted = exposures, measure.frequency, adjusted
        is_rate = measure.frequency is Frequency.RATE
        self._ratio = msg("Rate ratio") if is_rate else measure.name
        self._has_sides = not is_rate and any(each.is_two_sided for each in exposures)

    @property
    def headings(self) -> list[Text]:
        ratios = [msg("Crude"), msg("Adjusted")] if self._adjusted else [self._ratio]
        return ["", *(heading for _, heading in self._count_headings), *ratios, "p"]

    @property
    def spanners(self) -> list[Text]:
        ratios: list[Text] = [self._ratio] * 2 if self._adjusted else [""]
        spanners: list[Text] = ["", *(spanner for spanner, _ in self._count_headings), *ratios, ""]
        return spanners if any(spanners) else []

    @property
    def _count_headings(self) -> list[tuple[Text, Text]]:
        if self._frequency is Frequency.RATE:
            return [("", msg("Cases")), ("", msg("Person-time")), ("", msg("Rate"))]
        if self._frequency is Frequency.ODDS:
            if self._has_sides:
                return [(msg("Exposed/total (%)"), who) for who in (msg("Cases"), msg("Controls"))]
            return [("", count_and_percent(who)) for who in (msg("Cases"), msg("Controls"))]
        if self._has_sides:
            return [
                (msg("Cases/total (attack rate, %)"), who)
                for who in (msg("Exposed"), msg("Unexposed"))
            ]
        return [("", msg("Cases/total (attack rate, %)"))]

    def lines(self) -> Iterator[Line]:
        for exposure in self._exposures:
            if exposure.is_two_sided and self._has_sides:
                (row,) = exposure.compared
                yield Line(exposure.title(row), self._cells(exposure, row))
                continue
            yield Line(exposure.counts.column.title, role="group")
            for label, row in zip(spelt_out(exposure.counts.labels), exposure.rows, strict=True):
                yield Line(label, self._cells(exposure, row), "level")
            if exposure.trend and exposure.shows_trend:
                blanks = [""] * (len(self.headings) - 2)
                yield Line(msg("Trend"), (*blanks, Quantity(exposure.trend[1].p, Kind.P)), "level")

    def _cells(self, exposure: Exposure, row: Row) -> list[Cell]:
        results = [row.crude, row.adjusted][: 1 + self._adjusted]
        if row.is_reference:
            return [*self._counts(exposure, row), *[REFERENCE] * len(results)]
        ratios = (WithLimits(*result.estimate) for result in results)
        return [*self._counts(exposure, row), *ratios, Quantity(row.adjusted.p, Kind.P)]

    @quietly
    def _counts(self, exposure: Exposure, row: Row) -> list[Cell]:
        cases, sizes = exposure.counts.cases.sum(axis=1), exposure.counts.sizes.sum(axis=1)
        k, n = cases[row.level], sizes[row.level]
        if self._frequency is Frequency.RATE:
            return [Quantity(k, Kind.COUNT), Quantity(n, Kind.AMOUNT), Quantity(k / n, Kind.RATE)]
        if self._frequency is Frequency.ODDS:
            parts = (k, cases.sum()), (n - k, (sizes - cases).sum())
            return [Share(part, whole, self._has_sides) for part, whole in parts]
        if exposure.is_two_sided:
            return [Share(k, n), Share(cases[0], sizes[0])]
        if not self._has_sides:
            return [Share(k, n)]
        return ["", Share(k, n)] if row.is_reference else [Share(k, n), ""]
