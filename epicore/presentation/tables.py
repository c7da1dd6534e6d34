"""The pieces from which analyses build their findings."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from epicore.messages import Text, msg
from epicore.methods.tables import ChiSquared, Estimate
from epicore.presentation.findings import Kind, Quantity, Table
from epicore.presentation.paper import Line, PaperTable, WithLimits

# The columns that tables share, with their kinds.
_KINDS = {
    "term": Kind.TEXT,
    "method": Kind.TEXT,
    "use": Kind.TEXT,
    "estimate": Kind.BY_ROW,
    "lower": Kind.BY_ROW,
    "upper": Kind.BY_ROW,
    "weight": Kind.AMOUNT,
    "statistic": Kind.STATISTIC,
    "df": Kind.COUNT,
    "p": Kind.P,
}
_ESTIMATES, _TESTS = msg("Estimates"), msg("Tests")


class EstimateRow(NamedTuple):
    term: Text
    estimate: Estimate
    method: Text = ""
    kind: Kind = Kind.RATIO


class TestRow(NamedTuple):
    term: Text
    test: ChiSquared
    method: Text


def table(
    name: str,
    title: Text,
    columns: Mapping[str, Any],
    *,
    kind: Kind | Sequence[Kind] = Kind.RATIO,
    kinds: Mapping[str, Kind] | None = None,
    headings: Mapping[str, Text] | None = None,
    summary_rows: int = 0,
    comparison: bool = False,
) -> Table:
    """`kind` serves estimates and any column not in `kinds`: one for all rows, or one a row."""
    own = {column: (_KINDS | dict(kinds or {})).get(column, Kind.BY_ROW) for column in columns}
    if isinstance(kind, Kind):
        own = {column: kind if each is Kind.BY_ROW else each for column, each in own.items()}
    cells = {
        column: list(values) if own[column] is Kind.TEXT else np.array(values, dtype=np.float64)
        for column, values in columns.items()
    }
    row_kinds = () if isinstance(kind, Kind) else tuple(kind)
    return Table(name, title, cells, own, headings or {}, row_kinds, summary_rows, comparison)


def estimate_columns(estimates: Sequence[Estimate]) -> dict[str, list[float]]:
    names = ("estimate", "lower", "upper")
    return {name: [estimate[at] for estimate in estimates] for at, name in enumerate(names)}


def estimates_table(
    rows: Sequence[EstimateRow], name: str = "estimates", title: Text = _ESTIMATES
) -> Table:
    columns = {
        "term": [row.term for row in rows],
        **estimate_columns([row.estimate for row in rows]),
        "method": [row.method for row in rows],
    }
    return table(
        name, title, columns, kind=[row.kind for row in rows], headings={"term": msg("Measure")}
    )


def tests_table(
    rows: Sequence[TestRow], name: str = "tests", title: Text = _TESTS, statistic: Text = "χ²"
) -> Table:
    columns = {
        "term": [row.term for row in rows],
        **{name: [row.test[at] for row in rows] for at, name in enumerate(ChiSquared._fields)},
        "method": [row.method for row in rows],
    }
    return table(name, title, columns, headings={"term": msg("Test"), "statistic": statistic})


def p_only(p: float) -> ChiSquared:
    """An exact test, which has no statistic."""
    return ChiSquared(np.nan, np.nan, p)


def stored(name: str, estimate: Estimate) -> dict[str, float]:
    """An estimate under Stata's three names for it."""
    return {name: estimate.value, f"lb_{name}": estimate.lower, f"ub_{name}": estimate.upper}


def estimates_paper(
    title: Text, rows: Sequence[EstimateRow], footnotes: Sequence[Text]
) -> PaperTable:
    """For a result that is just a few estimates."""
    lines = [
        Line(
            row.term,
            [
                WithLimits(*row.estimate, row.kind)
                if row.method
                else Quantity(row.estimate.value, row.kind)
            ],
        )
        for row in rows
    ]
    return PaperTable(title, ["", msg("Estimate")], lines, footnotes)
