"""A table as rows of text, for every format that people read."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from epicore.messages import Message, Text, cut_short, msg, sentences
from epicore.presentation.findings import Kind, Table
from epicore.presentation.rounding import Display, width_of, with_level

# Characters that XML, and so Word and Excel, cannot hold.
_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Grid:
    title: str
    headings: list[str]
    is_number: list[bool]
    rows: list[list[str]]
    # The last rows, which sum up the others.
    summary_rows: int
    # Says what was left out, if the table was cut short.
    cut: str
    # Those of a paper table. See `PaperTable`.
    roles: Sequence[str] = ()
    spanners: Sequence[str] = ()
    footnotes: Sequence[str] = ()

    def role(self, row: int) -> str:
        if self.roles:
            return self.roles[row]
        return "summary" if row >= len(self.rows) - self.summary_rows else "plain"

    @property
    def spans(self) -> list[tuple[str, int]]:
        """Each spanning heading, with the number of columns under it."""
        runs = ((text, len(list(run))) for text, run in groupby(self.spanners))
        return [span for text, n in runs for span in ([(text, n)] if text else [("", 1)] * n)]


def writable(text: str) -> str:
    return _UNWRITABLE.sub("\ufffd", text)


def heading(table: Table, column: str, level: float) -> Text:
    if column in table.headings:
        return table.heading(column)
    if column.endswith("lower"):
        return msg("Lower {level}%", level=level)
    if column.endswith("upper"):
        return msg("Upper {level}%", level=level)
    return table.heading(column)


def cells(table: Table, rows: list[int] | None = None) -> Iterator[tuple[dict[str, Any], Kind]]:
    """Each row's values by column, and the kind of its numbers that go by row."""
    for position in range(len(table)) if rows is None else rows:
        yield (
            {name: _native(values[position]) for name, values in table.columns.items()},
            table.row_kinds[position] if table.row_kinds else Kind.RATIO,
        )


def _native(cell: Any) -> Any:
    return cell.item() if isinstance(cell, np.generic) else cell


def kind_of(table: Table, column: str, of_row: Kind) -> Kind:
    return of_row if table.kinds[column] is Kind.BY_ROW else table.kinds[column]


def width_in(row: dict[str, Any], column: str) -> float:
    """The width of the interval that an estimate or a limit belongs to."""
    prefix, found = re.subn("(estimate|lower|upper)$", "", column)
    lower, upper = (row.get(prefix + side, math.nan) for side in ("lower", "upper"))
    return width_of(lower, upper) if found else math.inf


def lay_out(
    table: Table,
    display: Display,
    level: float,
    *,
    most_rows: int | None = None,
    joined: bool = True,
) -> Grid:
    """If `joined`, an estimate and its limits share one cell."""
    count = len(table)
    body = count - table.summary_rows
    is_cut = most_rows is not None and body > most_rows
    rows = list(cells(table, [*range(most_rows or 0), *range(body, count)] if is_cut else None))
    filled = [
        name
        for name in table.columns
        if name.endswith("estimate") or any(row[name] == row[name] != "" for row, _ in rows)
    ]
    triples = {
        name: name.removesuffix("estimate")
        for name in filled
        if joined and name.endswith("estimate") and f"{name[:-8]}lower" in filled
    }
    limits = {prefix + side for prefix in triples.values() for side in ("lower", "upper")}
    shown = [name for name in filled if name not in limits] or list(table.columns)

    def text(name: str, row: dict[str, Any], of_row: Kind) -> str:
        kind = kind_of(table, name, of_row)
        if kind is Kind.TEXT:
            label = row[name] if isinstance(row[name], Message | str) else str(row[name])
            return display.text(display.with_unit(label, of_row) if name == "term" else label)
        if name in triples:
            return display.estimate(
                row[name], row[f"{triples[name]}lower"], row[f"{triples[name]}upper"], kind
            )
        return (
            ""
            if math.isnan(row[name]) and not name.endswith("estimate")
            else display.number(row[name], kind, width_in(row, name))
        )

    def head(name: str) -> str:
        measure = display.with_unit(heading(table, name, level), table.kinds[name])
        return display.text(with_level(measure, level) if name in triples else measure)

    cut = sentences(cut_short(most_rows or 0, body), msg("The CSV and Excel files hold all."))
    return Grid(
        display.text(table.title),
        list(map(head, shown)),
        [table.kinds[name] is not Kind.TEXT for name in shown],
        [[text(name, row, of_row) for name in shown] for row, of_row in rows],
        table.summary_rows,
        display.text(cut) if is_cut else "",
    )
