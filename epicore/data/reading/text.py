"""Delimited text: its separator and its header, and the files too untidy for Arrow."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from epicore.data.notes import Caution
from epicore.data.reading.encoding import other_readings, to_utf8
from epicore.data.reading.extra_rows import is_remark
from epicore.data.reading.header import SAMPLE_ROWS, describe_header, find_header
from epicore.data.reading.options import ReadOptions
from epicore.data.reading.raw import GLANCE_ROWS, Sheet, Texts, Unread, check_shape
from epicore.data.reading.regular import LINE_END, read_regular
from epicore.data.reading.subheaders import under_header
from epicore.data.reading.totals import may_hold_totals
from epicore.errors import InputError, counted

# On a tie the earlier wins: commas also stand within numbers.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SAMPLE_BYTES = 2_000_000
_CHUNK_ROWS = 50_000
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19\x1b]")


def read_text(content: bytes, options: ReadOptions) -> Sheet:
    original = content
    content, encoding, doubt = to_utf8(content, options.encoding)
    content = content.rstrip(b"\x1a") if content.endswith(b"\x1a") else content
    if content.startswith(b"```") and content.rstrip().endswith(b"\n```"):
        content = content.rstrip().removesuffix(b"```")  # the fence above passes for a title
    sample = content[:_SAMPLE_BYTES].decode(errors="ignore")
    if "\0" in sample or len(_CONTROL.findall(sample[:10_000])) > len(sample[:10_000]) / 100:
        raise InputError(
            "It is not text, nor any kind of table that can be opened. Save it as CSV or Excel."
        )
    declared = _SEP_LINE.match(sample)
    separator = options.separator or (
        declared[1]
        if declared and declared[1].isascii() and declared[1] not in '"\r'
        else _separator(sample)
    )
    top = list(
        islice(_rows(sample, separator), max(SAMPLE_ROWS, (options.header or 0) + SAMPLE_ROWS))
    )
    if declared:
        top[0] = (top[0][0], [])
    header, skipped = find_header([row for _, row in top], options.header)
    under = under_header([row for _, row in top], header, options)
    skipped += under.count
    body = [row for _, row in top[skipped:] if row]
    names = top[header - 1][1] if header else [""] * max(map(len, body), default=0)
    first_line = top[skipped - 1][0] + 1 if skipped else 1
    start = _offset_of_line(content, first_line)
    is_quoted = content[start : start + 1] == b'"'
    has_row_names = bool(header) and _has_row_names(names, body, separator, is_quoted=is_quoted)
    names = [""] * has_row_names + names
    check_shape(0, len(names))
    if not names:
        raise InputError(f"Row {header} is empty, so it cannot be the header.")
    summary = [
        f"text in {encoding.upper().removesuffix('-SIG')}",
        f"separated by {SEPARATORS.get(separator, repr(separator))}",
        describe_header(header),
    ]
    sheet = Sheet(
        names,
        [],
        range(0),
        replace(options, sheet=None, encoding=encoding, separator=separator, header=header),
        summary,
    )
    sheet.notes += [doubt] * bool(doubt)
    sheet.readings = other_readings(original, encoding)
    if has_row_names:
        note = (
            "The header has one name fewer than the rows have cells, so the first column was taken "
            "as row names, as R writes them. If it is the last name that is missing, add it."
        )
        sheet.notes.append(note if is_quoted else Caution(note))
    top_cells = [[row[at] for row in body if at < len(row)] for at in range(len(names))]
    regular = separator != " " and read_regular(
        content,
        start,
        separator,
        top_cells,
        expects_points=sheet.usual_mark == ".",
        keeps_spellings=bool(options.keep_spellings),
    )
    if regular:
        sheet.columns, sheet.rows = [*regular[0]], range(first_line, first_line + regular[1])
    else:
        _read_untidy(sheet, content, start, first_line)
    under.describe(sheet)
    return sheet


def _has_row_names(
    names: list[str], body: list[list[str]], separator: str, *, is_quoted: bool
) -> bool:
    """R writes them with no name above. A stray comma in every row must not pass for that."""
    if not body or any(len(row) != len(names) + 1 for row in body):
        return False
    firsts = [row[0] for row in body]
    if len(set(firsts)) < len(firsts) or not any(row[-1].strip() for row in body):
        return False
    are_counted = firsts == [str(at + 1) for at in range(len(body))]
    return are_counted or is_quoted or separator != ","


def _reader(lines: Iterator[str], separator: str, *, strict: bool = False) -> Any:
    lines = (line.strip(" \t\r\n") + "\n" for line in lines) if separator == " " else lines
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _rows(sample: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its last line, as far as the sample can be read."""
    reader = _reader(io.StringIO(sample, newline=""), separator)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error:
        return


