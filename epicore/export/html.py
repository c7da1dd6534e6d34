"""HTML: the pieces that a notebook and the dashboard show, and a page that stands alone."""

from collections.abc import Iterable
from html import escape
from typing import Any

from epicore.export.document import Document, Item
from epicore.export.layout import Grid, lay_out, writable
from epicore.export.paper import lay_out_paper
from epicore.figures import PLOTLY_CONFIG
from epicore.messages import Text, current_language, msg, words
from epicore.presentation.findings import Findings
from epicore.presentation.rounding import Display

# Colours follow the text's own, so that the tables suit a light or a dark page.
_UNTITLED = msg("Table")
TABLE_CSS = """
.epi-scroll { overflow-x: auto; margin: 0 0 1rem }
.epi-table { border-collapse: collapse; font-size: .9rem; line-height: 1.3; min-width: 60%;
  font-variant-numeric: tabular-nums; border-bottom: 1.5px solid }
.epi-table caption { caption-side: top; text-align: left; font-weight: 600;
  padding: 0 0 .3rem; color: inherit }
.epi-table th, .epi-table td { padding: .25rem .55rem; text-align: left; vertical-align: top;
  border: 0 }
.epi-table thead { border-top: 1.5px solid; border-bottom: 1px solid }
.epi-table thead th { font-weight: 600; vertical-align: bottom }
.epi-table thead .span { text-align: center; border-bottom: 1px solid rgba(128, 128, 128, .6) }
.epi-table .level > th { padding-left: 1.4rem }
.epi-table .group > th { font-weight: 600 }
.epi-paper { margin-bottom: .2rem }
.epi-footnotes { margin-bottom: .6rem }
.epi-caution { margin: .4rem 0; padding: .3rem .7rem; border-left: 4px solid #e69f00;
  background: rgba(230, 159, 0, .14); font-size: .9rem; overflow-wrap: anywhere }
.epi-table tbody th { font-weight: 400 }
.epi-table .number { text-align: right }
.epi-table td.number { white-space: nowrap }
.epi-table .summary > * { font-weight: 600 }
.epi-table tr:not(.summary) + .summary > * { border-top: 1px solid rgba(128, 128, 128, .6) }
.epi-small { font-size: .85rem; opacity: .85; overflow-wrap: anywhere }
.epi-label { font-size: .95rem; overflow-wrap: anywhere }
.epi-value { font-size: 2.1rem; font-weight: 700; line-height: 1.2; margin-right: .6rem }
.epi-limits { font-size: 1.15rem; white-space: nowrap }
"""
_PAGE_CSS = """
body { font: 15px/1.45 Calibri, Carlito, Arial, sans-serif; color: #111; background: #fff;
  max-width: 52rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.2rem; break-after: avoid }
pre { white-space: pre-wrap; font-size: .8rem; background: #f4f5f7; padding: .5rem }
figure { margin: 1rem 0; break-inside: avoid; overflow-x: auto }
tr, .epi-scroll { break-inside: avoid }
.epi-label, .epi-headline { break-after: avoid }
@media print { body { margin: 0; max-width: none; font-size: 11pt }
  .modebar { display: none !important }
  .epi-scroll, figure { overflow: visible } .epi-table { font-size: 9pt }
  .epi-table :is(td, th) { padding: 2pt 4pt } }
"""
_USUAL = Display()
# The page can load nothing from anywhere.
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'; "
    "img-src data: blob:"
)


def grid_html(grid: Grid, kind: str = "") -> str:
    kinds = [' class="number"' * is_number for is_number in grid.is_number]
    head = "".join(
        f'<th scope="col"{own}>{escape(text)}</th>' if text else "<td></td>"
        for text, own in zip(grid.headings, kinds, strict=True)
    )
    above = "".join(
        f'<th scope="colgroup" colspan="{width}" class="span">{escape(text)}</th>'
        if text
        else "<td></td>"
        for text, width in grid.spans
    )
    body = []
    for at, row in enumerate(grid.rows):
        cells = [f"<td{own}>{escape(text)}</td>" for text, own in zip(row, kinds, strict=True)]
        if not grid.is_number[0]:
            cells[0] = f'<th scope="row">{escape(row[0])}</th>'
        body.append(f'<tr class="{grid.role(at)}">{"".join(cells)}</tr>')
    below = " ".join(filter(None, [grid.cut, *grid.footnotes]))
    return (
        f'<div class="epi-scroll {kind}" tabindex="0" role="group" '
        f'aria-label="{escape(grid.title or words(_UNTITLED))}">'
        f'<table class="epi-table"><caption>{escape(grid.title)}</caption>'
        f"<thead>{f'<tr>{above}</tr>' * bool(above)}<tr>{head}</tr></thead>"
        f"<tbody>{''.join(body)}</tbody></table></div>"
        + f'<div class="epi-small epi-footnotes">{escape(below)}</div>'
        * bool(below)
    )


def warnings_html(warnings: Iterable[Text], display: Display = _USUAL) -> str:
    text = display.paragraph(warnings)
    return f'<div class="epi-caution" role="status">{escape(text)}</div>' * bool(text)


def paper_html(item: Item, display: Display) -> str:
    """The answer, the warnings and the paper table."""
    return (
        f'<div class="epi-summary">{summary_html(item.findings, display)}</div>'
        + warnings_html(item.findings.warnings, display)
        + grid_html(lay_out_paper(item, display), "epi-paper") * item.shows_table
    )


