"""Delimited text in which every line is one row of the same width, which Arrow reads.

It is read in blocks, each made compact while it is still in the processor's cache.
"""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv

from epicore.data.categories import code_type
from epicore.data.dataset import Column
from epicore.data.reading.columns import PLAIN_BLANKS, compact_plain, plain_numbers
from epicore.data.reading.header import SAMPLE_ROWS
from epicore.data.reading.raw import Texts

_BLOCK_BYTES = 2 << 20
_MOST_THREADS = 8
LINE_END = re.compile(rb"\r\n|\r|\n")
_DAY = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}")
_CODES, _TEXT, _WHOLE, _REAL = (
    pa.dictionary(pa.int32(), pa.string()),
    pa.string(),
    pa.int64(),
    pa.float64(),
)

# The Arrow type to read each column as, by its position.
Types = Mapping[str, Any]


def read_regular(
    content: bytes,
    start: int,
    separator: str,
    sample: Sequence[list[str]],
    *,
    expects_points: bool,
    keeps_spellings: bool,
) -> tuple[list[Texts | Column], int] | None:
    """The columns and the number of rows, or None if the text is not regular.

    `sample` holds the cells of each column's first rows.
    """
    names = [str(at) for at in range(len(sample))]
    text = _Text(content, separator, names, expects_points)
    spans = list(_blocks(content, start))
    as_text = {
        name: _TEXT if _is_varied(cells) else _CODES
        for name, cells in zip(names, sample, strict=True)
    }
    types = dict(as_text)
    # A short file gets the closer look that text does, and with it the notes on decimal marks.
    if len(spans) > 1 and not keeps_spellings:
        found = (_number_type(cells, expects_points) for cells in sample)
        types |= {name: kind for name, kind in zip(names, found, strict=True) if kind}
    with (
        suppress(pa.ArrowException),
        ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool,
    ):
        parts = text.read(pool, spans, types)
        if again := {n: as_text[n] for n in names if any(part is None for part in parts[n])}:
            parts, types = parts | text.read(pool, spans, again), types | again
        if spans:
            columns = list(pool.map(_joined, (parts.pop(name) for name in names), types.values()))
            return columns, _length(columns[0])
    return None


def _is_varied(cells: list[str]) -> bool:
    """Days differ in the first rows of a file, but in a long one they come again and again."""
    return len(set(cells)) > SAMPLE_ROWS * 0.8 and not all(map(_DAY.fullmatch, filter(None, cells)))


def _number_type(cells: list[str], expects_points: bool) -> Any:
    filled = [cell for cell in cells if cell not in PLAIN_BLANKS]
    numbers = plain_numbers(pa.array(filled, _TEXT), expects_points) if filled else None
    if numbers is None:
        return None
    return _WHOLE if numbers.dtype.kind == "i" else _REAL if _is_varied(cells) else None


def _blocks(content: bytes, start: int) -> Iterator[slice]:
    while start < len(content):
        line_end = LINE_END.search(content, start + _BLOCK_BYTES)
        end = line_end.end() if line_end else len(content)
        yield slice(start, end)
        start = end


@dataclass(frozen=True)
class _Text:
    content: bytes
    separator: str
    names: list[str]
    expects_points: bool

    def read(self, pool: Executor, spans: list[slice], types: Types) -> dict[str, list[Any]]:
        """Each column's blocks. One that should hold plain numbers, and does not, is None."""
        blocks = list(pool.map(partial(self._block, types=types), spans))
        return {name: [block[name] for block in blocks] for name in types}

    def _block(self, span: slice, types: Types) -> dict[str, Any]:
        numeric = [name for name, kind in types.items() if kind in (_WHOLE, _REAL)]
        cells = None
        # Arrow's own conversion is quickest, but would read the identifier 007 as 7.
        if not (numeric and self._has_leading_zero(span)):
            with suppress(pa.ArrowInvalid):
                cells = self._parsed(span, types)
                cells |= {name: compact_plain(cells[name]) for name in numeric}
        if cells is None:
            cells = self._parsed(span, {**types, **dict.fromkeys(numeric, _TEXT)})
            cells |= {name: plain_numbers(cells[name], self.expects_points) for name in numeric}
        for name in (name for name, kind in types.items() if kind == _CODES):
            values, codes = cells[name].dictionary, cells[name].indices.to_numpy()
            cells[name] = values, codes.astype(code_type(len(values)))
        return cells

    def _has_leading_zero(self, span: slice) -> bool:
        marks = np.frombuffer(self.content, np.uint8)[span]
        before, zero, after = marks[:-2], marks[1:-1], marks[2:]
        # Line ends, spaces and quotation marks all come before # in ASCII.
        opens = (before < ord("#")) | (before == ord(self.separator))
        opens &= zero == ord("0")
        opens &= (after >= ord("0")) & (after != ord(self.separator))
        return bool(opens.any() or re.match(rb"0\w", marks[:2].tobytes()))

    def _parsed(self, span: slice, types: Types) -> dict[str, Any]:
        content, start, end = self.content, span.start, span.stop
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(content)[span]),
            csv.ReadOptions(column_names=self.names, block_size=end - start + 1, use_threads=False),
            csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
            csv.ConvertOptions(
                column_types=dict(types),
                include_columns=list(types),
                null_values=PLAIN_BLANKS,
                check_utf8=False,
            ),
        )
        # An unclosed quotation mark would swallow rows without a word, so they are counted.
        if content.find(b'"', start, end) >= 0:
            lines = content.count(b"\n", start, end) or content.count(b"\r", start, end)
            lines += content[end - 1 : end] not in b"\r\n"
            last_line = content[max(content.rfind(b"\n", start, end - 1), start) : end]
            if table.num_rows != lines or last_line.count(b'"') % 2:
                raise pa.ArrowInvalid("A quotation runs over the end of a line.")
        return {
            name: column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
            for name, column in zip(table.column_names, table.columns, strict=True)
        }


def _joined(parts: list[Any], kind: Any) -> Texts | Column:
    if kind == _TEXT:
        return Texts(pa.chunked_array(parts))
    if kind != _CODES:
        return Column("", np.concatenate(parts))
    united = pa.concat_arrays([values for values, _ in parts]).dictionary_encode()
    places = united.indices.to_numpy().astype(code_type(len(united.dictionary)))
    lookups = np.split(places, np.cumsum([len(values) for values, _ in parts]))
    codes = [lookup.take(own) for lookup, (_, own) in zip(lookups, parts, strict=False)]
    return Texts(united.dictionary, np.concatenate(codes))


def _length(column: Texts | Column) -> int:
    if isinstance(column, Column):
        return len(column.cells)
    return len(column.values if column.codes is None else column.codes)
