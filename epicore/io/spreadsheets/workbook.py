"""Excel and OpenDocument workbooks."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np

from epicore.dataset import limits
from epicore.errors import InputError
from epicore.io import stored_dates
from epicore.io.cleaning.header import SAMPLE_ROWS, describe_header, find_header
from epicore.io.cleaning.subheaders import under_header
from epicore.io.file_kinds import DAMAGED, PROTECTED
from epicore.io.raw_table import Sheet, as_text, check_shape, chosen_sheet
from epicore.io.read_options import ReadOptions
from epicore.io.spreadsheets.hidden_and_merged import layout_of
from epicore.io.spreadsheets.oversized_sheets import without_vast_sheets
from epicore.io.spreadsheets.uncalculated_formulas import clear_placeholders, formula_warnings
from epicore.io.statistical.isolated_process import in_own_process
from epicore.messages import Note, msg, note, quoted

_NUMBER = re.compile(r"[-+]?[0-9][0-9., ]*")


def read_workbook(content: bytes, kind: str, options: ReadOptions) -> Sheet:
    import python_calamine as calamine

    vast: dict[int, InputError] = {}
    if kind != "xls":
        content, vast = without_vast_sheets(content, kind)
    elif in_own_process("workbook", content) is None:
        raise InputError(DAMAGED)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        tabs = [tab for tab in book.sheets_metadata if tab.typ == calamine.SheetTypeEnum.WorkSheet]
        names = tuple(tab.name for tab in tabs)
        visible = [tab.name for tab in tabs if tab.visible == calamine.SheetVisibleEnum.Visible]
        refusals = {book.sheet_names[at]: error for at, error in vast.items()}
        found = _choose(book, names, visible or list(names), options.sheet, refusals)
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
    layout = layout_of(content, kind, book.sheet_names.index(found.name))
    clear_placeholders(rows, layout.uncalculated)
    if not rows:
        raise InputError(
            msg("It is empty.")
            if options.sheet is None
            else msg("The sheet {sheet} is empty.", sheet=quoted(options.sheet))
        )
    top = [[as_text(cell) for cell in row] for row in rows[: SAMPLE_ROWS + (options.header or 0)]]
    header, skipped = find_header(top, options.header)
    under = under_header(top, header, options)
    skipped += under.count
    ranges = found.merged_cell_ranges or ()
    merged = layout.merged or [(range(first, last + 1), at) for (first, at), (last, _) in ranges]
    titles = top[header - 1] if header else [""] * len(rows[0])
    notes = _fill_merged(rows, skipped, titles, merged, numbers_too=options.fill_merged)
    switches = {"fill_merged"} if notes else set()
    for at, each in formula_warnings(layout.uncalculated, skipped, titles).items():
        notes[at] = (*notes.get(at, ()), each)
    columns = map(stored_dates.of_cells, zip(*rows[skipped:], strict=True), titles)
    sheet = Sheet(
        titles,
        [
            replace(column, notes=column.notes + notes.get(at, ()))
            for at, column in enumerate(columns)
        ],
        range(skipped + 1, len(rows) + 1),
        replace(options, sheet=found.name, header=header, encoding=None, separator=None),
        [msg("sheet {name}", name=quoted(found.name)), describe_header(header)],
        sheets=names,
        switches=switches,
    )
    under.describe(sheet)
    if layout.hidden:
        hidden = np.zeros(len(rows), dtype=np.bool_)
        for span in layout.hidden:
            hidden[span.start : span.stop] = True
        sheet.hidden = hidden[skipped:]
    if options.sheet is None and len(visible) > 1:
        sheet.notes.append(
            note(
                "sheet",
                msg(
                    "The data are from the sheet {name}, one of {number} in the workbook.",
                    name=quoted(found.name),
                    number=len(visible),
                ),
            )
        )
        if passed := [name for name in names[: names.index(found.name)] if name in refusals]:
            sheet.notes.append(
                note(
                    "sheet-refused",
                    msg(
                        "The sheet {passed} was passed over. {refusals}",
                        passed=quoted(passed[0]),
                        refusals=refusals[passed[0]].message,
                    ),
                )
            )
    return sheet


def _fill_merged(
    rows: list[list[Any]],
    skipped: int,
    names: list[str],
    merged: list[tuple[range, int]],
    *,
    numbers_too: bool,
) -> dict[int, tuple[Note, ...]]:
    """A label merged down several rows belongs to each. A number may not, so it gets a note."""
    notes: dict[int, tuple[Note, ...]] = {}
    for span, at in merged:
        below = rows[span.start + 1 : span.stop]
        if span.start < skipped or not below or at >= len(rows[0]):
            continue
        cell = rows[span.start][at]
        is_number = bool(_NUMBER.fullmatch(as_text(cell)))
        for row in below:
            row[at] = cell if numbers_too or not is_number else ""
        if is_number and at not in notes:
            name = names[at]
            said = {
                "column": quoted(name or f"v{at + 1}"),
                "number": as_text(cell),
                "first": span.start + 1,
                "last": span.start + 1 + len(below),
            }
            wording = (
                msg(
                    "In {column}, a number in merged cells, such as {number} in rows {first:d} to "
                    "{last:d}, was given to each of its rows. If it should count once, turn off "
                    "“Repeat numbers in merged cells” on the Data page (fill_merged).",
                    **said,
                )
                if numbers_too
                else msg(
                    "In {column}, a number in merged cells, such as {number} in rows {first:d} to "
                    "{last:d}, was given to its first row. The others are missing.",
                    **said,
                )
            )
            notes[at] = (note("merged-cells", wording),)
    return notes


def _choose(
    book: Any,
    names: tuple[str, ...],
    visible: list[str],
    wanted: str | int | None,
    refusals: dict[str, InputError],
) -> Any:
    """By default, the first sheet that holds a table."""
    if wanted is not None:
        visible = [chosen_sheet(wanted, names)]
    fallback = None
    for sheet in (book.get_sheet_by_name(name) for name in visible if name not in refusals):
        if sheet.height > 1 and sheet.width > 1:
            return sheet
        if fallback is None and sheet.height:
            fallback = sheet
    if refused := [name for name in visible if name in refusals]:
        raise refusals[refused[0]]
    if not visible:
        raise InputError(msg("It is empty."))
    return book.get_sheet_by_name(visible[0]) if fallback is None else fallback
