"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from dataclasses import replace
from typing import Any

import numpy as np

from epicore.data import limits
from epicore.data.reading.guarded import in_own_process
from epicore.data.reading.header import SAMPLE_ROWS, describe_header, find_header
from epicore.data.reading.kinds import DAMAGED, PROTECTED
from epicore.data.reading.layout import ODS_PART, layout_of, ods_count
from epicore.data.reading.options import ReadOptions
from epicore.data.reading.raw import Sheet, as_text, check_shape, texts_of
from epicore.errors import InputError, listed, quoted

_NUMBER = re.compile(r"[-+]?[0-9][0-9., ]*")
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]{1,7})([0-9]{1,10})["'][^>/]*>"""
)


def read_workbook(content: bytes, kind: str, options: ReadOptions) -> Sheet:
    import python_calamine as calamine

    if kind != "xls":
        _check_archive(content, kind)
    elif in_own_process("workbook", content) is None:
        raise InputError(DAMAGED)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        tabs = [tab for tab in book.sheets_metadata if tab.typ == calamine.SheetTypeEnum.WorkSheet]
        names = tuple(tab.name for tab in tabs)
        visible = [tab.name for tab in tabs if tab.visible == calamine.SheetVisibleEnum.Visible]
        found = _choose(book, names, visible or list(names), options.sheet)
        check_shape(found.total_height + 1, found.total_width + 1, limits.SHEET_CELLS)
        rows = found.to_python(skip_empty_area=False)
    except calamine.PasswordError:
        raise InputError(PROTECTED) from None
    except InputError:
        raise
    except BaseException as error:
        # A fault within calamine arrives as a PanicException, which is no Exception.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise InputError(DAMAGED) from None
        raise
    top = rows[: SAMPLE_ROWS + (options.header or 0)]
    header, skipped = find_header([[as_text(cell) for cell in row] for row in top], options.header)
    layout = layout_of(content, kind, book.sheet_names.index(found.name))
    ranges = found.merged_cell_ranges or ()
    merged = layout.merged or [(range(first, last + 1), at) for (first, at), (last, _) in ranges]
    notes = _fill_merged(rows, skipped, merged, numbers_too=options.fill_merged)
    sheet = Sheet(
        [as_text(cell) for cell in rows[header - 1]] if header else [""] * len(rows[0]),
        [
            replace(texts_of(cells), notes=notes.get(at, ()))
            for at, cells in enumerate(zip(*rows[skipped:], strict=True))
        ],
        range(skipped + 1, len(rows) + 1),
        replace(options, sheet=found.name, header=header, encoding=None, separator=None),
        [f"sheet {quoted(found.name)}", describe_header(header)],
        sheets=names,
    )
    sheet.switches |= {"fill_merged"} if notes else set()
    if layout.hidden:
        hidden = np.zeros(len(rows), dtype=np.bool_)
        for span in layout.hidden:
            hidden[span.start : span.stop] = True
        sheet.hidden = hidden[skipped:]
    if options.sheet is None and len(visible) > 1:
        sheet.notes.append(
            f"The data are from the sheet {quoted(found.name)}, one of {len(visible)} in the "
            "workbook."
        )
    return sheet


def _fill_merged(
    rows: list[list[Any]], skipped: int, merged: list[tuple[range, int]], *, numbers_too: bool
) -> dict[int, tuple[str, ...]]:
    """A label merged down several rows belongs to each. A number may not, so it gets a note."""
    notes: dict[int, tuple[str, ...]] = {}
    for span, at in merged:
        below = rows[span.start + 1 : span.stop]
        if span.start < skipped or not below or at >= len(rows[0]):
            continue
        cell = rows[span.start][at]
        is_number = bool(_NUMBER.fullmatch(as_text(cell)))
        for row in below:
            row[at] = cell if numbers_too or not is_number else ""
        if is_number and at not in notes:
            name = as_text(rows[skipped - 1][at]) if skipped else ""
            where = (
                f"In {quoted(name) if name else f'column {at + 1}'}, a number in merged cells, "
                f"such as {as_text(cell)} in rows {span.start + 1:,} to "
                f"{span.start + 1 + len(below):,},"
            )
            notes[at] = (
                f"{where} was given to each of its rows. If it should count once, turn off “Repeat "
                "numbers in merged cells” on the Data page (fill_merged)."
                if numbers_too
                else f"{where} was given to its first row. The others are missing.",
            )
    return notes


def _choose(book: Any, names: tuple[str, ...], visible: list[str], wanted: str | int | None) -> Any:
    """By default, the first sheet that holds a table."""
    if wanted is not None:
        positions = {key: name for at, name in enumerate(names, 1) for key in (at, str(at))}
        name = wanted if wanted in names else positions.get(wanted)
        if name is None:
            raise InputError(
                f"It has no sheet {quoted(wanted)}. Its sheets are "
                f"{listed(map(quoted, names), 20)}."
            )
        visible = [str(name)]
    fallback = None
    for sheet in map(book.get_sheet_by_name, visible):
        if sheet.height > 1 and sheet.width > 1:
            return sheet
        if fallback is None and sheet.height:
            fallback = sheet
    if fallback is None:
        raise InputError(
            "It is empty." if wanted is None else f"The sheet {quoted(wanted)} is empty."
        )
    return fallback


def _check_archive(content: bytes, kind: str) -> None:
    """A small workbook can unpack to a huge one, or put one cell so far out that it spans one."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > limits.FILE_BYTES:
            raise InputError(
                f"Once unpacked it is past the limit of {limits.FILE_BYTES // 1024**2} MB. "
                f"{limits.LARGER_STUDIES}"
            )
        for part in archive.infolist():
            # Reading each part also shows whether its stated size is true.
            with archive.open(part) as file:
                xml = file.read(part.file_size + 1)
            if kind == "xlsx" and b"sheetData" in xml:
                _check_xlsx_span(xml)
            elif part.filename == "content.xml":
                _check_ods_span(xml)
            elif part.filename.endswith("manifest.xml") and b"encryption-data" in xml:
                raise InputError(PROTECTED)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(DAMAGED) from None


def _check_xlsx_span(xml: bytes) -> None:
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
    check_shape(rows, max(widths, default=0), limits.SHEET_CELLS)


def _check_ods_span(xml: bytes) -> None:
    row = column = width = 0
    for part in ODS_PART.finditer(xml):
        name, attributes = part.groups()
        repeats = ods_count(attributes, b"-repeated")
        if name == b"table":
            row = width = 0
        elif name == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in attributes:
                width = max(width, column)
                check_shape(row, width, limits.SHEET_CELLS)
