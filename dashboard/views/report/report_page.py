"""The page “Report”."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.views.report.project_file import opening_fields, saving_fields
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.form import field_labels
from dashboard.widgets.forms.question_answers import ask_beside
from dashboard.widgets.results.downloads import (
    appendix_field,
    display,
    display_menu,
    download_buttons,
    file_stem,
)
from dashboard.widgets.results.renderer import MOST_ROWS, View, answer_html
from dashboard.widgets.results.report_items import REPORT, reopen, tell_changes
from dashboard.widgets.text import command, heading, hint, literal, problem, shown, small, tr
from epicore import InputError
from epicore.analyses.registry import ANALYSES
from epicore.export.html import details_html, grid_html
from epicore.export.paper import lay_out_paper
from epicore.figures import PLOTLY_CONFIG
from epicore.io.reader import ReadOptions
from epicore.messages import Text, english, in_form_words, msg, sentences
from epicore.project.dofile import DEFAULT_TITLE, Entry, Header, write_dofile
from epicore.project.model import OWN, ReportItem
from epicore.project.result_cache import Outcome
from epicore.project.session import split_command

space = workspace()


def place(at: int | None, item: ReportItem) -> None:
    """With no place, the item is removed."""
    items = [each for each in space.project.items if each.serial != item.serial]
    was = [each.serial for each in space.project.items]
    REPORT.put("removed", (was.index(item.serial), item) if at is None else None)
    if at is not None:
        items.insert(at, item)
    space.project = replace(space.project, items=tuple(items))


def typed_title(fields: Fields, label: Text, current: Text) -> str | None:
    """None unless it has been changed.

    The project has the title, so the field holds one only until it has been read.
    """
    title = fields.text("title", label, shown(current))
    space.values.pop(fields.key("title"), None)
    return None if title == shown(current).strip() else title


def _in_words(outcome: Outcome) -> Text:
    """An item that a form made is corrected in that form."""
    syntax = ANALYSES.get(split_command(outcome.item.command)[0])
    has_form = outcome.item.page not in ("", "command")
    if syntax and has_form:
        return in_form_words(outcome.problem, field_labels(syntax))
    return outcome.problem


def show_item(at: int, outcome: Outcome) -> None:
    item, entry = outcome.item, outcome.entry
    fields, usual = (
        REPORT.within(str(item.serial)),
        replace(entry.item, title="").table_title if entry else "",
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        current = str(item.look.get("title", "")) or usual
        if (
            title := typed_title(fields, msg("Title of item {number}", number=at + 1), current)
        ) is not None:
            look = {**item.look, "title": "" if title == shown(usual) else title}
            space.project = space.project.with_item(item := replace(item, look=look))
            entry = entry and replace(entry, item=replace(entry.item, title=look["title"]))
        if st.button(tr("Edit"), fields.key("edit"), help=tr("Open it in its form")):
            reopen(item)
        for label, to in (
            (msg("Move up"), at - 1),
            (msg("Move down"), at + 1),
            (msg("Remove"), None),
        ):
            is_off = to is not None and not 0 <= to < len(space.project.items)
            if st.button(literal(label), fields.key(english(label)), disabled=is_off):
                place(to, item)
                st.rerun()
    if entry is None:
        problem(sentences(msg("This item has no result."), _in_words(outcome)))
        command("\n".join([*item.steps, item.command]))
    else:
        show_result(fields, item, entry)


def show_result(fields: Fields, item: ReportItem, entry: Entry) -> None:
    found = entry.item
    st.html(answer_html(found.findings, View("report"), display()))
    ask_beside(entry, str(item.serial))
    st.html(grid_html(lay_out_paper(found, display()), "epi-paper"))
    if item.skips_preparation:
        small(msg("It keeps the steps of its do-file, in place of those on the Data page."))
    with fields.folded(msg("Figures, full tables and command")) as folded:
        if folded.drawn:
            st.html(details_html(found.findings, display(), MOST_ROWS))
            for number, figure in enumerate(found.figures(display())):
                st.plotly_chart(
                    figure, theme=None, config=PLOTLY_CONFIG, key=fields.key(str(number))
                )
            command(entry.standalone().command)


def downloads() -> None:
    if (typed := typed_title(REPORT, msg("Title of the report"), space.project.title)) is not None:
        space.project = replace(space.project, title=typed or DEFAULT_TITLE)
    title = space.project.title
    try:
        document = space.cache.document(space.project)
    except InputError:
        hint(msg("To download the report, correct or remove each item that has no result."))
        return
    header = Header(title, display(), space.file.options if space.file else ReadOptions())
    entries = [outcome.entry for outcome in space.outcomes() if outcome.entry]
    steps = space.source(OWN).data.steps if document.source else ()
    with st.container(horizontal=True):
        download_buttons("report", document, ("docx", "xlsx", "html"))
        st.download_button(
            tr("Do-file (.do)"),
            partial(write_dofile, header, entries, steps),
            f"{file_stem(title)}.do",
            "text/plain",
            help=tr("The steps and commands, to run again. It holds none of your file's records."),
            on_click="ignore",
            icon=":material/download:",
        )
        display_menu()
    appendix_field("report")
    with REPORT.folded(msg("Methods")) as folded:
        if folded.drawn:
            small(sentences(*document.methods))
    if document.source:
        small(msg("Data: {source}.", source=document.source))


heading(msg("Report"), msg("Collect results and save them as one document. They follow the data."))
left, right = st.columns([0.4, 0.6], gap="large")
with right:
    with st.spinner(tr("Calculating the report…"), show_time=True):
        outcomes = space.outcomes()
    with st.container():
        tell_changes(outcomes)
        if removed := REPORT.get("removed", None):
            label = tr("Put back the item just removed")
            st.button(label, on_click=place, args=removed, type="tertiary")
        if not outcomes:
            hint(
                msg("The report is empty. Press “Add to report” on any result, or open a project.")
            )
    for at, outcome in enumerate(outcomes):
        with st.container(border=True):
            show_item(at, outcome)
with left, st.container(key="inputs"):
    with st.container():
        if outcomes:
            downloads()
    st.subheader(tr("Project"), anchor=False)
    saving_fields()
    opening_fields()
