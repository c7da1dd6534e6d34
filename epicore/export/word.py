"""Word: real tables in journal style, with horizontal rules only."""

import io
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial
from itertools import count, islice
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from epicore.errors import InputError
from epicore.export.document import PROGRAM, Document, Item, Passage, is_numbered, take_title
from epicore.export.layout import Grid, lay_out, writable
from epicore.export.paper import lay_out_paper
from epicore.export.wide_tables import fitted
from epicore.export.word_table import table_xml, type_size
from epicore.figures.images import render
from epicore.messages import Text, in_form_words, msg, words
from epicore.presentation.rounding import Display

_FONT = "Arial"
_FIGURE_MM = 150
_PAGE_MM, _MARGIN_MM = (210, 297), 22
_CAPTION_MM = 25
_TWIPS_PER_MM = 56.7
# Word itself cannot open much longer tables.
_MOST_ROWS = 30_000
# In half points. A table that would need smaller type turns its page sideways.
_SMALLEST_UPRIGHT_TYPE = 16
_NO_FIGURES = msg(
    "The figures were left out, because Chrome or Chromium, which draws them, was not available."
)


def write_word(document: Document) -> bytes:
    """A report has its methods before its results, and a single result has them after."""
    display, items = document.display, document.items
    file = _blank(display.text(document.title or items[0].table_title))
    figures = [item.figures(display, None if display.appendix else 1) for item in items]
    pictures = _pictures(figures)
    tables, drawn = count(1), count(1)
    if document.title:
        file.add_heading(writable(words(document.title)), 0)
        _add_passages(file, document.passages_before(0))
        _add_methods(file, document)
        if flow := document.flow:
            _add_paper(file, flow, display, tables)
        file.add_heading(words(msg("Results")), 1)
    for at, (item, own, its_pictures) in enumerate(zip(items, figures, pictures, strict=True)):
        _add_paper(file, document.as_printed(item), display, tables)
        if own and not its_pictures:
            _add_small(file, _NO_FIGURES)
        for png, caption in its_pictures[:1]:
            _add_picture(file, png, str(next(drawn)), caption)
        _add_passages(file, document.passages_before(at + 1))
    if not document.title:
        _add_methods(file, document)
    if display.appendix:
        file.add_heading(words(msg("Appendix")), 1).paragraph_format.page_break_before = True
        _turn(file, sideways=False)
        tables, drawn = count(1), count(1)
        for item, its_pictures in zip(items, pictures, strict=True):
            _add_details(file, item, display, tables)
            for png, caption in its_pictures[1:]:
                _add_picture(file, png, f"A{next(drawn)}", caption)
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def _add_methods(file: Any, document: Document) -> None:
    _turn(file, sideways=False)
    file.add_heading(words(msg("Methods")), 1)
    file.add_paragraph(writable(document.display.paragraph(document.methods)))


def _add_passages(file: Any, passages: list[Passage]) -> None:
    for passage in passages:
        _turn(file, sideways=False)
        for text in filter(str.strip, passage.text.splitlines()):
            file.add_paragraph(
                writable(text), "Heading 1" if passage.is_heading else "Normal"
            ).paragraph_format.space_before = Pt(12 if passage.is_heading else 6)


def _pictures(figures: list[list[Any]]) -> list[list[tuple[bytes, str]]]:
    """Each figure as a PNG with its caption. None at all if they cannot be drawn."""
    every = [figure for own in figures for figure in own]
    captions = [take_title(figure) for figure in every]
    try:
        drawn = iter(zip(render(every, "png", _FIGURE_MM) if every else [], captions, strict=True))
    except InputError:
        return [[] for _ in figures]
    return [list(islice(drawn, len(own))) for own in figures]


