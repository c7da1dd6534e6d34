"""From a reader's raw table to a data set."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from epicore.data.dataset import Column, Dataset
from epicore.data.deferred import Deferred
from epicore.data.reading import extra_rows
from epicore.data.reading.columns import Interpretation, holds_words, tidy
from epicore.data.reading.options import Reading
from epicore.data.reading.raw import Sheet, Texts
from epicore.data.reading.spellings import Wish
from epicore.data.reading.totals import find_totals, may_hold_totals
from epicore.errors import InputError, counted, listed, quoted, suggestion
from epicore.methods.tables import Mask

# From this many rows, a column of varied text is interpreted only when it is used.
_LONG = 100_000


def assemble(sheet: Sheet, name: str) -> Reading:
    if not sheet.columns or not len(sheet.rows):
        raise InputError("It has no rows of data" + (" below its header." if sheet.names else "."))
    names, renamed = _unique_names(sheet.names)
    wishes = _wishes(sheet, names)

    def noted(column: Column) -> Column:
        note = renamed.get(column.name)
        return replace(column, notes=(*column.notes, note)) if note else column

    later = _left_for_later(sheet, names)
    columns, mark = _interpret(sheet, names, later)
    if later and not _are_all_records(sheet, columns):
        later = {}
        columns, mark = _interpret(sheet, names, later)
    filled = [column for column in columns if not _is_empty(column)]
    dropped = _extra_rows(sheet, filled) if filled and not later else np.array([not filled])
    if dropped.all():
        raise InputError("It has no rows of data below its header.")
    if dropped.any():
        # Read again, since a label such as "Total" can make a column of numbers look like text.
        kept = ~dropped
        sheet.columns = [
            c.select(kept) if isinstance(c, Texts) else replace(c, cells=c.cells[kept])
            for c in sheet.columns
        ]
        sheet.rows = np.asarray(sheet.rows)[kept]
        columns, mark = _interpret(sheet, names, later)
    unnamed = {name for name, old in zip(names, sheet.names, strict=True) if not old.strip()}
    ready = {c.name: noted(c) for c in columns if c.name not in unnamed or not _is_empty(c)}

    def build(name: str) -> Column:
        if name in ready:
            return ready[name]
        part = Interpretation(later[name], wishes.get(name), expects_points=expects_points)
        return noted(part.column(name, mark, given=is_given, shown_elsewhere=False))

    expects_points, is_given = sheet.usual_mark == ".", bool(sheet.detected.decimal)
    variables: Mapping[str, Column] = ready
    if later:
        variables = Deferred({n: partial(build, n) for n in names if n in ready or n in later})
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


def _left_for_later(sheet: Sheet, names: Sequence[str]) -> dict[str, Texts]:
    """Dates, identifiers and free text in a long file. They say nothing of its decimal mark."""
    if len(sheet.rows) < _LONG or sheet.hidden is not None:
        return {}
    return {
        name: column
        for name, column in zip(names, sheet.columns, strict=True)
        if isinstance(column, Texts)
        and column.codes is None
        and holds_words(column.values)
        and not may_hold_totals(column.values)
    }


def _are_all_records(sheet: Sheet, columns: Sequence[Column]) -> bool:
    """Whether these columns alone show that no row is empty, a header, a footnote or a total."""
    filled = [column for column in columns if not _is_empty(column)]
    if len(filled) < 2 or any(may_hold_totals(_categories(column)) for column in filled):
        return False
    trial = replace(sheet, summary=[], notes=[], switches=set())
    return not _extra_rows(trial, filled).any() and not trial.switches


def _categories(column: Column) -> Any:
    is_text = isinstance(cells := column.cells, pd.Categorical)
    return pa.array(cells.categories if is_text else [], pa.string())  # type: ignore[union-attr]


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


def _wishes(sheet: Sheet, names: Sequence[str]) -> dict[str, Wish]:
    wishes: dict[str, Wish] = dict.fromkeys(sheet.detected.keep_spellings, "keep")
    wishes.update(dict.fromkeys(sheet.detected.merge_spellings, "merge"))
    for name in wishes:
        if name not in names:
            raise InputError(
                f"There is no column named {quoted(name)} whose spellings could be kept apart or "
                f"merged.{suggestion(name, names)}"
            )
    return wishes


def _interpret(
    sheet: Sheet, names: Sequence[str], later: Mapping[str, Texts]
) -> tuple[list[Column], str]:
    given, usual, wishes = sheet.detected.decimal, sheet.usual_mark, _wishes(sheet, names)
    now = {name: c for name, c in zip(names, sheet.columns, strict=True) if name not in later}
    parts = [
        Interpretation(c, wishes.get(name), expects_points=usual == ".")
        if isinstance(c, Texts)
        else c
        for name, c in now.items()
    ]
    shown = Counter(part.evident_mark for part in parts if isinstance(part, Interpretation))
    is_shown = shown["."] != shown[","]
    mark = given or (max(".,", key=shown.__getitem__) if is_shown else usual)
    columns = [
        part.column(name, mark, given=bool(given), shown_elsewhere=is_shown)
        if isinstance(part, Interpretation)
        else replace(part, name=name)
        for name, part in zip(now, parts, strict=True)
    ]
    return columns, mark


def _extra_rows(sheet: Sheet, columns: Sequence[Column]) -> Mask:
    options, dropped = sheet.detected, np.zeros(len(sheet.rows), dtype=np.bool_)
    if sheet.is_laid_out:
        dropped |= extra_rows.empty_rows(columns)
        if dropped.any():
            sheet.summary.append(f"{counted(np.count_nonzero(dropped), 'empty row')} dropped")
        if (repeats := extra_rows.repeated_headers(columns)) is not None and repeats.any():
            dropped |= repeats
            sheet.notes.append(
                f"Left out: {counted(np.count_nonzero(repeats), 'row')} that only repeats the "
                "header."
            )
        if notes := extra_rows.footnotes(columns, dropped):
            sheet.switches.add("keep_footnotes")
            if not options.keep_footnotes:
                dropped[notes] = True
                sheet.summary.append(f"{counted(len(notes), 'footnote')} dropped")
                sheet.notes.append(
                    f"Left out as footnotes: {counted(len(notes), 'line')} of text below the "
                    f"table, from row {sheet.rows[notes[0]]:,}."
                )
    totals = np.zeros_like(dropped)
    if not options.keep_total and not dropped.all():
        found = find_totals(columns, dropped, sheet.rows, is_told=options.drop_total)
        totals = found.rows
        sheet.notes += found.notes
        if totals.any():
            sheet.summary.append(f"{counted(np.count_nonzero(totals), 'Total row')} dropped")
    dropped |= totals
    if sheet.hidden is not None and (hidden := sheet.hidden & ~dropped).any():
        _note_hidden(sheet, hidden)
        dropped |= hidden & bool(options.drop_hidden)
    return dropped


def _note_hidden(sheet: Sheet, hidden: Mask) -> None:
    count = np.count_nonzero(hidden)
    rows = f"{counted(count, 'row')} that the sheet hides or filters out"
    first = f"first row {sheet.rows[int(np.argmax(hidden))]:,}"
    is_dropped = sheet.detected.drop_hidden
    sheet.switches.add("drop_hidden")
    sheet.summary.append(f"{counted(count, 'hidden row')} {'dropped' if is_dropped else 'kept'}")
    sheet.notes.append(
        f"Left out: {rows} ({first})."
        if is_dropped
        else f"The data include {rows} ({first}). To do without such rows, choose “Leave out "
        "hidden rows” on the Data page (drop_hidden)."
    )
