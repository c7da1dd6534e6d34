"""Word: real tables in journal style, with horizontal rules only."""

import html
import io
import math
import re
from collections import deque
from collections.abc import Iterator
from itertools import count
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.enum.section import WD_ORIENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from epicore.errors import InputError
from epicore.export.document import PROGRAM, Document, Item
from epicore.export.layout import Grid, lay_out, writable
from epicore.figures.images import render

_FONT = "Calibri"
_FIGURE_MM = 150
_TALLEST_MM = 220
_TWIPS_PER_MM = 56.7
# Word itself cannot open much longer tables.
_MOST_ROWS = 30_000
_MOST_PORTRAIT_COLUMNS = 7


def write_word(document: Document) -> bytes:
    grids = [
        [
            lay_out(table, document.display, item.findings.level, most_rows=_MOST_ROWS)
            for table in item.findings.tables
        ]
        for item in document.items
    ]
    is_wide = any(len(grid.headings) > _MOST_PORTRAIT_COLUMNS for own in grids for grid in own)
    file = _blank(document.title or document.items[0].heading, landscape=is_wide)
    figures = [item.figures(document.display) for item in document.items]
    every = [figure for own in figures for figure in own]
    captions = iter([_take_title(figure) for figure in every])
    try:
        pictures = deque(render(every, "png", _FIGURE_MM) if every else [])
    except InputError:
        pictures = deque()
    if document.title:
        file.add_heading(writable(document.title), 0)
    tables, drawn = count(1), count(1)
    for item, own, its_figures in zip(document.items, grids, figures, strict=True):
        _add_item(file, item, own, document, tables)
        if its_figures and not pictures:
            _add_small(
                file,
                "The figures were left out, because Chrome or Chromium, which draws them, was not "
                "available.",
            )
        for _ in its_figures if pictures else ():
            _add_picture(
                file,
                pictures.popleft(),
                f"Figure {next(drawn)}. {next(captions)}",
                130 if is_wide else _TALLEST_MM,
            )
    if document.title:
        file.add_heading("Methods", 1)
        file.add_paragraph(writable(document.methods))
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def _take_title(figure: Any) -> str:
    """In a paper, a figure's title goes in its caption."""
    title = html.unescape(
        re.sub(
            "<[^>]*>",
            "",
            figure.layout.title.text.replace("<br><span", ". <span").replace("<br>", " "),
        )
    )
    figure.update_layout(
        title_text="", height=figure.layout.height - figure.layout.margin.t + 12, margin_t=12
    )
    return title


def _blank(title: str, *, landscape: bool) -> Any:
    file = docx.Document()
    file.core_properties.title, file.core_properties.author = writable(title)[:255], ""
    file.core_properties.comments = PROGRAM
    page = file.sections[0]
    page.page_width, page.page_height = (Mm(297), Mm(210)) if landscape else (Mm(210), Mm(297))
    page.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(22)
    for name, size in (("Normal", 10.5), ("Title", 20), ("Heading 1", 13), ("Caption", 10)):
        style = file.styles[name]
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
        style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(5), 1.05
    file.styles["Caption"].paragraph_format.space_before = Pt(10)
    return file


def _add_item(
    file: Any, item: Item, grids: list[Grid], document: Document, numbers: Iterator[int]
) -> None:
    findings = item.findings
    file.add_heading(writable(item.heading), 1)
    file.add_paragraph(writable(" ".join(map(document.display.sentence, findings.reading))))
    page = file.sections[0]
    width = (page.page_width - page.left_margin - page.right_margin) / Mm(1) * _TWIPS_PER_MM
    for grid in grids:
        caption = file.add_paragraph(writable(f"Table {next(numbers)}. {grid.title}"), "Caption")
        caption.paragraph_format.keep_with_next = True
        caption._p.addnext(parse_xml(_table_xml(grid, width)))
        if grid.cut:
            _add_small(file, grid.cut)
    has_limits = any("CI)" in heading for grid in grids for heading in grid.headings)
    _add_small(file, " ".join([*["CI, confidence interval."] * has_limits, *findings.methods]))
    _add_small(file, " ".join(findings.notes))
    _add_small(file, f"Command ({PROGRAM}): {findings.command}")


