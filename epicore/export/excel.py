"""Excel: numbers stored as numbers at full precision, and text that is never a formula."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from epicore.export.document import Document, Item
from epicore.export.layout import cells, heading, kind_of, width_in, writable
from epicore.messages import Message, Text, msg, words
from epicore.presentation.findings import Kind, Table
from epicore.presentation.rounding import Display, decimals_to_part

_LAST_ROW = 1_048_000
_LONGEST_CELL = 32_767


@contextmanager
def workbook(file: io.BytesIO) -> Iterator[Any]:
    import xlsxwriter

    # In memory, as the default would put patients' data in temporary files.
    with xlsxwriter.Workbook(file, {"in_memory": True, "use_zip64": True}) as book:
        yield book


def write_string(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    text = writable(text)[: _LONGEST_CELL - 1]
    # XlsxWriter would take a string of this form for rich-text markup of its own making.
    sheet.write_string(
        row, column, text + " " * (text.startswith("<r>") and text.endswith("</r>")), style
    )


def write_excel(document: Document) -> bytes:
    file = io.BytesIO()
    with workbook(file) as book:
        writer = _Writer(book, document.display)
        for number, item in enumerate(document.items, 1):
            writer.item(item, f"{number} " * (len(document.items) > 1) + words(item.heading))
        if document.title:
            writer.start(words(msg("Methods")))
            writer.line(document.title, bold=True, font_size=13)
        writer.paragraph(document.methods)
        for passage in document.passages:
            writer.paragraph([passage.text])
    return file.getvalue()


class _Writer:
    def __init__(self, book: Any, display: Display) -> None:
        self.book, self.display = book, display
        self.style = cache(lambda **properties: book.add_format(properties))
        self.sheet: Any = None
        self.row = 0
        self.widths: dict[int, int] = {}

    def start(self, name: str) -> None:
        name = re.sub(r"[\[\]:*?/\\']", " ", writable(name)).strip()
        # Excel counts a name's length in UTF-16, where an emoji is two.
        name = name.encode("utf-16-le")[:52].decode("utf-16-le", "ignore").strip()
        name = name or words(msg("Result"))
        taken = {sheet.name.lower() for sheet in self.book.worksheets()}
        self.sheet = self.book.add_worksheet(
            f"{name} {len(taken) + 1}" if name.lower() in taken | {"history"} else name
        )
        self.sheet.hide_gridlines(2)
        self.sheet.set_column(0, 20, 14)
        self.row, self.widths = 0, {}

    def line(self, text: Text, **style: Any) -> None:
        write_string(self.sheet, self.row, 0, self.display.text(text), self.style(**style))
        self.row += 1

    def paragraph(self, sentences: Iterable[Text]) -> None:
        self.row += 1
        for sentence in sentences:
            self.line(sentence)

    def item(self, item: Item, name: str) -> None:
        findings = item.findings
        self.start(name)
        self.line(item.heading, bold=True, font_size=13)
        for sentence in findings.reading:
            self.line(self.display.text(sentence))
        for table in findings.tables:
            self.row += 1
            self.table(table, findings.level, name)
        self.row += 1
        for note in findings.notes:
            self.line(note)
        self.line(msg("Command"), bold=True)
        for line in findings.command.splitlines():
            self.line(line, font_name="Consolas")

    def table(self, table: Table, level: float, sheet_name: str) -> None:
        self.line(table.title, bold=True)
        for at, name in enumerate(table.columns):
            align = "left" if table.kinds[name] is Kind.TEXT else "right"
            self.text(
                at, heading(table, name, level), self.style(bold=True, top=1, bottom=1, align=align)
            )
        first_summary = len(table) - table.summary_rows
        for position, (row, of_row) in enumerate(cells(table)):
            self.row += 1
            if self.row > _LAST_ROW:
                self.start(sheet_name)
            shared = {
                "bold": position >= first_summary,
                "bottom": int(position == len(table) - 1),
            }
            for at, (name, value) in enumerate(row.items()):
                if isinstance(value, str | Message):
                    self.text(at, value, self.style(**shared, indent=int(at > 0)))
                elif math.isfinite(value):
                    kind = kind_of(table, name, of_row)
                    shown = self.number_format(value, kind, width_in(row, name))
                    self.sheet.write_number(
                        self.row, at, value, self.style(**shared, num_format=shown)
                    )
                else:
                    self.text(
                        at,
                        "" if math.isnan(value) else str(value),
                        self.style(**shared, align="right"),
                    )
        self.row += 1

    def text(self, column: int, text: Text, style: Any) -> None:
        text = self.display.text(text)
        write_string(self.sheet, self.row, column, text, style)
        if (width := min(len(text) + 3, 70)) > self.widths.get(column, 14):
            self.widths[column] = width
            self.sheet.set_column(column, column, width)

    def number_format(self, value: float, kind: Kind, width: float) -> str:
        """Rates stay per one unit of time here, so that every cell is the Result's own number."""
        if kind is Kind.PERCENT:
            return "0." + "0" * max(self.display.decimals(value, Kind.PROPORTION) - 2, 1) + "%"
        decimals = self.display.decimals(value, kind) + (kind is Kind.RATE)
        places = int(max(decimals, min(decimals_to_part(width), 15)))
        fixed = "#,##0" + ("." + "0" * places) * bool(places)
        if kind is Kind.P:
            smallest = f"{10**-decimals:.{decimals}f}"
            return f'[<{smallest}]"<{smallest}";{fixed}'
        return "0.00E+00" if decimals > 9 or (decimals and abs(value) >= 1e9) else fixed
