"""A table in Word's own XML, as python-docx takes minutes to fill thousands of rows."""

import math
from itertools import islice, pairwise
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

    def row(texts: list[str], role: str, border: str = "", *, keep: bool = True) -> str:
        cells = (
            _cell(
                text,
                own,
                size,
                role,
                border,
                keep=keep,
                side="right" if is_number else "left",
                indent=indent + _INDENT * (role == "level" and not at),
            )
            for at, (text, own, is_number, indent) in enumerate(
                zip(texts, widths, grid.is_number, indents, strict=True)
            )
        )
        return _row("".join(cells), is_header=role == "header")

    left = iter(widths)
    spans = "".join(
        _cell(
            text,
            sum(islice(left, span)),
            size,
            "header",
            _rule("bottom", 2) * bool(text),
            side="center",
            span=span,
        )
        for text, span in grid.spans
    )
    head = _row(spans, is_header=True) * bool(spans) + row(
        grid.headings, "header", _rule("bottom", 4)
    )
    body = (
        row(
            texts,
            grid.role(at),
            _rule("top", 2) * (at > 0 and grid.role(at) == "summary" != grid.role(at - 1)),
            keep=at < min(len(grid.rows) - (not grid.footnotes), 20),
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
        f"{head}{''.join(body)}</w:tbl>"
    )


def _row(cells: str, *, is_header: bool) -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_header}</w:trPr>{cells}</w:tr>"


def _cell(
    text: str,
    width: int,
    size: int,
    role: str,
    border: str,
    *,
    side: str,
    keep: bool = True,
    indent: int = 0,
    span: int = 1,
) -> str:
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>'
        + f'<w:gridSpan w:val="{span}"/>' * (span > 1)
        + f"<w:tcBorders>{border}</w:tcBorders>" * bool(border)
        + '<w:vAlign w:val="bottom"/>' * (role == "header")
        + f"</w:tcPr><w:p><w:pPr>{'<w:keepNext/>' * keep}"
        f'<w:spacing w:before="30" w:after="30"/><w:ind w:left="{indent}"/>'
        f'<w:jc w:val="{side}"/></w:pPr>'
        f'<w:r><w:rPr>{"<w:b/>" * (role in ("header", "group"))}<w:sz w:val="{size}"/></w:rPr>'
        f'<w:t xml:space="preserve">{escape(writable(text))}</w:t></w:r></w:p></w:tc>'
    )


def _rule(side: str, eighths: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="000000"/>'
