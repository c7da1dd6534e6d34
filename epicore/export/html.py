"""HTML: the pieces that a notebook and the dashboard show, and a page that stands alone."""

from collections.abc import Iterable
from html import escape

from epicore.export.document import Document
from epicore.export.layout import Grid, lay_out, writable
from epicore.figures import PLOTLY_CONFIG
from epicore.findings import Findings
from epicore.findings.rounding import Display

# Colours follow the text's own, so that the tables suit a light or a dark page.
TABLE_CSS = """
.epi-scroll { overflow-x: auto; margin: 0 0 1rem }
.epi-table { border-collapse: collapse; font-size: .9rem; line-height: 1.3; min-width: 60%;
  font-variant-numeric: tabular-nums; border-bottom: 1.5px solid }
.epi-table caption { caption-side: top; text-align: left; font-weight: 600;
  padding: 0 0 .3rem; color: inherit }
.epi-table th, .epi-table td { padding: .25rem .55rem; text-align: left; vertical-align: top;
  border: 0 }
.epi-table thead th { font-weight: 600; vertical-align: bottom; border-top: 1.5px solid;
  border-bottom: 1px solid }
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
# The page can load nothing from anywhere.
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'; "
    "img-src data: blob:"
)


def grid_html(grid: Grid) -> str:
    kinds = [' class="number"' * is_number for is_number in grid.is_number]
    head = "".join(
        f'<th scope="col"{kind}>{escape(text)}</th>'
        for text, kind in zip(grid.headings, kinds, strict=True)
    )
    body = []
    for at, row in enumerate(grid.rows):
        cells = [f"<td{kind}>{escape(text)}</td>" for text, kind in zip(row, kinds, strict=True)]
        if not grid.is_number[0]:
            cells[0] = f'<th scope="row">{escape(row[0])}</th>'
        opening = '<tr class="summary">' if at >= len(grid.rows) - grid.summary_rows else "<tr>"
        body.append(f"{opening}{''.join(cells)}</tr>")
    cut = f'<div class="epi-small">{grid.cut}</div>' * bool(grid.cut)
    return (
        f'<div class="epi-scroll"><table class="epi-table"><caption>{escape(grid.title)}</caption>'
        f"<thead><tr>{head}</tr></thead><tbody>{''.join(body)}</tbody></table>{cut}</div>"
    )


def summary_html(findings: Findings, display: Display) -> str:
    """The headline, and the sentences that read it."""
    reading = f"<p>{escape(' '.join(map(display.sentence, findings.reading)))}</p>"
    if findings.headline is None:
        return reading
    label, value, limits = map(escape, display.headline(findings.headline, findings.level))
    return (
        f'<div class="epi-label">{label}</div><div class="epi-headline">'
        f'<span class="epi-value">{value}</span> <span class="epi-limits">{limits}</span>'
        f"</div>{reading}"
    )


def notes_html(notes: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(note)}</li>" for note in notes)
    return f'<ul class="epi-small epi-notes">{items}</ul>' * bool(items)


def details_html(findings: Findings, display: Display, most_rows: int | None = None) -> str:
    grids = (
        lay_out(table, display, findings.level, most_rows=most_rows) for table in findings.tables
    )
    return "".join(map(grid_html, grids)) + notes_html(findings.notes)


def findings_html(findings: Findings, display: Display, most_rows: int | None = None) -> str:
    return summary_html(findings, display) + details_html(findings, display, most_rows)


def clipboard(grids: Iterable[Grid]) -> tuple[str, str]:
    """Tables as HTML that pastes into Word or Excel, and as lines of tab-separated cells."""
    tables, texts = [], []
    for grid in grids:
        title = _pasted(grid.title, is_number=False)
        rows = [[_pasted(text, is_number=False) for text in grid.headings]]
        rows += [list(map(_pasted, row, grid.is_number)) for row in grid.rows]
        body = "".join(_pasted_row(grid, at, row) for at, row in enumerate(rows))
        tables.append(
            f"<p><b>{escape(title)}</b></p>"
            f'<table style="border-collapse:collapse">{body}</table>'
            + (f"<p>{grid.cut}</p>" if grid.cut else "")
        )
        texts.append("\n".join([title, *map("\t".join, rows), grid.cut]).rstrip("\n"))
    return "".join(tables), "\n\n".join(texts)


def _pasted_row(grid: Grid, at: int, row: list[str]) -> str:
    """Row 0 holds the headings."""
    shared = ["padding:2px 8px"]
    shared += ["border-top:1px solid #000", "font-weight:bold"] * (at == 0)
    shared += ["border-bottom:1px solid #000"] * (at in (0, len(grid.rows)))
    cells = []
    for text, is_number in zip(row, grid.is_number, strict=True):
        style = shared + ["text-align:right"] * is_number
        # Excel takes a cell with this format as text, and not as a formula or a date.
        style += [r"mso-number-format:'\@'"] * (at == 0 or not is_number)
        cells.append(f'<td style="{";".join(style)}">{escape(text)}</td>')
    return f"<tr>{''.join(cells)}</tr>"


def _pasted(text: str, is_number: bool) -> str:
    """A spreadsheet needs a hyphen for a minus. An invisible joiner stops a formula."""
    if is_number:
        return text if "(" in text else text.replace("−", "-")
    return "\u2060" * text.startswith(("=", "+", "-", "@")) + " ".join(text.split())


def write_html(document: Document) -> bytes:
    from plotly.offline import get_plotlyjs

    title = escape(document.title or document.items[0].heading)
    parts = [f"<h1>{title}</h1>"]
    for item in document.items:
        parts += [f"<h2>{escape(item.heading)}</h2>"] * bool(document.title)
        parts.append(findings_html(item.findings, document.display))
        for figure in item.figures(document.display):
            figure.update_layout(width=640)
            drawing = figure.to_html(
                config=PLOTLY_CONFIG, full_html=False, include_plotlyjs=False, include_mathjax=False
            )
            parts.append(f"<figure>{drawing}</figure>")
        parts.append(f"<pre>{escape(item.findings.command)}</pre>")
    parts.append(f"<h2>Methods</h2><p>{escape(document.methods)}</p>")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f"<title>{writable(title)}</title>"
        '<meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<style>{TABLE_CSS}{_PAGE_CSS}</style><script>{get_plotlyjs()}</script></head>"
        f"<body>{writable(''.join(parts))}</body></html>"
    ).encode()
