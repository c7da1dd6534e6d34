"""One renderer for any result."""

import time
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard.components.buttons import copy_link, copy_tables
from dashboard.fields import Fields
from dashboard.forms.form import Job
from dashboard.results.collecting import collect_button
from dashboard.results.downloads import display, display_menu, download_menu
from dashboard.results.figure import figure_place
from dashboard.results.running import run_job
from dashboard.text import command, hint, small
from epicore.export import Document
from epicore.export.html import grid_html, notes_html, summary_html
from epicore.export.layout import lay_out
from epicore.findings import Findings
from epicore.project.dofile import Entry
from epicore.syntax.declaration import Request

Extra = Callable[[Job, Findings], None]
MOST_ROWS = 60
# A browser takes longer over a new figure than over all the rest, and would hold the numbers back
# if they came together.
_HEAD_START = 0.1

_SPARSE = "Some counts are small, so large-sample methods may mislead. "
_ADVICE = {
    "single": "Tick “Exact test”, or see “Compare methods”.",
    "strata": "Tick “Exact inference”, or see “Compare methods”.",
    "risks": "For exact inference, tick “Use the odds ratio” and then “Exact inference”.",
}


def show_job(page: str, job: Job, extra: Extra | None) -> None:
    fields, request = Fields(f"{page}/result"), job.request
    can_compare = "allmethods" in request.syntax.declared
    comparing = can_compare and fields.get("view", False)
    if comparing:
        request = request.syntax.request({**request.given, "allmethods": True})
    entry = run_job(replace(job, request=request))
    findings = entry.item.findings

    def offers() -> None:
        if findings.sparse and not comparing and not request["exact"]:
            hint(_SPARSE + _ADVICE[_situation(request)])
        if not can_compare:
            return extra(job, findings) if extra else None
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            views = {False: "Result", True: "Compare methods"}
            fields.switch("view", "View", views, False, label_visibility="collapsed")
            if extra:
                extra(job, findings)

    # Its place is kept, or the first edit would have all below it drawn anew, buttons included.
    with st.empty():
        if job.example:
            small(f"Example: {job.example}")
    show_entry(fields, entry, "main", page=page, link=job.link, offers=offers, comparing=comparing)


def show_entry(
    fields: Fields,
    entry: Entry,
    key: str,
    *,
    page: str,
    link: str = "",
    offers: Callable[[], None] | None = None,
    comparing: bool | None = None,
) -> None:
    """`comparing` picks the comparison of methods or the rest; None shows all."""
    findings, shown = entry.item.findings, display()
    st.html(f'<div class="epi-summary">{summary_html(findings, shown)}</div>')
    toolbar = st.container(horizontal=True)
    if offers:
        with st.container():
            offers()
    tables = [table for table in findings.tables if _is_in_view(table.comparison, comparing)]
    grids = [lay_out(table, shown, findings.level, most_rows=MOST_ROWS) for table in tables]
    st.html("".join(map(grid_html, grids)) or "<p></p>")
    if fields.get("drawn", None) is not findings:
        fields.put("drawn", findings)
        time.sleep(_HEAD_START)
    figures = {
        at: figure_place(fields.within(plot.title), f"{key}-{at}", plot, findings.level)
        for at, plot in enumerate(findings.plots)
        if _is_in_view(plot.comparison, comparing)
    }
    if findings.notes:
        st.html(notes_html(findings.notes))
    styles = {at: figure.style for at, figure in figures.items()}
    entry = replace(entry, item=replace(entry.item, styles=styles))
    whole = entry.standalone()
    command(whole.command)
    with toolbar:
        copy_tables(f"copy-{key}", grids)
        download_menu(key, Document((replace(entry.item, findings=whole),), display=shown))
        collect_button(key, page, entry)
        if link:
            copy_link(f"link-{key}", link)
        if key == "main":
            display_menu()
    for figure in figures.values():
        figure.draw()


def _situation(request: Request) -> str:
    if not request["by"]:
        return "single"
    return "risks" if request.syntax.name == "cs" and not request["or"] else "strata"


def _is_in_view(is_comparison: bool, comparing: bool | None) -> bool:
    return comparing is None or is_comparison == comparing
