"""From a reader's raw table to a data set."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from epicore.data import deferred
from epicore.data.dataset import Column, Dataset
from epicore.data.reading.columns import Interpretation, tidy
from epicore.data.reading.extra_rows import rows_to_drop
from epicore.data.reading.interpreting import DecimalMark, interpret, interpretation, wishes_of
from epicore.data.reading.options import Reading
from epicore.data.reading.raw import Sheet, Texts, Unread, cells_of
from epicore.data.reading.totals import marks_totals, may_hold_totals
from epicore.errors import InputError, counted, listed, quoted

# From this many cells, a column of text is interpreted only when it is used.
_LONG = 500_000
# How many columns are tried, in turn, as witnesses that every row is a record.
_WITNESSES = (2, 4, 8)


def assemble(sheet: Sheet, name: str) -> Reading:
    if not sheet.columns or not len(sheet.rows):
        raise InputError("It has no rows of data" + (" below its header." if sheet.names else "."))
    names, renamed = _unique_names(sheet.names)

    def noted(column: Column) -> Column:
        note = renamed.get(column.name)
        return replace(column, notes=(*column.notes, note)) if note else column

    columns, mark = _when_used(sheet, names) or _at_once(sheet, names)
    kept = {
        name: name
        for name, old in zip(names, sheet.names, strict=True)
        if old.strip() or not _is_empty(columns[name])
    }
    variables = deferred.mapped(deferred.chosen(columns, kept), noted)
    if sheet.detected.header == 0:
        sheet.notes.append(
            "No row of the file was taken as its header, so the columns are named v1, v2 and so on."
        )
    summary = [*sheet.summary, *(["decimal commas"] if mark == "," else [])]
    if empty := len(names) - len(variables):
        summary.append(f"{counted(empty, 'empty column')} dropped")
    others = tuple(each for each in sheet.sheets if each != sheet.detected.sheet)
    dataset = Dataset(variables, sheet.rows, name, tuple(sheet.notes), other_sheets=others)
    detected = replace(sheet.detected, decimal=mark)
    switches = frozenset(sheet.switches)
    return Reading(dataset, detected, sheet.sheets, tuple(summary), switches, sheet.readings)


def _at_once(sheet: Sheet, names: Sequence[str]) -> tuple[Mapping[str, Column], str]:
    """Every column, without the rows that are no records; and the decimal mark."""
    cells = [cells_of(column) for column in sheet.columns]
    columns, mark = interpret(sheet, dict(zip(names, cells, strict=True)))
    filled = [column for column in columns.values() if not _is_empty(column)]
    if not filled or (dropped := rows_to_drop(sheet, filled)).all():
        raise InputError("It has no rows of data below its header.")
    if not dropped.any():
        return columns, mark
    # Read again, since a label such as "Total" can make a column of numbers look like text.
    kept = ~dropped
    cells = [
        c.select(kept) if isinstance(c, Texts) else replace(c, cells=c.cells[kept]) for c in cells
    ]
    sheet.rows = np.asarray(sheet.rows)[kept]
    return interpret(sheet, dict(zip(names, cells, strict=True)))


def _when_used(sheet: Sheet, names: Sequence[str]) -> tuple[Mapping[str, Column], str] | None:
    """The columns of a long text, each made when it is used. None if some row may be no record."""
    pairs = zip(names, sheet.columns, strict=True)
    unread = {name: column for name, column in pairs if isinstance(column, Unread)}
    if len(sheet.rows) * len(names) < _LONG or len(unread) < len(names):
        return None
    wishes = wishes_of(sheet, names)
    glances = {
        name: interpretation(sheet, c.glance, wishes.get(name)) for name, c in unread.items()
    }
    mark = DecimalMark.of(sheet, glances.values())

    def in_full(name: str) -> Interpretation | Column:
        return interpretation(sheet, cells_of(unread[name]), wishes.get(name))

    @cache
    def mark_in_full() -> DecimalMark:
        parts = ((in_full(name), glances[name]) for name in names)
        return DecimalMark.of(sheet, (g if isinstance(p, Column) else p for p, g in parts))

    def build(name: str) -> Column:
        part = in_full(name)
        is_open = not mark.is_given and isinstance(part, Interpretation) and part.turns_on_mark
        return (mark_in_full() if is_open else mark).column(name, part)

    columns = deferred.Deferred({name: partial(build, name) for name in names})
    if any(_mentions_totals(unread[name]) and marks_totals(columns[name]) for name in names):
        return None
    handiest = sorted(names, key=lambda name: _cost_as_witness(glances[name]))
    for count in _WITNESSES:
        if _are_all_records(sheet, [columns[name] for name in names if name in handiest[:count]]):
            return columns, mark.sign
    return None


def _mentions_totals(column: Unread) -> bool:
    return (
        column.may_hold_totals()
        and isinstance(cells := column.read(), Texts)
        and may_hold_totals(cells.values)
    )


def _cost_as_witness(glance: Interpretation | Column) -> tuple[int, int]:
    """A full column is the best witness, and one of few values the quickest to make."""
    assert isinstance(glance, Interpretation)
    return int(glance.frequencies[glance.missing].sum()), len(glance.texts)


def _are_all_records(sheet: Sheet, columns: Sequence[Column]) -> bool:
    """Whether these columns alone show that no row is empty, a header, a footnote or a sum."""
    filled = [column for column in columns if not _is_empty(column)]
    trial = replace(sheet, summary=[], notes=[], switches=set())
    return len(filled) > 1 and not rows_to_drop(trial, filled).any() and not trial.switches


def _is_empty(column: Column) -> bool:
    return bool(pd.isna(column.cells[:1000]).all() and column.missing.all())


def _unique_names(originals: Sequence[str]) -> tuple[list[str], dict[str, str]]:
    """The names, and a note for each column whose name another had too."""
    wanted = [tidy(name) for name in originals]
    counts, taken = Counter(wanted), set(wanted)
    names: dict[str, None] = {}
    for at, name in enumerate(wanted, 1):
        if not name or name in names:
            stem, number = (f"{name}_", 2) if name else ("v", at)
            while (name := f"{stem}{number}") in taken:
                number += 1
            taken.add(name)
        names[name] = None
    notes = {
        name: f"{counts[original]} columns are named {quoted(original)}. They became "
        f"{listed(quoted(new) for new, old in zip(names, wanted, strict=True) if old == original)}."
        for name, original in zip(names, wanted, strict=True)
        if original and counts[original] > 1
    }
    return list(names), notes
