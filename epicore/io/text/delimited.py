"""Delimited text: its separator and its header, found from its first rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from epicore.errors import InputError
from epicore.io.cleaning.header import SAMPLE_ROWS, describe_header, find_header
from epicore.io.cleaning.subheaders import under_header
from epicore.io.formula_guard import without_guard
from epicore.io.raw_table import Sheet, Texts, check_shape
from epicore.io.read_options import ReadOptions
from epicore.io.text.arrow_splitting import split
from epicore.io.text.encoding import other_readings, to_utf8
from epicore.messages import msg, note, warning

# On a tie the earlier wins: commas also stand within numbers.
SEPARATORS = {
    "\t": msg("tabs"),
    ";": msg("semicolons"),
    "|": msg("bars"),
    ",": msg("commas"),
    " ": msg("spaces"),
}
_SAMPLE_BYTES = 2_000_000
_LINE_END = re.compile(rb"\r\n|\r|\n")
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19\x1b]")


def read_text(content: bytes, options: ReadOptions) -> Sheet:
    original = content
    content, encoding, doubt = to_utf8(content, options.encoding)
    content = content.rstrip(b"\x1a") if content.endswith(b"\x1a") else content
    if content.startswith(b"```") and content.rstrip().endswith(b"\n```"):
        content = content.rstrip().removesuffix(b"```")  # the fence above passes for a title
    sample = content[:_SAMPLE_BYTES].decode(errors="ignore")
    # Arrow can miss a quotation mark that follows a zero byte.
    if b"\0" in content or len(_CONTROL.findall(sample[:10_000])) > len(sample[:10_000]) / 100:
        raise InputError(
            msg(
                "It is not text, nor any kind of table that can be opened. Save it as CSV or Excel."
            )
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
        raise InputError(msg("Row {header} is empty, so it cannot be the header.", header=header))
    summary = [
        msg("text in {encoding}", encoding=encoding.upper().removesuffix("-SIG")),
        msg("separated by {separator}", separator=SEPARATORS.get(separator, repr(separator))),
        describe_header(header),
    ]
    sheet = Sheet(
        list(map(without_guard, names)),
        [],
        range(0),
        replace(options, sheet=None, encoding=encoding, separator=separator, header=header),
        summary,
    )
    sheet.notes += filter(None, [doubt])
    sheet.readings = other_readings(original, encoding)
    if has_row_names:
        said = msg(
            "The header has one name fewer than the rows have cells, so the first column was "
            "taken as row names, as R writes them. If it is the last name that is missing, add it."
        )
        sheet.notes.append((note if is_quoted else warning)("row-names", said))
    cells = split(content, start, first_line, separator, len(names))
    sheet.columns, sheet.rows = [Texts(column) for column in cells.columns], cells.lines
    sheet.notes += cells.notes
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


def _rows(sample: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its last line, as far as the sample can be read."""
    lines: Iterator[str] = io.StringIO(sample, newline="")
    lines = (line.strip(" \t\r\n") + "\n" for line in lines) if separator == " " else lines
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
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
        counts = Counter(width for width in widths if width > 1)
        shares[separator] = max(counts.values(), default=0) / max(len(widths), 1)
    by_spaces = shares.pop(" ")
    best = max(shares, key=shares.__getitem__)
    return " " if by_spaces > 0.8 and shares[best] < 0.3 else best if shares[best] else ","


def _offset_of_line(content: bytes, line: int) -> int:
    if line == 1:
        return 0
    ends = list(islice(_LINE_END.finditer(content), line - 1))
    return ends[-1].end() if len(ends) == line - 1 else len(content)