def summary_html(findings: Findings, display: Display) -> str:
    """The headline, and the sentences that read it."""
    reading = f"<p>{escape(display.paragraph(findings.reading))}</p>"
    if findings.headline is None:
        return reading
    label, value, limits = map(escape, display.headline(findings.headline, findings.level))
    return (
        f'<div class="epi-label">{label}</div><div class="epi-headline">'
        f'<span class="epi-value">{value}</span> <span class="epi-limits">{limits}</span>'
        f"</div>{reading}"
    )


def notes_html(notes: Iterable[Text], display: Display = _USUAL) -> str:
    items = "".join(f"<li>{escape(display.text(note))}</li>" for note in notes)
    return f'<ul class="epi-small epi-notes">{items}</ul>' * bool(items)


def details_html(findings: Findings, display: Display, most_rows: int | None = None) -> str:
    grids = (
        lay_out(table, display, findings.level, most_rows=most_rows) for table in findings.tables
    )
    return "".join(map(grid_html, grids)) + notes_html(findings.notes, display)


def findings_html(findings: Findings, display: Display, most_rows: int | None = None) -> str:
    return paper_html(Item(findings), display) + details_html(findings, display, most_rows)


def clipboard(grids: Iterable[Grid]) -> tuple[str, str]:
    """Tables as HTML that pastes into Word or Excel, and as lines of tab-separated cells."""
    tables, texts = [], []
    for grid in grids:
        title = _pasted(grid.title, is_number=False)
        above = [f"{text}, " * bool(text) for text in grid.spanners or [""] * len(grid.headings)]
        headings = (over + text for over, text in zip(above, grid.headings, strict=True))
        rows = [[_pasted(text, is_number=False) for text in headings]]
        rows += [list(map(_pasted, row, grid.is_number)) for row in grid.rows]
        body = "".join(_pasted_row(grid, at, row) for at, row in enumerate(rows))
        below = _pasted(" ".join(filter(None, [grid.cut, *grid.footnotes])), is_number=False)
        tables.append(
            f"<p><b>{escape(title)}</b></p>"
            f'<table style="border-collapse:collapse">{body}</table>'
            + f"<p>{escape(below)}</p>"
            * bool(below)
        )
        texts.append("\n".join([title, *map("\t".join, rows), below]).rstrip("\n"))
    return "".join(tables), "\n\n".join(texts)


def _pasted_row(grid: Grid, at: int, row: list[str]) -> str:
    """Row 0 holds the headings."""
    shared = ["padding:2px 8px"]
    shared += ["border-top:1px solid #000", "font-weight:bold"] * (at == 0)
    shared += ["border-bottom:1px solid #000"] * (at in (0, len(grid.rows)))
    cells: list[str] = []
    for text, is_number in zip(row, grid.is_number, strict=True):
        style = shared + ["text-align:right"] * is_number
        style += ["padding-left:20px"] * (at > 0 and not cells and grid.role(at - 1) == "level")
        # Excel takes a cell with this format as text, and not as a formula or a date.
        style += [r"mso-number-format:'\@'"] * (at == 0 or not is_number or "/" in text)
        cells.append(f'<td style="{";".join(style)}">{escape(text)}</td>')
    return f"<tr>{''.join(cells)}</tr>"


def _pasted(text: str, is_number: bool) -> str:
    """A spreadsheet needs a hyphen for a minus. An invisible joiner stops a formula."""
    if is_number:
        return text if "(" in text else text.replace("−", "-")
    return "\u2060" * text.startswith(("=", "+", "-", "@")) + " ".join(text.split())


def _drawing(figure: Any) -> str:
    figure.update_layout(width=640)
    drawing = figure.to_html(
        config=PLOTLY_CONFIG, full_html=False, include_plotlyjs=False, include_mathjax=False
    )
    return f"<figure>{drawing}</figure>"


def write_html(document: Document) -> bytes:
    from plotly.offline import get_plotlyjs

    display = document.display

    def element(tag: str, text: Text) -> str:
        return f"<{tag}>{escape(display.text(text))}</{tag}>"

    title = document.title or document.items[0].table_title

    def passages(place: int) -> list[str]:
        own = document.passages_before(place)
        return [
            element("h2" if each.is_heading else "p", text)
            for each in own
            for text in each.text.splitlines()
            if text.strip()
        ]

    parts, appendix = [element("h1", title), *passages(0)], [element("h2", msg("Appendix"))]
    methods = [element("h2", msg("Methods")), element("p", display.paragraph(document.methods))]
    if document.title:
        flow = (
            [grid_html(lay_out_paper(document.flow, display), "epi-paper")] if document.flow else []
        )
        parts += [*methods, *flow, element("h2", msg("Results"))]
    for at, item in enumerate(document.items):
        drawings = list(map(_drawing, item.figures(display)))
        parts += [paper_html(document.as_printed(item), display), *drawings[:1], *passages(at + 1)]
        appendix += [element("h3", item.table_title), details_html(item.findings, display)]
        appendix += [*drawings[1:], element("pre", item.findings.command)]
    parts += methods * (not document.title) + appendix * display.appendix
    return (
        f'<!doctype html><html lang="{current_language().code}"><head><meta charset="utf-8">'
        f"{writable(element('title', title))}"
        '<meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<style>{TABLE_CSS}{_PAGE_CSS}</style><script>{get_plotlyjs()}</script></head>"
        f"<body>{writable(''.join(parts))}</body></html>"
    ).encode()
