"""The rows of a delimited text, split into cells by Arrow, and what was amiss with them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import compute, csv

from epicore.errors import InputError
from epicore.io.cleaning.extra_rows import is_remark
from epicore.io.formula_guard import without_guard
from epicore.io.raw_table import check_shape
from epicore.messages import Note, msg, note, plural, warning

_BLOCK_BYTES = 4 << 20
_QUOTED = rb'"[^"]*+(?:""[^"]*+)*+"'
_QUOTED_IN_ONE_LINE = rb'"[^"\r\n]*+(?:""[^"\r\n]*+)*+"'


@dataclass(frozen=True, eq=False)
class Body:
    # An Arrow array of strings for each column.
    columns: list[Any]
    # The line on which each row starts.
    lines: range | NDArray[np.intp]
    notes: list[Note]


def split(content: bytes, start: int, first_line: int, separator: str, width: int) -> Body:
    """The rows from the byte `start`, which opens the line `first_line`, each `width` wide."""
    content, start = _without_padding(content, start, separator)
    if start == len(content):
        return Body([], range(0), [])
    check_shape(_line_ends(content, start, len(content)), width)
    continued, notes = _cells_over_lines(content, start, first_line, separator, width)
    table, misfits = _fitting_rows(pa.py_buffer(content)[start:], separator, width, bool(continued))
    span = range(first_line, first_line + len(table) + len(misfits) + len(continued))
    lines = np.setdiff1d(np.arange(span.start, span.stop), continued) if continued else span
    if misfits:
        table = _with_misfits(table, misfits, lines, separator)
        widths = {row.number - 1: row.actual_columns for row in misfits}
        short = [at for at, cells in widths.items() if 1 < cells < width]
        if content[-1:] not in b"\r\n" and _is_cut_short(table, widths, short):
            raise InputError(
                msg(
                    "It ends in the middle of line {line:d}, so it seems to have been cut short.",
                    line=lines[-1],
                )
            )
        notes += [_note_on_short_rows(len(short), lines[short[0]])] if short else []
    is_guarded = content.find(b"'", start) >= 0
    return Body([_unguarded(c) if is_guarded else c for c in table.columns], lines, notes)


def _unguarded(cells: Any) -> Any:
    """With '+ve, as a CSV file holds it for a spreadsheet's sake, as +ve."""
    guarded = compute.starts_with(cells, "'")
    if not compute.any(guarded).as_py():
        return cells
    bare = pa.array(map(without_guard, cells.filter(guarded).to_pylist()), pa.string())
    return compute.replace_with_mask(cells.combine_chunks(), guarded.combine_chunks(), bare)


def _without_padding(content: bytes, start: int, separator: str) -> tuple[bytes, int]:
    """Arrow would take spaces before a quotation mark as text, and a run of them as empty cells."""
    has_quotes = content.find(b'"', start) >= 0
    if separator != " " and not (has_quotes and content.find(b' "', start) >= 0):
        return content, start
    runs = b"| +" if separator == " " else b""
    padded = rb"(?<![^%b\r\n])(?: *+(%b)%b)" % (re.escape(separator.encode()), _QUOTED, runs)
    return re.sub(padded, rb"\1", content[start:]), 0


def _line_ends(content: bytes, start: int, stop: int) -> int:
    count = content.count(b"\n", start, stop)
    if content.find(b"\r", start, stop) < 0:
        return count
    return count + content.count(b"\r", start, stop) - content.count(b"\r\n", start, stop)


def _cells_over_lines(
    content: bytes, start: int, line: int, separator: str, width: int
) -> tuple[list[int], list[Note]]:
    """The lines that only continue a quoted cell, and a warning if they look like records.

    After a stray quotation mark Arrow would swallow rows without a word.
    """
    continued: list[int] = []
    notes: list[Note] = []
    if content.find(b'"', start) < 0:
        return continued, notes
    mark = re.escape(separator.encode())
    harmless = re.compile(rb'(?:[^"]++|(?<=[^%b\r\n])"|%b)*+' % (mark, _QUOTED_IN_ONE_LINE))
    whole_cell = re.compile(rb"%b(?= *(?:[%b\r\n]|\Z))" % (_QUOTED, mark))
    while (before := harmless.match(content, start)) and before.end() < len(content):
        line += _line_ends(content, *before.span())
        if not (cell := whole_cell.match(content, before.end())):
            raise InputError(
                msg(
                    "A quotation mark on line {line} is never closed, or is out of place.",
                    line=line,
                )
            )
        breaks = _line_ends(content, *cell.span())
        # Two stray quotation marks make one cell of all the records between them.
        if not notes and width > 2 and cell[0].count(separator.encode()) == breaks * (width - 1):
            notes.append(
                warning(
                    "stray-quotes",
                    msg(
                        "A quoted cell that starts on line {line} runs over lines that look like "
                        "whole records. If its quotation marks are strays, remove them: those "
                        "records were not counted.",
                        line=line,
                    ),
                )
            )
        continued += range(line + 1, line + breaks + 1)
        start, line = cell.end(), line + breaks
    return continued, notes


def _parsed(
    text: Any,
    separator: str,
    width: int,
    has_breaks: bool,
    on_misfit: Callable[[Any], str] | None = None,
) -> Any:
    names = [str(at) for at in range(width)]
    # Arrow numbers the rows only on one thread, and needs each row to fit in a block.
    block_size = len(text) + 1 if on_misfit else _BLOCK_BYTES
    return csv.read_csv(
        pa.BufferReader(text),
        csv.ReadOptions(column_names=names, block_size=block_size, use_threads=not on_misfit),
        csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=has_breaks,
            ignore_empty_lines=False,
            invalid_row_handler=on_misfit,
        ),
        csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
    )


def _fitting_rows(text: Any, separator: str, width: int, has_breaks: bool) -> tuple[Any, list[Any]]:
    """A table of the rows that have this width, and Arrow's account of each of the others."""
    misfits: list[Any] = []

    def set_aside(row: Any) -> str:
        misfits.append(row)
        return "skip"

    try:
        return _parsed(text, separator, width, has_breaks), misfits
    except pa.ArrowInvalid:
        return _parsed(text, separator, width, has_breaks, set_aside), misfits