def _blank(title: str) -> Any:
    file = docx.Document()
    file.core_properties.title, file.core_properties.author = writable(title)[:255], ""
    file.core_properties.comments = PROGRAM
    # The template is of 2013, and asks Word to behave as the version of 2010 did.
    file.core_properties.created = file.core_properties.modified = datetime.now(UTC)
    file.core_properties.last_modified_by = ""
    for setting in file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    page = file.sections[0]
    page.page_width, page.page_height = map(Mm, _PAGE_MM)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
    for name, size in (
        ("Normal", 10),
        ("Title", 20),
        ("Heading 1", 13),
        ("Heading 2", 11),
        ("Caption", 9.5),
    ):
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


def _turn_to_fit(file: Any, grids: list[Grid]) -> tuple[list[list[Grid]], float]:
    """Each table in parts that fit the page, and the width of its text."""

    def fits(grid: Grid, *, sideways: bool) -> bool:
        return type_size(grid, _text_width(sideways=sideways)) >= _SMALLEST_UPRIGHT_TYPE

    parts = [fitted(grid, partial(fits, sideways=True)) for grid in grids]
    sideways = not all(fits(part, sideways=False) for each in parts for part in each)
    _turn(file, sideways=sideways)
    return parts, _text_width(sideways=sideways)


def _add_paper(file: Any, item: Item, display: Display, numbers: Iterator[int]) -> None:
    grid = lay_out_paper(item, display)
    parts, width = _turn_to_fit(file, [grid] * item.shows_table)
    if item.findings.reading:
        reading = file.add_paragraph(writable(display.paragraph(item.findings.reading)))
        reading.paragraph_format.keep_with_next, reading.paragraph_format.space_before = (
            True,
            Pt(14),
        )
    for own in parts:
        number = next(numbers)
        _add_table(file, own, "" if is_numbered(item) else str(number), width)
    warnings = (display.text(in_form_words(each, {})) for each in item.findings.warnings)
    _add_small(
        file,
        " ".join(note for note in warnings if not item.shows_table or note not in grid.footnotes),
    )


def _add_details(file: Any, item: Item, display: Display, numbers: Iterator[int]) -> None:
    findings = item.findings
    grids = [
        lay_out(each, display, findings.level, most_rows=_MOST_ROWS) for each in findings.tables
    ]
    parts, width = _turn_to_fit(file, grids)
    file.add_heading(writable(display.text(item.table_title)), 2)
    for own in parts:
        _add_table(file, own, f"A{next(numbers)}", width)
    for note in findings.notes:
        _add_small(file, display.text(note))
    _add_small(
        file, msg("Command ({program}): {command}", program=PROGRAM, command=findings.command)
    )


def _add_table(file: Any, parts: list[Grid], number: str, width: float) -> None:
    for at, grid in enumerate(parts):
        title = (
            msg("Table {number}. {title}", number=number, title=grid.title)
            if number
            else grid.title
        )
        caption = file.add_paragraph(
            writable(words(msg("{title} (continued)", title=title) if at else title)), "Caption"
        )
        caption.paragraph_format.keep_with_next = True
        caption._p.addnext(parse_xml(table_xml(grid, width)))
        _add_small(file, " ".join(filter(None, [grid.cut, *grid.footnotes])))


def _add_small(file: Any, text: Text) -> None:
    if text:
        paragraph = file.add_paragraph()
        paragraph.add_run(writable(words(text))).font.size = Pt(8.5)
        paragraph.paragraph_format.space_before = Pt(4)
        paragraph.paragraph_format.space_after = Pt(0)


def _add_picture(file: Any, png: bytes, number: str, title: str) -> None:
    caption = words(msg("Figure {number}. {title}", number=number, title=title))
    _turn(file, sideways=False)
    paragraph = file.add_paragraph()
    paragraph.paragraph_format.keep_with_next = True
    paragraph.paragraph_format.space_before = Pt(12)
    picture = paragraph.add_run().add_picture(io.BytesIO(png), width=Mm(_FIGURE_MM))
    shrink = min(1, Mm(_PAGE_MM[1] - 2 * _MARGIN_MM - _CAPTION_MM) / picture.height)
    picture.width, picture.height = int(picture.width * shrink), int(picture.height * shrink)
    picture._inline.docPr.set("descr", writable(caption))
    file.add_paragraph(writable(caption), "Caption")
