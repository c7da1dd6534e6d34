"""From a reader's raw table to a data set."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.cleaning.column_types import tidy
from epicore.io.cleaning.decimal_mark import interpret
from epicore.io.cleaning.extra_rows import rows_to_drop
from epicore.io.raw_table import Sheet, Texts
from epicore.io.read_options import Reading
from epicore.messages import Note, listed, msg, note, plural, quoted


def assemble(sheet: Sheet, name: str) -> Reading:
    if not sheet.columns or not len(sheet.rows):
        raise InputError(
            msg("It has no rows of data below its header.")
            if sheet.names
            else msg("It has no rows of data.")
        )
    names, renamed = _unique_names(sheet.names)

    def noted(column: Column) -> Column:
        own = renamed.get(column.name)
        return replace(column, notes=(*column.notes, own)) if own else column

    columns, mark = _records(sheet, names)
    variables = {
        name: noted(columns[name])
        for name, old in zip(names, sheet.names, strict=True)
        if old.strip() or not _is_empty(columns[name])
    }
    if sheet.detected.header == 0:
        sheet.notes.append(
            note(
                "no-header",
                msg(
                    "No row of the file was taken as its header, so the columns are named v1, v2 "
                    "and so on."
                ),
            )
        )
    summary = [*sheet.summary, *([msg("decimal commas")] if mark == "," else [])]
    if empty := len(names) - len(variables):
        summary.append(
            plural("{count} empty column dropped", "{count} empty columns dropped", empty)
        )
    others = tuple(each for each in sheet.sheets if each != sheet.detected.sheet)
    dataset = Dataset(variables, sheet.rows, name, tuple(sheet.notes), other_sheets=others)
    detected = replace(sheet.detected, decimal=mark)
    switches = frozenset(sheet.switches)
    return Reading(dataset, detected, sheet.sheets, tuple(summary), switches, sheet.readings)


def _records(sheet: Sheet, names: Sequence[str]) -> tuple[Mapping[str, Column], str]:
    """Every column, without the rows that are no records; and the decimal mark."""
    cells = sheet.columns
    columns, mark = interpret(sheet, dict(zip(names, cells, strict=True)))
    filled = [column for column in columns.values() if not _is_empty(column)]
    if not filled or (dropped := rows_to_drop(sheet, filled)).all():
        raise InputError(msg("It has no rows of data below its header."))
    if not dropped.any():
        return columns, mark
    # Read again, since a label such as "Total" can make a column of numbers look like text.
    kept = ~dropped
    cells = [
        c.select(kept) if isinstance(c, Texts) else replace(c, cells=c.cells[kept]) for c in cells
    ]
    sheet.rows = np.asarray(sheet.rows)[kept]
    return interpret(sheet, dict(zip(names, cells, strict=True)))


def _is_empty(column: Column) -> bool:
    return bool(pd.isna(column.cells[:1000]).all() and column.missing.all())


def _unique_names(originals: Sequence[str]) -> tuple[list[str], dict[str, Note]]:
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
        name: note(
            "repeated-name",
            msg(
                "{number} columns are named {name}. They became {names}.",
                number=counts[original],
                name=quoted(original),
                names=listed(
                    (quoted(new) for new, old in zip(names, wanted, strict=True) if old == original)
                ),
            ),
        )
        for name, original in zip(names, wanted, strict=True)
        if original and counts[original] > 1
    }
    return list(names), notes
