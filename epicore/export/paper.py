"""A result's paper table as rows of text, with the user's own title and labels."""

import math
from dataclasses import replace

from epicore.data.categories import plain
from epicore.export.document import Item
from epicore.export.layout import Grid, lay_out
from epicore.findings import Kind, Quantity, Sentence
from epicore.findings.paper import MOST_LINES, Cell, PaperTable, Share, WithLimits
from epicore.findings.rounding import Display


def lay_out_paper(item: Item, display: Display) -> Grid:
    """A result with no paper table of its own shows its main table."""
    findings, paper = item.findings, item.findings.paper
    if paper is None:
        main = next((t for t in findings.tables if t.name == "estimates"), findings.tables[0])
        grid = lay_out(main, display, findings.level, most_rows=MOST_LINES)
        return replace(grid, title=item.table_title, footnotes=list(findings.methods))

    def own(text: str) -> str:
        return item.labels.get(text, text)

    headings = [
        own(text) + _heading_end(paper, at, display, findings.level)
        for at, text in enumerate(paper.headings)
    ]
    rows = []
    for line in paper.lines:
        cells = [
            _text(cell, display, has_sign="%" not in heading + line.label)
            for cell, heading in zip(line.cells, paper.headings[1:], strict=False)
        ]
        rows.append([own(line.label), *cells, *[""] * (len(headings) - 1 - len(cells))])
    footnotes = [_prose(note, display) for note in paper.footnotes]
    # A column with nothing in it, such as p where there is no test, is left out.
    kept = [at for at in range(len(headings)) if not at or any(row[at] for row in rows)]
    return Grid(
        item.table_title,
        [headings[at] for at in kept],
        [bool(at) for at in kept],
        [[row[at] for at in kept] for row in rows],
        0,
        "",
        [line.role for line in paper.lines],
        [own(paper.spanners[at]) for at in kept] if paper.spanners else [],
        [*footnotes, *["CI, confidence interval."] * any("CI)" in text for text in headings)],
    )


def editable_labels(paper: PaperTable) -> list[str]:
    texts = [*paper.spanners, *paper.headings, *(line.label for line in paper.lines)]
    return [text for text in dict.fromkeys(texts) if text]


def _heading_end(paper: PaperTable, at: int, display: Display, level: float) -> str:
    cells = [line.cells[at - 1] for line in paper.lines if 0 < at <= len(line.cells)]
    kinds = {cell.kind for cell in cells if isinstance(cell, Quantity | WithLimits)}
    has_limits = any(isinstance(cell, WithLimits) for cell in cells)
    unit = display.unit(Kind.RATE) * (kinds == {Kind.RATE})
    return unit + f" ({plain(level)}% CI)" * has_limits


def _text(cell: Cell, display: Display, *, has_sign: bool) -> str:
    if isinstance(cell, Share):
        part, whole = (display.number(each, Kind.AMOUNT) for each in (cell.part, cell.whole))
        percent = (
            f" ({display.number(cell.part / cell.whole, Kind.PERCENT)[:-1]})" if cell.whole else ""
        )
        return part + f"/{whole}" * cell.shows_whole + percent
    if isinstance(cell, WithLimits):
        text = display.paper_estimate(cell.value, cell.lower, cell.upper, cell.kind)
    elif isinstance(cell, Quantity) and cell.kind is Kind.P:
        text = "" if math.isnan(cell.value) else display.paper_p(cell.value)
    elif isinstance(cell, Quantity):
        text = display.number(cell.value, cell.kind, cell.width)
    else:
        return _prose(cell, display)
    return text if has_sign else text.replace("%", "")


def _prose(words: str | Sentence, display: Display) -> str:
    if isinstance(words, str):
        return words
    parts = (
        display.paper_p(part.value) if isinstance(part, Quantity) and part.kind is Kind.P else part
        for part in words
    )
    return display.sentence(tuple(parts)).replace("= <", "< ")
