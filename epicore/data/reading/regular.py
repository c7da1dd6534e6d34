"""Delimited text in which every line is one row of the same width, which Arrow reads.

It is read in blocks, each made compact while it is still in the processor's cache.
"""

import os
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from enum import Enum, auto
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv

from epicore.data.categories import code_type
from epicore.data.dataset import Column
from epicore.data.reading.columns import plain_numbers
from epicore.data.reading.raw import Texts

_BLOCK_BYTES = 2 << 20
_LINE_END = re.compile(rb"\r\n|\r|\n")
_MOST_THREADS = 8


class _Way(Enum):
    CODES = auto()
    NUMBERS = auto()
    TEXT = auto()


def read_regular(
    content: bytes, start: int, separator: str, varied: Sequence[bool], *, expects_points: bool
) -> tuple[list[Texts | Column], int] | None:
    """The columns and the number of rows, or None if the text is not regular.

    Columns that are not `varied` have few different values, and are read straight into codes.
    """
    spans = list(_blocks(content, start))
    # A short file gets the closer look that text does, and with it the notes on decimal marks.
    for_varied = _Way.NUMBERS if len(spans) > 1 else _Way.TEXT
    ways = {str(at): for_varied if many else _Way.CODES for at, many in enumerate(varied)}
    names = list(ways)

    def read(span: tuple[int, int], wanted: dict[str, _Way]) -> dict[str, Any]:
        table = _parsed(content, span, separator, names, wanted)
        return {name: _compacted(table[name], wanted[name], expects_points) for name in wanted}

    def read_all(wanted: dict[str, _Way]) -> dict[str, list[Any]]:
        with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
            blocks = list(pool.map(lambda span: read(span, wanted), spans))
        return {name: [block[name] for block in blocks] for name in wanted}

    if not spans:
        return None
    try:
        if len(spans) > 1:
            ways |= {name: _Way.TEXT for name, part in read(spans[0], ways).items() if part is None}
        parts = read_all(ways)
        again = {name: _Way.TEXT for name in ways if any(part is None for part in parts[name])}
        parts |= read_all(again) if again else {}
    except pa.ArrowException:
        return None
    first = parts[names[0]]
    rows = sum(len(part[1] if ways[names[0]] is _Way.CODES else part) for part in first)
    return [_joined(parts.pop(name), (ways | again)[name]) for name in names], rows


def _blocks(content: bytes, start: int) -> Iterator[tuple[int, int]]:
    while start < len(content):
        line_end = _LINE_END.search(content, start + _BLOCK_BYTES)
        end = line_end.end() if line_end else len(content)
        yield start, end
        start = end


def _parsed(
    content: bytes, span: tuple[int, int], separator: str, names: list[str], ways: dict[str, _Way]
) -> Any:
    start, end = span
    coded = pa.dictionary(pa.int32(), pa.string())
    types = {name: coded if way is _Way.CODES else pa.string() for name, way in ways.items()}
    table = csv.read_csv(
        pa.BufferReader(pa.py_buffer(content)[start:end]),
        csv.ReadOptions(column_names=names, block_size=end - start + 1, use_threads=False),
        csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
        csv.ConvertOptions(column_types=types, include_columns=list(ways), check_utf8=False),
    )
    # An unclosed quotation mark would swallow rows without a word, so they are counted.
    if content.find(b'"', start, end) >= 0:
        lines = content.count(b"\n", start, end) or content.count(b"\r", start, end)
        lines += content[end - 1 : end] not in b"\r\n"
        last_line = content[max(content.rfind(b"\n", start, end - 1), start) : end]
        if table.num_rows != lines or last_line.count(b'"') % 2:
            raise pa.ArrowInvalid("A quotation runs over the end of a line.")
    return table


def _compacted(column: Any, way: _Way, expects_points: bool) -> Any:
    """For numbers, None if the block holds anything else."""
    cells = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
    if way is _Way.CODES:
        return cells.dictionary, cells.indices.to_numpy().astype(code_type(len(cells.dictionary)))
    return plain_numbers(cells, expects_points) if way is _Way.NUMBERS else cells


def _joined(parts: list[Any], way: _Way) -> Texts | Column:
    if way is _Way.NUMBERS:
        return Column("", np.concatenate(parts))
    if way is _Way.TEXT:
        return Texts(pa.chunked_array(parts))
    united = pa.concat_arrays([values for values, _ in parts]).dictionary_encode()
    places = united.indices.to_numpy().astype(code_type(len(united.dictionary)))
    lookups = np.split(places, np.cumsum([len(values) for values, _ in parts]))
    codes = [lookup.take(own) for lookup, (_, own) in zip(lookups, parts, strict=False)]
    return Texts(united.dictionary, np.concatenate(codes))