def _with_misfits(
    table: Any, misfits: list[Any], lines: range | NDArray[np.intp], separator: str
) -> Any:
    """Each is back in its place, with empty cells added or taken off its end."""
    width, texts = table.num_columns, []
    for row in misfits:
        text, *surplus = row.text.rsplit(separator, max(row.actual_columns - width, 0))
        if any(cell.strip() not in ("", '""') for cell in surplus):
            raise InputError(
                msg(
                    "Line {line:d} has {cells} cells, but the header has {width}. A value may "
                    "hold the separator and lack its quotation marks, or the header row may be "
                    "another.",
                    line=lines[row.number - 1],
                    cells=row.actual_columns,
                    width=width,
                )
            )
        texts.append(text + separator * (width - row.actual_columns) + "\n")
    fitted, _ = _fitting_rows("".join(texts).encode(), separator, width, has_breaks=True)
    places = np.array([row.number - 1 for row in misfits]) - np.arange(len(misfits))
    order = np.insert(np.arange(len(table)), places, np.arange(len(table), len(lines)))
    return pa.concat_tables([table, fitted]).take(order)


def _is_cut_short(table: Any, widths: dict[int, int], short: list[int]) -> bool:
    """Whether the last row alone lacks cells, and is no footnote."""
    last = len(table) - 1
    if widths.get(last, table.num_columns) >= table.num_columns or short not in ([], [last]):
        return False
    follows_text = last > 0 and not any(cells[last - 1].as_py() for cells in table.columns[1:])
    return not (is_remark(table[0][last].as_py().strip()) or (widths[last] == 1 and follows_text))


def _note_on_short_rows(count: int, line: int) -> Note:
    return note(
        "short-rows",
        plural(
            "{count} row has fewer cells than the header, on line {line:d}. The last cells were "
            "taken as missing.",
            "{count} rows have fewer cells than the header, first on line {line:d}. The last "
            "cells were taken as missing.",
            count,
            line=line,
        ),
    )
