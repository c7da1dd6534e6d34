"""Rows that are no records: empty ones, repeated headers, footnotes and totals."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from epicore.dataset.column import Column
from epicore.io.cleaning.totals import find_totals
from epicore.io.raw_table import Sheet
from epicore.messages import msg, note, plural, row_count
from epicore.methods.tables import Mask

_RULE = re.compile(r"[-_=*]{3,}")
_ONE_WORD_REMARK = re.compile(
    r"[*†‡©#(\[].*[^\W\d].*|.*[^\W\d]{3}[.:]|.*(?:://|www\.).*"
    r"|(?:sources?|notes?|provisional|preliminary|confidential|unpublished|draft|end)\b.*",
    re.IGNORECASE,
)
_MOST_FOOTNOTES = 500


def rows_to_drop(sheet: Sheet, columns: Sequence[Column]) -> Mask:
    options, dropped = sheet.detected, np.zeros(len(sheet.rows), dtype=np.bool_)
    if sheet.is_laid_out:
        dropped |= empty_rows(columns)
        if dropped.any():
            sheet.summary.append(
                plural(
                    "{count} empty row dropped",
                    "{count} empty rows dropped",
                    np.count_nonzero(dropped),
                )
            )
        if (repeats := repeated_headers(columns)) is not None and repeats.any():
            dropped |= repeats
            sheet.notes.append(
                note(
                    "repeated-header",
                    plural(
                        "Left out: {count} row that only repeats the header.",
                        "Left out: {count} rows that only repeat the header.",
                        np.count_nonzero(repeats),
                    ),
                )
            )
        if notes := footnotes(columns, dropped):
            sheet.switches.add("keep_footnotes")
            if not options.keep_footnotes:
                dropped[notes] = True
                sheet.summary.append(
                    plural("{count} footnote dropped", "{count} footnotes dropped", len(notes))
                )
                sheet.notes.append(
                    note(
                        "footnotes",
                        plural(
                            "Left out as footnotes: {count} line of text below the table, from row "
                            "{row:d}.",
                            "Left out as footnotes: {count} lines of text below the table, from "
                            "row {row:d}.",
                            len(notes),
                            row=sheet.rows[notes[0]],
                        ),
                    )
                )
    totals = np.zeros_like(dropped)
    if not options.keep_total and not dropped.all():
        found = find_totals(columns, dropped, sheet.rows, is_told=options.drop_total)
        totals = found.rows
        sheet.notes += found.notes
        if totals.any():
            sheet.summary.append(
                plural(
                    "{count} Total row dropped",
                    "{count} Total rows dropped",
                    np.count_nonzero(totals),
                )
            )
    dropped |= totals
    if sheet.hidden is not None and (hidden := sheet.hidden & ~dropped).any():
        _note_hidden(sheet, hidden)
        dropped |= hidden & bool(options.drop_hidden)
    return dropped


def _note_hidden(sheet: Sheet, hidden: Mask) -> None:
    count = np.count_nonzero(hidden)
    said = {"rows": row_count(count), "first": sheet.rows[int(np.argmax(hidden))]}
    sheet.switches.add("drop_hidden")
    if sheet.detected.drop_hidden:
        sheet.summary.append(
            plural("{count} hidden row dropped", "{count} hidden rows dropped", count)
        )
        sheet.notes.append(
            note(
                "hidden-rows",
                msg(
                    "Left out: {rows} that the sheet hides or filters out (first row {first:d}).",
                    **said,
                ),
            )
        )
    else:
        sheet.summary.append(plural("{count} hidden row kept", "{count} hidden rows kept", count))
        sheet.notes.append(
            note(
                "hidden-rows",
                msg(
                    "The data include {rows} that the sheet hides or filters out (first row "
                    "{first:d}). To do without such rows, choose “Leave out hidden rows” on the "
                    "Data page (drop_hidden).",
                    **said,
                ),
            )
        )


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


def is_remark(text: str) -> bool:
    return " " in text or bool(_RULE.fullmatch(text) or _ONE_WORD_REMARK.fullmatch(text))


def footnotes(columns: Sequence[Column], dropped: Mask) -> list[int]:
    """The last rows, if they hold only text in the first column.

    They start with a rule, as CDC WONDER's do, or with a remark that no row above them has.
    """
    first = columns[0].cells
    if len(columns) < 2 or not isinstance(first, pd.Categorical):
        return []
    start = max(len(dropped) - int(np.argmin(dropped[::-1])) - _MOST_FOOTNOTES, 1)
    is_record = np.any([pd.notna(column.cells[start:]) for column in columns[1:]], axis=0)
    start += int(np.flatnonzero(is_record & ~dropped[start:]).max(initial=-1)) + 1
    alone = [row for row in range(start, len(dropped)) if not dropped[row]]
    if not alone:
        return []
    is_new = ~np.isin(first.codes[alone], first.codes[:start])
    for at, row in enumerate(alone):
        text = str(first[row])
        stands_apart = dropped[row - 1] and text.isalpha()
        if _RULE.fullmatch(text) or ((is_remark(text) or stands_apart) and is_new[at:].all()):
            return alone[at:]
    return []
