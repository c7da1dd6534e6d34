"""Delimited text in which every line is one row of the same width.

It is worked on in blocks, several at once, and a column is taken out only when it is asked for.
"""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from epicore.data.categories import Codes, looked_up
from epicore.data.dataset import Column
from epicore.data.reading.blocks import Block, Parsed, block_of
from epicore.data.reading.columns import PLAIN_BLANKS, plain_numbers
from epicore.data.reading.header import SAMPLE_ROWS
from epicore.data.reading.raw import GLANCE_ROWS, Texts, Unread, encoded
from epicore.data.threads import each

_BLOCK_BYTES = 2 << 20
LINE_END = re.compile(rb"\r\n|\r|\n")
_BLANK_END = re.compile(rb"([^\r\n]\r?\n)[\r\n]+\Z")
_DAY = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}")


def read_regular(
    content: bytes,
    start: int,
    separator: str,
    sample: Sequence[list[str]],
    *,
    expects_points: bool,
    keeps_spellings: bool,
) -> tuple[list[Unread], int] | None:
    """The columns and the number of rows, or None if the text is not regular.

    `sample` holds the cells of each column's first rows.
    """
    spans, width = list(_spans(content, start)), len(sample)
    if not spans:
        return None
    try:
        blocks = each(partial(block_of, content, separator=separator, width=width), spans)
        glance = Parsed.of(_first_lines(content, spans), separator, width)
    except pa.ArrowException:
        return None
    # A short file gets the closer look that text does, and with it the notes on decimal marks.
    tries_numbers = len(spans) > 1 and not keeps_spellings

    def column(at: int) -> Texts | Column:
        tries = tries_numbers and _seems_plain(sample[at], expects_points)
        if _is_varied(sample[at]):
            return _varied(blocks, at, expects_points=expects_points, tries_numbers=tries)
        values, codes = _coded(blocks, at)
        numbers = plain_numbers(values, expects_points) if tries else None
        return Texts(values, codes) if numbers is None else Column("", looked_up(numbers, codes))

    def may_hold_totals(at: int) -> bool:
        return any(block.may_hold_totals(at) for block in blocks)

    columns = [
        Unread(partial(column, at), Texts(glance.texts(at)), partial(may_hold_totals, at))
        for at in range(width)
    ]
    return columns, sum(map(len, blocks))


def _spans(content: bytes, start: int) -> Iterator[slice]:
    # Enough blocks to share among the cores, and few enough that each is worth its overhead.
    size = _BLOCK_BYTES * min(len(content) // (16 * _BLOCK_BYTES) + 1, 4)
    # Blank lines at the end of a long text must not make it be read whole, to find empty rows.
    ending = _BLANK_END.search(content, len(content) - 200) if len(content) > size else None
    stop = ending.end(1) if ending else len(content)
    while start < stop:
        line_end = LINE_END.search(content, start + size, stop)
        end = line_end.end() if line_end else stop
        yield slice(start, end)
        start = end


def _first_lines(content: bytes, spans: Sequence[slice]) -> bytes:
    """Some of each block's."""
    tops = []
    for span in spans:
        line_ends = LINE_END.finditer(content, span.start, span.stop)
        last = next(islice(line_ends, GLANCE_ROWS // len(spans), None), None)
        tops.append(content[span.start : last.end() if last else span.stop])
    return b"".join(tops)


def _is_varied(cells: list[str]) -> bool:
    """Days differ in the first rows of a file, but in a long one they come again and again."""
    return len(set(cells)) > SAMPLE_ROWS * 0.8 and not all(map(_DAY.fullmatch, filter(None, cells)))


def _seems_plain(cells: list[str], expects_points: bool) -> bool:
    filled = [cell for cell in cells if cell not in PLAIN_BLANKS]
    numbers = plain_numbers(pa.array(filled, pa.string()), expects_points) if filled else None
    return numbers is not None and (numbers.dtype.kind == "i" or _is_varied(cells))


def _varied(
    blocks: Sequence[Block], at: int, *, expects_points: bool, tries_numbers: bool
) -> Texts | Column:
    if tries_numbers:
        parts = each(lambda block: plain_numbers(block.texts(at), expects_points), blocks)
        if len(numbers := [part for part in parts if part is not None]) == len(parts):
            return Column("", np.concatenate(numbers))
    return Texts(pa.chunked_array(each(lambda block: block.texts(at), blocks)))


def _coded(blocks: Sequence[Block], at: int) -> tuple[Any, Codes]:
    parts = each(lambda block: block.coded(at), blocks)
    united, places = encoded(pa.concat_arrays([values for values, _ in parts]))
    lookups = np.split(places, np.cumsum([len(values) for values, _ in parts]))
    codes = [looked_up(lookup, own) for lookup, (_, own) in zip(lookups, parts, strict=False)]
    return united, np.concatenate(codes)
