"""Some whole lines of delimited text, from which one column at a time can be taken.

Finding where the cells of plain lines end costs half of what Arrow takes to parse them, and
copies nothing. Whatever is not plain is left to Arrow.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from epicore.data.categories import Codes
from epicore.data.reading.raw import encoded
from epicore.data.reading.totals import LONGEST_PART, may_hold_totals, places_of_total_words

Bytes = NDArray[np.uint8]
Places = NDArray[np.intp]
Keys = NDArray[Any]

_QUOTE, _RETURN, _NEWLINE = b'"\r\n'
# No UTF-8 holds this byte, so it can fill a short cell up to the width of a key.
_FILLER = 0xFF
_KEYS = {1: pa.uint8(), 2: pa.uint16(), 4: pa.uint32(), 8: pa.uint64(), 16: pa.binary(16)}
_WIDEST_KEY = max(_KEYS)
_FEW_KEYS = 6
# Enough to show which columns are quoted, and which have few values.
_TOP_ROWS = 500
# A stretch that stays in the processor's cache while it is gone over several times.
_CACHED_BYTES = 1 << 19


@dataclass(frozen=True, eq=False)
class Parsed:
    """Lines that Arrow has split into cells."""

    table: Any

    @classmethod
    def of(cls, lines: bytes, separator: str, width: int) -> Self:
        """Raises `ArrowInvalid` unless each line is one row of this width."""
        names = [str(at) for at in range(width)]
        table = csv.read_csv(
            pa.BufferReader(lines),
            csv.ReadOptions(column_names=names, block_size=len(lines) + 1, use_threads=False),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
        # An unclosed quotation mark would swallow rows without a word, so they are counted.
        if b'"' in lines:
            count = (lines.count(b"\n") or lines.count(b"\r")) + (lines[-1:] not in b"\r\n")
            last_line = lines[max(lines.rfind(b"\n", 0, -1), 0) :]
            if table.num_rows != count or last_line.count(b'"') % 2:
                raise pa.ArrowInvalid("A quotation runs over the end of a line.")
        return cls(table)

    def __len__(self) -> int:
        return int(self.table.num_rows)

    def may_hold_totals(self, at: int) -> bool:
        return may_hold_totals(self.table.column(at))

    def texts(self, at: int) -> Any:
        column = self.table.column(at)
        return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()

    def coded(self, at: int) -> tuple[Any, Codes]:
        return encoded(self.texts(at))


@dataclass(frozen=True, eq=False)
class Indexed:
    """Lines of one width, in which a quotation mark only ever opens or closes a whole cell."""

    # The lines, and enough of what follows them to fill a key.
    marks: Bytes
    line_starts: NDArray[np.int32]
    # Where each cell ends, in as few of the low bytes as tell the places within one line apart.
    low_ends: NDArray[np.unsignedinteger[Any]]
    has_returns: bool
    quoted_columns: frozenset[int]
    columns_with_total_words: frozenset[int]

    @classmethod
    def of(cls, content: bytes, span: slice, separator: str, width: int) -> Self | None:
        """None unless the lines are that plain."""
        if span.stop + _WIDEST_KEY > len(content) or content[span.stop - 1] != _NEWLINE:
            return None
        padded = np.frombuffer(content, np.uint8)[span.start : span.stop + _WIDEST_KEY]
        marks = padded[:-_WIDEST_KEY]
        ends, rows, total_words = _scan(marks, ord(separator))
        line_ends = ends[width - 1 :: width].copy()
        if len(ends) != rows * width or (marks.take(line_ends) != _NEWLINE).any():
            return None
        has_returns = content.find(b"\r", span.start, span.stop) >= 0
        if has_returns and not (
            np.count_nonzero(marks == _RETURN) == rows
            and (marks.take(line_ends - 1) == _RETURN).all()
        ):
            return None
        starts = np.concatenate([[0], line_ends[:-1] + 1])
        found = cls(
            padded,
            starts.astype(np.int32),
            ends.astype(np.min_scalar_type((line_ends - starts).max())).reshape(rows, width),
            has_returns,
            frozenset(),
            _columns_at(total_words, ends, width),
        )
        if content.find(b'"', span.start, span.stop) < 0:
            return found
        return found._with_quotes(marks, ends)

    def _with_quotes(self, marks: Bytes, ends: NDArray[np.int32]) -> Self | None:
        """Every quotation mark must be accounted for by a cell that opens and closes with one."""
        width = self.low_ends.shape[1]
        top = np.flatnonzero(marks[: ends[: _TOP_ROWS * width][-1]] == _QUOTE)
        columns = _columns_at(top, ends, width)
        count = 0
        for at in columns:
            starts, lengths = self._cells(at)
            is_quoted = (marks.take(starts) == _QUOTE) & (lengths > 1)
            is_quoted &= marks.take(starts + lengths - 1) == _QUOTE
            count += 2 * int(np.count_nonzero(is_quoted))
        if count != np.count_nonzero(marks == _QUOTE):
            return None
        return replace(self, quoted_columns=columns)

    def __len__(self) -> int:
        return len(self.line_starts)

    def may_hold_totals(self, at: int) -> bool:
        return at in self.columns_with_total_words

    def texts(self, at: int) -> Any:
        return self._texts(*self._cells(at))

    def coded(self, at: int) -> tuple[Any, Codes]:
        """The distinct cells in the order in which they come, and each row's place among them."""
        starts, lengths = self._cells(at)
        longest = int(lengths.max())
        if longest > _WIDEST_KEY:
            return encoded(self._texts(starts, lengths))
        # Short cells are compared as whole words of the machine, several times as fast as text.
        size = min(each for each in _KEYS if each >= longest)
        kind = np.dtype(f"u{size}" if size < _WIDEST_KEY else f"V{size}")
        from_each_byte = np.ndarray(len(self.marks) - size, kind, self.marks, strides=(1,))
        fillers = np.triu(np.full((size + 1, size), _FILLER, np.uint8)).view(kind).ravel()
        keys = from_each_byte[starts].view(np.uint8) | fillers.take(lengths).view(np.uint8)
        distinct, codes = _few_keys(keys.view(kind)) or _any_keys(keys.view(kind))
        spelt = distinct.view(np.uint8)
        is_text = spelt != _FILLER
        offsets = np.concatenate([[0], np.cumsum(is_text, dtype=np.int32)[size - 1 :: size]])
        return _strings(offsets.astype(np.int32), spelt[is_text]), codes

    def _cells(self, at: int) -> tuple[Places, Places]:
        """Where a column's cells start, and their lengths."""
        low_starts = self.line_starts.astype(self.low_ends.dtype)
        own_starts = self.low_ends[:, at - 1] + 1 if at else low_starts
        starts = np.add(self.line_starts, own_starts - low_starts, dtype=np.intp)
        lengths = (self.low_ends[:, at] - own_starts).astype(np.intp)
        if self.has_returns and at == self.low_ends.shape[1] - 1:
            lengths -= 1
        if at in self.quoted_columns:
            is_quoted = self.marks.take(starts) == _QUOTE
            starts += is_quoted
            lengths -= 2 * is_quoted
        return starts, lengths

    def _texts(self, starts: Places, lengths: Places) -> Any:
        # The cells, and the stretches between them, make an array over the text where it lies.
        offsets = np.empty(2 * len(starts), np.int32)
        offsets[::2], offsets[1::2] = starts, starts + lengths
        return _strings(offsets, self.marks).take(np.arange(0, len(offsets), 2))


