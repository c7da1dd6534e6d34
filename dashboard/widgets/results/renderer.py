"""One renderer for any result."""

from collections.abc import Callable
from dataclasses import replace
from math import isnan
from typing import NamedTuple

import streamlit as st

from dashboard.widgets.components.buttons import copy_link, copy_tables
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.question_answers import ask_beside
from dashboard.widgets.results.downloads import display, display_menu, download_menu
from dashboard.widgets.results.figure import checked_style, figure_place, style_fields_of
from dashboard.widgets.results.jobs import run_job
from dashboard.widgets.results.report_items import collect_button
from dashboard.widgets.results.table_editing import adopt_earlier_edits, edited_item
from dashboard.widgets.text import as_html, command, tr
from epicore.export import Document
from epicore.export.html import grid_html, notes_html, summary_html, warnings_html
from epicore.export.layout import lay_out
from epicore.export.paper import lay_out_paper
from epicore.messages import Text, msg, sentences
from epicore.presentation.findings import Findings
from epicore.presentation.rounding import Display
from epicore.project.dofile import Entry
from epicore.syntax.declaration import Request

Extra = Callable[[Job, Findings], None]
MOST_ROWS = 60

_SPARSE = msg("Some counts are small, so large-sample methods may mislead.")
_ADVICE = {
    "single": msg("Tick “Exact test”, or see “Compare methods”."),
    "strata": msg("Tick “Exact inference”, or see “Compare methods”."),
    "risks": msg("For exact inference, tick “Use the odds ratio” and then “Exact inference”."),
}


class View(NamedTuple):
    """What a page adds to a result."""

    page: str
    job: Job | None = None
    # What to say if some counts are small.
    advice: Text = ""
    offers: Callable[[], None] | None = None
    # Picks the comparison of methods or the rest. None shows all.
    comparing: bool | None = None
    # Whether the offers belong with the headline, and not under the figure.
    offers_lead: bool = False


def show_job(page: str, job: Job, extra: Extra | None, *, extra_leads: bool = False) -> None:
    fields, request = Fields(f"{page}/result"), job.request
    can_compare = "allmethods" in request.syntax.declared and "null" in request.syntax.declared
    comparing = can_compare and fields.get("view", False)
    if comparing:
        request = request.syntax.request({**request.given, "allmethods": True})
    entry = run_job(replace(job, request=request))
    findings = entry.item.findings

    def offers() -> None:
        if not can_compare:
            return extra(job, findings) if extra else None
        with st.container(horizontal=True, vertical_alignment="center"):
            views = {False: msg("Result"), True: msg("Compare methods")}
            fields.switch("view", msg("View"), views, False, label_visibility="collapsed")
            if extra:
                extra(job, findings)

    can_advise = can_compare and not comparing and not request["exact"]
    advice = sentences(_SPARSE, _ADVICE[_situation(request)]) if can_advise else ""
    view = View(page, job, advice, offers, comparing, extra_leads)
    show_entry(fields, entry, "main", view)


def show_entry(fields: Fields, entry: Entry, key: str, view: View) -> None:
    """The answer, the warnings, the paper table and the figure; the rest on request."""
    findings, shown = entry.item.findings, display()
    toolbar = st.container(horizontal=True, gap="xsmall")
    adopt_earlier_edits(fields, entry.item)
    item = edited_item(replace(fields, drawn=False), entry.item)
    tables = [table for table in findings.tables if _is_in_view(table.comparison, view.comparing)]
    grids = [lay_out(table, shown, findings.level, most_rows=MOST_ROWS) for table in tables]
    full, paper = "".join(map(grid_html, grids)), lay_out_paper(item, shown)
    answer = answer_html(findings, view, shown)
    main = full if view.comparing else grid_html(paper, "epi-paper")
    offers = None
    if (leads := _way_on_leads(findings, view)) or findings.questions:
        st.html(answer)
        ask_beside(entry, key)
        offers = st.container() if leads else None
        st.html(main)
    else:
        st.html(answer + main)
    plots = [
        at for at, plot in enumerate(findings.plots) if _is_in_view(plot.comparison, view.comparing)
    ]
    figure = figure_place(fields, key, entry.item, plots)
    item = replace(item, styles=figure.styles)
    entry = replace(entry, item=item)
    whole = entry.standalone()
    if view.offers:
        with offers or st.container():
            view.offers()
    with st.expander(tr("Full tables, notes and command")):
        st.html(("" if view.comparing else full) + notes_html(findings.notes, shown) or "<p></p>")
        command(whole.command)
    with toolbar:
        copied = grids if view.comparing else [paper, *grids * shown.appendix]
        copy_tables(f"copy-{key}", copied)
        download_menu(key, Document((replace(item, findings=whole),), display=shown))
        collect_button(key, view.page, entry)
        if view.job and view.job.link:
            copy_link(f"link-{key}", view.job.link)
        if key == "main":
            display_menu()
    # A browser takes longer over a new figure than over all the rest, so it goes last.
    figure.draw()


def as_edited(fields: Fields, entry: Entry) -> Entry:
    """With the changes that were made to its table and its graphs on a page."""
    fields, plots = replace(fields, drawn=False), entry.item.findings.plots
    styles = {
        at: checked_style(style_fields_of(fields, plot), plot) for at, plot in enumerate(plots)
    }
    return replace(entry, item=replace(edited_item(fields, entry.item), styles=styles))


def answer_html(findings: Findings, view: View, shown: Display) -> str:
    """The headline and the warnings, but for the open questions, which need their buttons."""
    example = view.job.example if view.job else ""
    cautions = [note for note in findings.warnings if note not in findings.questions]
    credit = (
        f'<div class="epi-small">{as_html(msg("Example: {title}", title=example))}</div>'
        if example
        else ""
    )
    advice = [view.advice] if findings.sparse and view.advice else []
    return (
        f'{credit}<div class="epi-summary" id="result">{summary_html(findings, shown)}</div>'
        + warnings_html([*cautions, *advice], shown)
    )


def _way_on_leads(findings: Findings, view: View) -> bool:
    """In a comparison, and where there is no answer, it comes before the table."""
    has_answer = findings.headline is None or not isnan(findings.headline.value)
    return bool(view.comparing or view.offers_lead or not has_answer)


def _situation(request: Request) -> str:
    if not request["by"]:
        return "single"
    return "risks" if "or" in request.syntax.declared and not request["or"] else "strata"


def _is_in_view(is_comparison: bool, comparing: bool | None) -> bool:
    return comparing is None or is_comparison == comparing
