"""Rows that are no records: empty ones, repeated headers, footnotes and totals."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.data.dataset import Column
from epicore.data.ordering import as_number
from epicore.errors import counted, quoted
from epicore.methods.tables import Floats, Mask

_TOTAL = re.compile(
    r"(?i)(?:(?:grand|sub)[ -]?)?(?:totals?|totale|totaal|totalt|totaux|sum|summe|suma|somme|"
    r"gesamt|insgesamt|all|overall)\b.{0,20}|.{1,30} total"
)
_MOST_LABELS = 5_000
_MOST_FOOTNOTES = 20


def empty_rows(columns: Sequence[Column]) -> Mask:
    empty = columns[0].missing
    for column in columns[1:]:
        if not empty.any():
            break
        empty = empty & column.missing
    return empty


def _holding(column: Column, chosen: Sequence[int]) -> Mask:
    assert isinstance(column.cells, pd.Categorical)
    return np.isin(column.cells.codes, chosen)


def repeated_headers(columns: Sequence[Column]) -> Mask | None:
    """Rows in which every column holds its own name, as where files were joined."""
    rows = None
    for column in columns:
        if (
            not isinstance(column.cells, pd.Categorical)
            or not (is_name := column.cells.categories == column.name).any()
        ):
            return None
        own = _holding(column, np.flatnonzero(is_name).tolist())
        rows = own if rows is None else rows & own
    return rows if len(columns) > 1 else None


def footnotes(columns: Sequence[Column], dropped: Mask) -> list[int]:
    """The last rows, if each holds only a phrase in the first column that no other row has."""
    first, found = columns[0], []
    if len(columns) < 2 or not isinstance(first.cells, pd.Categorical):
        return []
    for row in range(len(dropped) - 1, max(len(dropped) - _MOST_FOOTNOTES, 0), -1):
        if dropped[row]:
            continue
        is_alone = not any(pd.notna(column.cells[row]) for column in columns[1:])
        if (
            not is_alone
            or " " not in str(first.cells[row])
            or np.count_nonzero(first.cells.codes == first.cells.codes[row]) > 1
        ):
            break
        found.append(row)
    return found


def totals(
    columns: Sequence[Column], dropped: Mask, source_rows: range | NDArray[np.intp]
) -> tuple[Mask | None, str]:
    """The rows that sum the others, if there are any, and a note."""
    labelled, label = np.zeros(len(dropped), dtype=np.bool_), ""
    for column in columns:
        if isinstance(column.cells, pd.Categorical):
            names = column.cells.categories
            # Among very many labels, only the last row's is looked at.
            places = range(len(names)) if len(names) <= _MOST_LABELS else [column.cells.codes[-1]]
            if chosen := [at for at in places if _TOTAL.fullmatch(names[at])]:
                labelled |= _holding(column, chosen)
                label = label or names[chosen[0]]
    labelled &= ~dropped
    last = len(dropped) - 1 - int(np.argmin(dropped[::-1]))
    only_last = (
        np.arange(len(dropped)) == last if labelled[last] or len(dropped) < _MOST_LABELS else None
    )
    for rows in (labelled, only_last) if labelled.any() else ():
        if (
            rows is not None
            and (rows <= labelled).all()
            and any(_sums(column, rows, ~dropped & ~rows) for column in columns)
        ):
            return (
                rows,
                f"Left out: {counted(np.count_nonzero(rows), 'row')} marked {quoted(label)}, "
                "which only adds up the others.",
            )
    if only_last is not None and _is_unmarked_total(columns, only_last, ~dropped & ~only_last):
        return (
            only_last,
            f"Left out: row {source_rows[last]:,}, a Total row that only adds up the others.",
        )
    if labelled.any() and re.fullmatch(r"(?i)(grand |sub-?)?totals?:?", label):
        return (
            None,
            f"Rows marked {quoted(label)} were kept, as they do not add up the others. If they "
            "are no records, drop them.",
        )
    return None, ""


def _numbers(column: Column) -> Floats:
    if isinstance(column.cells, np.ndarray):
        return column.cells.astype(np.float64)
    names = column.cells.categories
    if len(names) > _MOST_LABELS:
        return np.full(len(column.cells), np.nan)
    return np.array([*map(as_number, names), np.nan]).take(column.cells.codes)


def _sums(column: Column, rows: Mask, others: Mask) -> bool:
    """Subtotals beside a grand total count each record twice, and margins both ways three times."""
    numbers = _numbers(column)
    total, rest = np.nansum(numbers[rows]), np.nansum(numbers[others])
    # A total exceeds each of its parts, which a row that merely says "total" would not.
    exceeds = np.fmax.reduce(numbers[rows]) > np.fmax.reduce(numbers[others], initial=1)
    times = (1, 2, 3) if np.count_nonzero(rows) > 1 else (1,)
    return bool(exceeds and rest > 0 and any(abs(total - n * rest) <= 1e-3 * rest for n in times))


def _is_unmarked_total(columns: Sequence[Column], row: Mask, others: Mask) -> bool:
    """With no label, every number in the row must be its column's sum, and a label be missing."""
    filled = [column for column in columns if not column.missing[row].all()]
    is_short_of_a_label = any(
        column.missing[row].all() and not column.missing[others].all() for column in columns
    )
    is_long = np.count_nonzero(others) > 20
    return bool(
        filled
        and (is_short_of_a_label or is_long)
        and all(_sums(column, row, others) for column in filled)
    )