def _add_small(file: Any, text: str) -> None:
    if text:
        paragraph = file.add_paragraph()
        paragraph.add_run(writable(text)).font.size = Pt(8.5)
        paragraph.paragraph_format.space_before, paragraph.paragraph_format.space_after = (
            Pt(4),
            Pt(0),
        )


def _add_picture(file: Any, png: bytes, caption: str, tallest_mm: float) -> None:
    paragraph = file.add_paragraph()
    paragraph.paragraph_format.keep_with_next, paragraph.paragraph_format.space_before = (
        True,
        Pt(12),
    )
    picture = paragraph.add_run().add_picture(io.BytesIO(png), width=Mm(_FIGURE_MM))
    shrink = min(1, Mm(tallest_mm) / picture.height)
    picture.width, picture.height = int(picture.width * shrink), int(picture.height * shrink)
    picture._inline.docPr.set("descr", writable(caption))
    file.add_paragraph(writable(caption), "Caption")


def _table_xml(grid: Grid, width: float) -> str:
    """Written as XML, as python-docx takes minutes to fill a table of thousands of rows."""
    needs = [
        min(
            max(
                *(len(row[at]) for row in grid.rows),
                *map(len, heading.split()),
                math.ceil(len(heading) / 2),
                3,
            ),
            36,
        )
        + 2
        for at, heading in enumerate(grid.headings)
    ]
    widths = [round(width * need / sum(needs)) for need in needs]
    first_summary = len(grid.rows) - grid.summary_rows

    def rule(side: str, size: int) -> str:
        return f'<w:{side} w:val="single" w:sz="{size}" w:space="0" w:color="000000"/>'

    def row(
        texts: list[str],
        *,
        bold: bool,
        border: str = "",
        is_header: bool = False,
        keep: bool = True,
    ) -> str:
        cells = (
            f'<w:tc><w:tcPr><w:tcW w:w="{size}" w:type="dxa"/>'
            + f"<w:tcBorders>{border}</w:tcBorders>" * bool(border)
            + '<w:vAlign w:val="bottom"/>' * is_header
            + f"</w:tcPr><w:p><w:pPr>{'<w:keepNext/>' * keep}"
            '<w:spacing w:before="30" w:after="30"/>'
            f'<w:jc w:val="{"right" if is_number else "left"}"/></w:pPr>'
            f'<w:r><w:rPr>{"<w:b/>" * bold}<w:sz w:val="19"/></w:rPr>'
            f'<w:t xml:space="preserve">{escape(writable(text))}</w:t></w:r></w:p></w:tc>'
            for text, size, is_number in zip(texts, widths, grid.is_number, strict=True)
        )
        repeated = "<w:tblHeader/>" * is_header
        return f"<w:tr><w:trPr><w:cantSplit/>{repeated}</w:trPr>{''.join(cells)}</w:tr>"

    body = (
        row(
            texts,
            bold=False,
            border=rule("top", 2) * (0 < at == first_summary),
            keep=at < min(len(grid.rows) - 1, 20),
        )
        for at, texts in enumerate(grid.rows)
    )
    columns = "".join(f'<w:gridCol w:w="{size}"/>' for size in widths)
    return (
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f"<w:tblBorders>{rule('top', 8)}{rule('bottom', 8)}</w:tblBorders>"
        '<w:tblLayout w:type="fixed"/>'
        f"</w:tblPr><w:tblGrid>{columns}</w:tblGrid>"
        f"{row(grid.headings, bold=True, border=rule('bottom', 4), is_header=True)}"
        f"{''.join(body)}</w:tbl>"
    )
