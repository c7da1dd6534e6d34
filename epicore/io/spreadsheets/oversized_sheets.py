"""A small workbook can unpack to a huge one, or put one cell so far out that it spans one."""

import io
import re
import zipfile
import zlib
from xml.etree import ElementTree

from epicore.dataset import limits
from epicore.errors import InputError
from epicore.io.file_kinds import DAMAGED, PROTECTED
from epicore.io.raw_table import check_shape
from epicore.io.spreadsheets.hidden_and_merged import ODS_PART, ods_count, xlsx_parts

_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]{1,7})([0-9]{1,10})["'][^>/]*>"""
)
_EMPTY_SHEET = b"<worksheet><sheetData/></worksheet>"


def without_vast_sheets(content: bytes, kind: str) -> tuple[bytes, dict[int, InputError]]:
    """The workbook with such sheets emptied, and by position the reason why each cannot be read."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > limits.FILE_BYTES:
            raise limits.past_once_unpacked()
        vast: dict[int, InputError] = {}
        emptied: dict[str, bytes] = {}
        for part in archive.infolist():
            # Reading each part also shows whether its stated size is true.
            with archive.open(part) as file:
                xml = file.read(part.file_size + 1)
            if kind == "xlsx" and b"sheetData" in xml and (error := _refusal(*_xlsx_span(xml))):
                vast[_position(archive, part.filename, error)] = error
                emptied[part.filename] = _EMPTY_SHEET
            elif part.filename == "content.xml" and (found := _vast_ods_tables(xml)):
                vast |= found
                emptied[part.filename] = _without_ods_tables(xml, found)
            elif part.filename.endswith("manifest.xml") and b"encryption-data" in xml:
                raise InputError(PROTECTED)
        return _rewritten(archive, emptied) if vast else content, vast
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(DAMAGED) from None


def _refusal(rows: int, columns: int) -> InputError | None:
    try:
        check_shape(rows, columns, limits.SHEET_CELLS)
    except InputError as error:
        return error
    return None


def _position(archive: zipfile.ZipFile, part: str, otherwise: InputError) -> int:
    try:
        return xlsx_parts(archive).index(part)
    except (KeyError, ValueError, StopIteration, ElementTree.ParseError):
        raise otherwise from None


def _rewritten(archive: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.get(name) or archive.read(name))
    return file.getvalue()


def _xlsx_span(xml: bytes) -> tuple[int, int]:
    letters: set[bytes] = set()
    rows = 0
    for start in range(0, len(xml), 1 << 22):
        if cells := _FILLED_CELL.findall(xml, start, start + (1 << 22) + 1000):
            columns, numbers = zip(*cells, strict=True)
            letters.update(columns)
            rows = max(rows, *map(int, set(numbers)))
    widths = (
        sum((letter % 32) * 26**at for at, letter in enumerate(name[::-1])) for name in letters
    )
    return rows, max(widths, default=0)


def _vast_ods_tables(xml: bytes) -> dict[int, InputError]:
    vast: dict[int, InputError] = {}
    table, row, column, width = -1, 0, 0, 0
    for part in ODS_PART.finditer(xml):
        name, attributes = part.groups()
        repeats = ods_count(attributes, b"-repeated")
        if name == b"table":
            table, row, width = table + 1, 0, 0
        elif name == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in attributes:
                width = max(width, column)
                if error := _refusal(row, width):
                    vast[table] = error
    return vast


def _without_ods_tables(xml: bytes, vast: dict[int, InputError]) -> bytes:
    starts = [part.end() for part in ODS_PART.finditer(xml) if part[1] == b"table"]
    for table in sorted(vast, reverse=True):
        xml = xml[: starts[table]] + xml[xml.index(b"</table:table>", starts[table]) :]
    if found := _vast_ods_tables(xml):
        raise found[min(found)]
    return xml
