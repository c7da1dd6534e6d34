"""Word: real tables in journal style, with horizontal rules only."""

import html
import io
import re
from collections import deque
from collections.abc import Iterator
from itertools import count
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.oxml import parse_xml
from docx.shared import Mm, Pt, RGBColor

from epicore.errors import InputError
from epicore.export.document import PROGRAM, Document, Item
from epicore.export.layout import lay_out, writable
from epicore.export.word_table import table_xml, type_size
from epicore.figures.images import render

_FONT = "Arial"
_FIGURE_MM = 150
_PAGE_MM, _MARGIN_MM = (210, 297), 22
_CAPTION_MM = 25
_TWIPS_PER_MM = 56.7
# Word itself cannot open much longer tables.
_MOST_ROWS = 30_000
# In half points. A table that would need smaller type turns its page sideways.
_SMALLEST_UPRIGHT_TYPE = 16
_NO_FIGURES = (
    "The figures were left out, because Chrome or Chromium, which draws them, was not available."
)


def write_word(document: Document) -> bytes:
    file = _blank(document.title or document.items[0].heading)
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
    for item, its_figures in zip(document.items, figures, strict=True):
        _add_item(file, item, document, tables)
        if its_figures and not pictures:
            _add_small(file, _NO_FIGURES)
        for _ in its_figures if pictures else ():
            _turn(file, sideways=False)
            _add_picture(file, pictures.popleft(), f"Figure {next(drawn)}. {next(captions)}")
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


def _blank(title: str) -> Any:
    file = docx.Document()
    file.core_properties.title, file.core_properties.author = writable(title)[:255], ""
    file.core_properties.comments = PROGRAM
    page = file.sections[0]
    page.page_width, page.page_height = map(Mm, _PAGE_MM)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
    for name, size in (("Normal", 10), ("Title", 20), ("Heading 1", 13), ("Caption", 9.5)):
        style: Any = file.styles[name]
        # The template's headings name a font of its theme, which would win over ours.
        style.element.get_or_add_rPr().get_or_add_rFonts().attrib.clear()
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
        style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(5), 1.05
    file.styles["Caption"].paragraph_format.space_before = Pt(10)
    return file


def _turn(file: Any, *, sideways: bool) -> None:
    """Starts a new section, if the page lies the other way and has more than a title on it."""
    orientation = WD_ORIENT.LANDSCAPE if sideways else WD_ORIENT.PORTRAIT
    if file.sections[-1].orientation != orientation:
        page = file.add_section() if file.tables else file.sections[-1]
        page.orientation = orientation
        page.page_width, page.page_height = page.page_height, page.page_width


def _text_width(*, sideways: bool) -> float:
    return (_PAGE_MM[sideways] - 2 * _MARGIN_MM) * _TWIPS_PER_MM


def _add_item(file: Any, item: Item, document: Document, numbers: Iterator[int]) -> None:
    findings = item.findings
    grids = [
        lay_out(table, document.display, findings.level, most_rows=_MOST_ROWS)
        for table in findings.tables
    ]
    upright = _text_width(sideways=False)
    sideways = any(type_size(grid, upright) < _SMALLEST_UPRIGHT_TYPE for grid in grids)
    _turn(file, sideways=sideways)
    width = _text_width(sideways=sideways)
    file.add_heading(writable(item.heading), 1)
    reading = file.add_paragraph(
        writable(" ".join(map(document.display.sentence, findings.reading)))
    )
    reading.paragraph_format.keep_with_next = True
    for grid in grids:
        caption = file.add_paragraph(writable(f"Table {next(numbers)}. {grid.title}"), "Caption")
        caption.paragraph_format.keep_with_next = True
        caption._p.addnext(parse_xml(table_xml(grid, width)))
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
        paragraph.paragraph_format.space_before = Pt(4)
        paragraph.paragraph_format.space_after = Pt(0)


def _add_picture(file: Any, png: bytes, caption: str) -> None:
    paragraph = file.add_paragraph()
    paragraph.paragraph_format.keep_with_next = True
    paragraph.paragraph_format.space_before = Pt(12)
    picture = paragraph.add_run().add_picture(io.BytesIO(png), width=Mm(_FIGURE_MM))
    shrink = min(1, Mm(_PAGE_MM[1] - 2 * _MARGIN_MM - _CAPTION_MM) / picture.height)
    picture.width, picture.height = int(picture.width * shrink), int(picture.height * shrink)
    picture._inline.docPr.set("descr", writable(caption))
    file.add_paragraph(writable(caption), "Caption")