Block = Parsed | Indexed


def block_of(content: bytes, span: slice, separator: str, width: int) -> Block:
    """Raises `ArrowInvalid` unless each line is one row of this width."""
    indexed = Indexed.of(content, span, separator, width)
    return Parsed.of(content[span], separator, width) if indexed is None else indexed


def _scan(marks: Bytes, separator: int) -> tuple[NDArray[np.int32], int, Places]:
    """Where cells end, how many lines do, and where words stand that may mean Total."""
    ends, lines, words = [], 0, []
    for start in range(0, len(marks), _CACHED_BYTES):
        stretch = marks[start : start + _CACHED_BYTES]
        is_end = stretch == _NEWLINE
        lines += int(np.count_nonzero(is_end))
        is_end |= stretch == separator
        ends.append(np.flatnonzero(is_end).astype(np.int32))
        ends[-1] += start
        overlapping = marks[start : start + _CACHED_BYTES + LONGEST_PART]
        words.append(start + places_of_total_words(overlapping))
    return np.concatenate(ends), lines, np.concatenate(words)


def _columns_at(places: Places, ends: NDArray[np.int32], width: int) -> frozenset[int]:
    return frozenset(np.unique(ends.searchsorted(places.astype(np.int32)) % width).tolist())


def _few_keys(keys: Keys) -> tuple[Keys, Codes] | None:
    """Where the first rows show all of a few keys, a pass for each is quicker than hashing."""
    distinct = _any_keys(keys[:_TOP_ROWS])[0]
    if keys.itemsize == _WIDEST_KEY or len(distinct) > _FEW_KEYS:
        return None
    codes = np.full(len(keys), -1, np.int8)
    for code, key in enumerate(distinct):
        codes += (keys == key).view(np.int8) * np.int8(code + 1)
    return (distinct, codes) if codes.min() >= 0 else None


def _any_keys(keys: Keys) -> tuple[Keys, Codes]:
    cells = pa.Array.from_buffers(_KEYS[keys.itemsize], len(keys), [None, pa.py_buffer(keys)])
    distinct, codes = encoded(cells)
    return np.frombuffer(distinct.buffers()[1], keys.dtype, len(distinct)), codes


def _strings(offsets: NDArray[np.int32], marks: Bytes) -> Any:
    return pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(marks))
