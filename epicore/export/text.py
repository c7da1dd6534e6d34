"""Plain text, laid out as Stata's output is and with as many digits."""

import textwrap

from epicore.export.document import Document
from epicore.export.layout import Grid, lay_out, writable
from epicore.messages import Text, msg, words
from epicore.presentation.findings import Findings
from epicore.presentation.rounding import Display, StataDisplay

_WIDTH = 88


def to_text(findings: Findings, *, title: Text = "", most_rows: int | None = None) -> str:
    grids = (
        lay_out(table, StataDisplay(), findings.level, most_rows=most_rows, joined=False)
        for table in findings.tables
    )
    display = Display(rate_unit=1)
    notes = [
        textwrap.fill(display.text(msg("Note: {note}", note=note)), _WIDTH, subsequent_indent="  ")
        for note in findings.notes
    ]
    parts = [
        f". {findings.command}",
        display.text(title or findings.title),
        *map(_table, grids),
        textwrap.fill(display.paragraph(findings.reading), _WIDTH),
        "\n".join(notes),
    ]
    return writable("\n\n".join(filter(None, parts)))


def write_text(document: Document) -> bytes:
    parts = [each.text for each in document.passages_before(0)]
    for at, item in enumerate(document.items, 1):
        parts += [
            to_text(item.findings, title=item.title),
            *(each.text for each in document.passages_before(at)),
        ]
    if document.title:
        methods = textwrap.fill(Display().paragraph(document.methods), _WIDTH)
        parts = [words(document.title), *parts, words(msg("Methods")) + "\n\n" + methods]
    return (writable("\n\n\n".join(parts)) + "\n").encode()


def _table(grid: Grid) -> str:
    widths = [max(map(len, column)) for column in zip(grid.headings, *grid.rows, strict=True)]

    def line(row: list[str]) -> str:
        first, *rest = (
            cell.rjust(width) if is_number or not at else cell.ljust(width)
            for at, (cell, width, is_number) in enumerate(
                zip(row, widths, grid.is_number, strict=True)
            )
        )
        return f"{first} | {'   '.join(rest)}".rstrip()

    rule = "-" * (widths[0] + 1) + "+" + "-" * (sum(widths[1:]) + 3 * len(widths) - 5)
    lines = list(map(line, grid.rows))
    if 0 < grid.summary_rows < len(lines):
        lines.insert(-grid.summary_rows, rule)
    return "\n".join(filter(None, [grid.title, line(grid.headings), rule, *lines, grid.cut]))
