"""A result's paper table as rows of text, with the user's own title and labels."""

import math
from dataclasses import replace

from epicore.export.document import Item
from epicore.export.earlier_labels import relabelled
from epicore.export.layout import Grid, lay_out
from epicore.messages import Text, english, msg
from epicore.presentation.findings import Kind, Quantity
from epicore.presentation.paper import MOST_LINES, Cell, PaperTable, Share, WithLimits
from epicore.presentation.rounding import Display, with_level


def lay_out_paper(item: Item, display: Display) -> Grid:
    """A result with no paper table of its own shows its main table."""
    findings, paper = item.findings, item.findings.paper
    if paper is None:
        main = next((t for t in findings.tables if t.name == "estimates"), findings.tables[0])
        grid = lay_out(main, display, findings.level, most_rows=MOST_LINES)
        footnotes = list(map(display.text, findings.methods))
        return replace(grid, title=display.text(item.table_title), footnotes=footnotes)

    labels = (
        relabelled(item.labels, [english(text) for text in editable_labels(paper)])
        if item.labels
        else {}
    )

    def own(text: Text) -> Text:
        return labels.get(english(text), text)

    columns = [_numbers_under(paper, at) for at in range(len(paper.headings))]
    units = [_shared_kind(column) for column in columns]
    have_limits = [any(isinstance(cell, WithLimits) for cell in column) for column in columns]
    headings = []
    for text, kind, has_limits in zip(paper.headings, units, have_limits, strict=True):
        measure = _with_unit(own(text), kind, display)
        headings.append(with_level(measure, findings.level) if has_limits else measure)
    rows = []
    for line in paper.lines:
        cells = [
            _text(cell, display, has_sign=kind is not Kind.PERCENT)
            for cell, kind in zip(line.cells, units[1:], strict=False)
        ]
        blanks = [""] * (len(headings) - 1 - len(cells))
        rows.append([display.text(own(line.label)), *cells, *blanks])
    # A column with nothing in it, such as p where there is no test, is left out.
    kept = [at for at in range(len(headings)) if not at or any(row[at] for row in rows)]
    legend = [msg("CI, confidence interval.")] * any(have_limits[at] for at in kept)
    return Grid(
        display.text(item.table_title),
        [display.text(headings[at]) for at in kept],
        [bool(at) for at in kept],
        [[row[at] for at in kept] for row in rows],
        0,
        "",
        [line.role for line in paper.lines],
        [display.text(own(paper.spanners[at])) for at in kept] if paper.spanners else [],
        list(map(display.text, (*paper.footnotes, *legend))),
    )


def editable_labels(paper: PaperTable) -> list[Text]:
    texts = [*paper.spanners, *paper.headings, *(line.label for line in paper.lines)]
    return list({english(text): text for text in texts if text}.values())


def _numbers_under(paper: PaperTable, at: int) -> list[Quantity | WithLimits | Share]:
    cells = [line.cells[at - 1] for line in paper.lines if 0 < at <= len(line.cells)]
    return [cell for cell in cells if isinstance(cell, Quantity | WithLimits | Share)]


def _shared_kind(cells: list[Quantity | WithLimits | Share]) -> Kind | None:
    kinds = {None if isinstance(cell, Share) else cell.kind for cell in cells}
    return kinds.pop() if len(kinds) == 1 else None


def _with_unit(heading: Text, kind: Kind | None, display: Display) -> Text:
    if kind is Kind.PERCENT:
        return msg("{heading}, %", heading=heading) if heading else "%"
    return heading if kind is None else display.with_unit(heading, kind)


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
        return display.text(cell)
    return text if has_sign else text.replace("%", "")
