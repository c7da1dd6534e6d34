"""A table in Word's own XML, as python-docx takes minutes to fill thousands of rows."""

import math
from itertools import pairwise
from xml.sax.saxutils import escape

from docx.oxml.ns import nsdecls

from epicore.export.layout import Grid, writable

# Lengths are in twentieths of a point, and type sizes in half points.
_PADDING, _INDENT = 70, 160
_LARGEST_TYPE, _SMALLEST_TYPE = 18, 12
# A generous average for a letter of Arial, for each half point of its size.
_LETTER = 5.8
_LONGEST_LINE = 30


def type_size(grid: Grid, width: float) -> int:
    """The largest at which no number or word has to be broken."""
    return max(
        min(int(_room(grid, width) / _LETTER / sum(_letters(grid))), _LARGEST_TYPE), _SMALLEST_TYPE
    )


def _indents(grid: Grid) -> list[int]:
    """Text is set off from a column of numbers before it."""
    return [0, *(_INDENT * (before and not own) for before, own in pairwise(grid.is_number))]


def _room(grid: Grid, width: float) -> float:
    return width - 2 * _PADDING * len(grid.headings) - sum(_indents(grid))


def _letters(grid: Grid) -> list[int]:
    """What each column needs. A heading may take three lines, and long text may wrap."""
    return [
        max(
            min(max((len(row[at]) for row in grid.rows), default=0), _LONGEST_LINE),
            min(max((len(word) + 1 for word in heading.split()), default=0), _LONGEST_LINE),
            math.ceil(len(heading) / 3),
            2,
        )
        for at, heading in enumerate(grid.headings)
    ]


def table_xml(grid: Grid, width: float) -> str:
    letters, size = _letters(grid), type_size(grid, width)
    room, indents = _room(grid, width), _indents(grid)
    widths = [
        round(room * own / sum(letters)) + 2 * _PADDING + indent
        for own, indent in zip(letters, indents, strict=True)
    ]
    first_summary = len(grid.rows) - grid.summary_rows

    def row(texts: list[str], border: str, *, is_header: bool = False, keep: bool = True) -> str:
        cells = (
            f'<w:tc><w:tcPr><w:tcW w:w="{own}" w:type="dxa"/>'
            + f"<w:tcBorders>{border}</w:tcBorders>" * bool(border)
            + '<w:vAlign w:val="bottom"/>' * is_header
            + f"</w:tcPr><w:p><w:pPr>{'<w:keepNext/>' * keep}"
            f'<w:spacing w:before="30" w:after="30"/><w:ind w:left="{indent}"/>'
            f'<w:jc w:val="{"right" if is_number else "left"}"/></w:pPr>'
            f'<w:r><w:rPr>{"<w:b/>" * is_header}<w:sz w:val="{size}"/></w:rPr>'
            f'<w:t xml:space="preserve">{escape(writable(text))}</w:t></w:r></w:p></w:tc>'
            for text, own, is_number, indent in zip(
                texts, widths, grid.is_number, indents, strict=True
            )
        )
        repeated = "<w:tblHeader/>" * is_header
        return f"<w:tr><w:trPr><w:cantSplit/>{repeated}</w:trPr>{''.join(cells)}</w:tr>"

    body = (
        row(
            texts,
            _rule("top", 2) * (0 < at == first_summary),
            keep=at < min(len(grid.rows) - 1, 20),
        )
        for at, texts in enumerate(grid.rows)
    )
    columns = "".join(f'<w:gridCol w:w="{own}"/>' for own in widths)
    margins = "".join(f'<w:{side} w:w="{_PADDING}" w:type="dxa"/>' for side in ("left", "right"))
    return (
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f"<w:tblBorders>{_rule('top', 8)}{_rule('bottom', 8)}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
        f"</w:tblPr><w:tblGrid>{columns}</w:tblGrid>"
        f"{row(grid.headings, _rule('bottom', 4), is_header=True)}{''.join(body)}</w:tbl>"
    )


def _rule(side: str, eighths: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="000000"/>'
