"""What a sheet's cells do not say: hidden rows, merged cells, and formulas with no result."""

import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from xml.etree import ElementTree

ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s>/])([^>]*)>")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^>]*?\bhidden=["'](?:1|true)["'][^>]*>""")
_ROW_NUMBER = re.compile(rb"""\sr=["']([0-9]{1,10})["']""")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c(?P<cell>\s[^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*"
    rb"(?:(?P<stored><(?:\w+:)?(?:v|is)\b[^<>]*>)(?P<value>[^<]*))?"
)
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})([0-9]{1,10})["']""")
_TEXT_RESULT = re.compile(rb"""\st=["'](?:str|inlineStr)["']""")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_ODS_HIDDEN = re.compile(rb'table:visibility="(?:collapse|filter)"')
# A result is in an attribute, or else in a paragraph, which is empty for empty text.
_ODS_RESULT = re.compile(rb"[^>]*(?:office:(?:\w+-)?value=|[^/>]>\s*<text:p)")
_XLS_BOOK = re.compile(rb"\x09\x08[\x08\x10]\x00\x00[\x05\x06]\x05\x00")
_XLS_SHEET, _XLS_ROW, _XLS_END = 0x85, 0x208, 0x0A


@dataclass(eq=False)
class Layout:
    """Rows and columns count from 0."""

    hidden: list[range] = field(default_factory=list)
    # The rows that each merged cell covers, and its first column.
    merged: list[tuple[range, int]] = field(default_factory=list)
    # The rows and the columns of the formulas whose results the file does not hold.
    uncalculated: list[tuple[range, range]] = field(default_factory=list)


def layout_of(content: bytes, kind: str, position: int) -> Layout:
    """Of the sheet at this position. Merged cells are for ods only: calamine knows the others'."""
    with suppress(KeyError, IndexError, StopIteration, struct.error, ElementTree.ParseError):
        if kind == "xls":
            return _xls(content, position)
        archive = zipfile.ZipFile(io.BytesIO(content))
        return (_ods if kind == "ods" else _xlsx)(archive, position)
    return Layout()


def ods_count(attributes: bytes, name: bytes) -> int:
    found = re.search(name + rb'="([0-9]{1,12})"', attributes)
    return int(found[1]) if found else 1


def xlsx_parts(archive: zipfile.ZipFile) -> list[str]:
    """The name of each sheet's part of the archive, in the order of the sheets."""
    book = _book_part(archive)
    folder, file = posixpath.split(book)
    sheets = ElementTree.fromstring(archive.read(book)).findall("{*}sheets/{*}sheet")
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{file}.rels")))
    targets = {each.get("Id"): each.attrib["Target"] for each in links}
    ids = [next(value for key, value in each.items() if key.endswith("}id")) for each in sheets]
    return [posixpath.normpath(posixpath.join(folder, targets[link])).lstrip("/") for link in ids]


def _book_part(archive: zipfile.ZipFile) -> str:
    return next(name for name in archive.namelist() if name.lower().endswith("workbook.xml"))


def _xlsx(archive: zipfile.ZipFile, position: int) -> Layout:
    xml = archive.read(xlsx_parts(archive)[position])
    numbers = map(_ROW_NUMBER.search, _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else ())
    hidden = [range(int(found[1]) - 1, int(found[1])) for found in numbers if found]
    return Layout(hidden, uncalculated=list(_uncalculated(xml, archive.read(_book_part(archive)))))


def _uncalculated(xml: bytes, book: bytes) -> Iterator[tuple[range, range]]:
    """openpyxl stores no result. XlsxWriter stores 0 for all, and asks for them to be redone."""
    if not re.search(rb"[<:]f[\s>/]", xml):
        return
    are_placeholders = _TO_BE_CALCULATED.search(book) and all(
        found["value"] in (None, b"", b"0") for found in _FORMULA.finditer(xml)
    )
    for found in _FORMULA.finditer(xml):
        has_result = found["value"] or (found["stored"] and _TEXT_RESULT.search(found["cell"]))
        if (are_placeholders or not has_result) and (address := _ADDRESS.search(found["cell"])):
            row, column = int(address[2]), 0
            for letter in address[1]:
                column = 26 * column + letter - ord("A") + 1
            yield range(row - 1, row), range(column - 1, column)


def _ods(archive: zipfile.ZipFile, position: int) -> Layout:
    layout, table, rows, column = Layout(), -1, range(0), 0
    for part in ODS_PART.finditer(archive.read("content.xml")):
        name, attributes = part.groups()
        table += name == b"table"
        if table != position or name == b"table":
            continue
        if name == b"table-row":
            rows, column = range(rows.stop, rows.stop + ods_count(attributes, b"-repeated")), 0
            layout.hidden += [rows] * bool(_ODS_HIDDEN.search(attributes))
        else:
            if (height := ods_count(attributes, b"rows-spanned")) > 1:
                layout.merged.append((range(rows.start, rows.start + height), column))
            columns = range(column, column + ods_count(attributes, b"-repeated"))
            if b"table:formula=" in attributes and not _ODS_RESULT.match(part.string, part.start()):
                layout.uncalculated.append((rows, columns))
            column = columns.stop
    return layout


def _xls(content: bytes, position: int) -> Layout:
    """Spreadsheet programs write the workbook's records in one unbroken run within the file."""
    book = next(_XLS_BOOK.finditer(content)).start()
    sheets = [body for kind, body in _xls_records(content, book) if kind == _XLS_SHEET]
    (offset,) = struct.unpack_from("<I", sheets[position])
    rows = (
        struct.unpack_from("<H10xH", body)
        for kind, body in _xls_records(content, book + offset)
        if kind == _XLS_ROW
    )
    return Layout([range(row, row + 1) for row, flags in rows if flags & 0x20])


def _xls_records(content: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    kind = None
    while kind != _XLS_END:
        kind, size = struct.unpack_from("<HH", content, start)
        yield kind, content[start + 4 : start + 4 + size]
        start += 4 + size