def _separator(sample: str) -> str:
    """The one that splits the most rows into the same number of cells."""
    shares = {}
    for separator in SEPARATORS:
        widths = [len(row) for _, row in islice(_rows(sample, separator), SAMPLE_ROWS) if row]
        split = Counter(width for width in widths if width > 1)
        shares[separator] = max(split.values(), default=0) / max(len(widths), 1)
    by_spaces = shares.pop(" ")
    best = max(shares, key=shares.__getitem__)
    return " " if by_spaces > 0.8 and shares[best] < 0.3 else best if shares[best] else ","


def _offset_of_line(content: bytes, line: int) -> int:
    if line == 1:
        return 0
    ends = list(islice(LINE_END.finditer(content), line - 1))
    return ends[-1].end() if len(ends) == line - 1 else len(content)


def _read_untidy(sheet: Sheet, content: bytes, start: int, first_line: int) -> None:
    stream = io.BytesIO(content)
    stream.seek(start)
    assert sheet.detected.separator is not None
    reader = _reader(
        io.TextIOWrapper(stream, "utf-8", newline=""), sheet.detected.separator, strict=True
    )
    width, lines, short, blank = len(sheet.names), [], [], set()
    swallowing: list[int] = []
    chunks: list[list[Any]] = [[] for _ in range(width)]
    rows: list[list[str]] = []
    line, last, before = first_line, [""], [""] * width

    def flush() -> None:
        for chunk, cells in zip(chunks, zip(*rows, strict=True), strict=False):
            chunk.append(pa.array(cells, pa.string()))
        rows.clear()

    try:
        for row in reader:
            if len(row) > width and "".join(row[width:]).strip():
                raise InputError(
                    f"Line {line:,} has {len(row)} cells, but the header has {width}. A value may "
                    "hold "
                    "the separator and lack its quotation marks, or the header row may be another."
                )
            if 1 < len(row) < width:
                short.append(line)
            if not any(row):
                blank.add(line)
            if breaks := first_line + reader.line_num - line - 1:
                # Two stray quotation marks make one cell of all the records between them.
                inside = "".join(row).count(sheet.detected.separator)
                swallowing += [line] * (width > 2 and inside == breaks * (width - 1))
            before, last = (last, row) if row else (before, last)
            rows.append(row[:width] + [""] * (width - len(row)))
            lines.append(line)
            line = first_line + reader.line_num
            if len(rows) == _CHUNK_ROWS:
                check_shape(len(lines), width)
                flush()
    except csv.Error:
        raise InputError(
            f"A quotation mark on line {line:,} is never closed, or is out of place."
        ) from None
    flush()
    is_footnote = is_remark(last[0].strip()) or (
        len(lines) > 1 and len(last) == 1 and (len(before) == 1 or lines[-2] in blank)
    )
    if (
        lines
        and len(last) < width
        and short in ([], lines[-1:])
        and content[-1:] not in b"\r\n"
        and not is_footnote
    ):
        raise InputError(
            f"It ends in the middle of line {lines[-1]:,}, so it seems to have been cut short."
        )
    if swallowing:
        sheet.notes.append(
            Caution(
                f"A quoted cell that starts on line {swallowing[0]:,} runs over lines that look "
                "like whole records. If its quotation marks are strays, remove them: those "
                "records were not counted."
            )
        )
    if short:
        sheet.notes.append(
            f"{counted(len(short), 'row has', 'rows have')} fewer cells than the header, first on "
            f"line {short[0]:,}. The last cells were taken as missing."
        )
    sheet.rows = np.array(lines, dtype=np.intp)
    sheet.columns = [_unread(pa.chunked_array(chunk, pa.string())) for chunk in chunks]


def _unread(cells: Any) -> Unread:
    glance = cells.take(np.arange(0, len(cells), len(cells) // GLANCE_ROWS + 1))
    return Unread(partial(Texts, cells), Texts(glance), partial(may_hold_totals, cells))
