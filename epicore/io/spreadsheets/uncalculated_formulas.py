"""Formulas whose results a workbook does not hold, as when a script wrote it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from epicore.errors import InputError
from epicore.messages import Message, Note, msg, plural, quoted, sentences, warning

# The rows and the columns that each covers, from 0.
Formulas = Sequence[tuple[range, range]]

_REMEDY = msg("Open the file in Excel or LibreOffice, recalculate it, save it and read it again.")


def clear_placeholders(rows: list[list[Any]], formulas: Formulas) -> None:
    """Blanks the formulas' cells, and refuses a sheet that has nothing else under its first row."""
    for down, across in formulas:
        for row in rows[down.start : down.stop]:
            cells = slice(across.start, across.stop)
            row[cells] = [""] * len(row[cells])
    if formulas and sum(any(cell != "" for cell in row) for row in rows) < 2:
        raise InputError(
            msg(
                "Its data are formulas whose results are not stored in it. {remedy}", remedy=_REMEDY
            )
        )


def formula_warnings(formulas: Formulas, skipped: int, titles: Sequence[str]) -> dict[int, Note]:
    """For each column with such formulas below the rows that were skipped."""
    counts, first = Counter[int](), dict[int, int]()
    for down, across in formulas:
        if below := range(max(down.start, skipped), down.stop):
            for at in range(across.start, min(across.stop, len(titles))):
                counts[at] += len(below)
                first.setdefault(at, below.start + 1)
    return {
        at: _warning(quoted(titles[at] or f"v{at + 1}"), count, first[at])
        for at, count in counts.items()
    }


def _warning(name: Message, count: int, row: int) -> Note:
    found = plural(
        "In {name}, {count} formula, in row {row:d}, has no result stored in the file, and was "
        "taken as missing.",
        "In {name}, {count} formulas, the first in row {row:d}, have no result stored in the "
        "file, and were taken as missing.",
        count,
        name=name,
        row=row,
    )
    return warning("uncalculated-formulas", sentences(found, _REMEDY))
