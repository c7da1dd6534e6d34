"""The report as it will print, with the controls that change it, and its downloads."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

import streamlit as st

from dashboard.server.visits import workspace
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
from dashboard.widgets.results.figure import show_figure
from dashboard.widgets.results.renderer import MOST_ROWS
from dashboard.widgets.results.report_items import REPORT, reopen, tell_changes
from dashboard.widgets.text import as_html, command, hint, literal, problem, shown, small, tr
from epicore.analyses.registry import ANALYSES
from epicore.errors import InputError
from epicore.export.document import Document, Item, is_numbered, take_title
from epicore.export.html import details_html, grid_html, warnings_html
from epicore.export.paper import lay_out_paper
from epicore.io.read_options import ReadOptions
from epicore.messages import Text, english, in_form_words, msg, sentences
from epicore.project.dofile import DEFAULT_TITLE, Entry, Header, write_dofile
from epicore.project.model import OWN, ReportItem
from epicore.project.result_cache import Outcome
from epicore.project.session import split_command


def _place(at: int | None, item: ReportItem) -> None:
    """With no place, the item is removed."""
    space = workspace()
    items = [each for each in space.project.items if each.serial != item.serial]
    was = [each.serial for each in space.project.items]
    REPORT.put("removed", (was.index(item.serial), item) if at is None else None)
    if at is not None:
        items.insert(at, item)
    space.project = replace(space.project, items=tuple(items))


def _typed(fields: Fields, label: Text, current: Text, *, has_lines: bool = False) -> str | None:
    """None unless it has been changed.

    The project has the text, so the field holds one only until it has been read.
    """
    typed = (fields.lines if has_lines else fields.text)("title", label, shown(current))
    workspace().values.pop(fields.key("title"), None)
    return None if typed.strip() == shown(current).strip() else typed


def _change(item: ReportItem) -> None:
    workspace().project = workspace().project.with_item(item)
    st.rerun()


def _printed(tag: str, text: Text) -> None:
    st.html(f'<div class="epi-printed"><{tag}>{as_html(text)}</{tag}></div>')


def _in_words(outcome: Outcome) -> Text:
    """An item that a form made is corrected in that form."""
    syntax = ANALYSES.get(split_command(outcome.item.command)[0])
    if syntax and outcome.item.page not in ("", "command"):
        return in_form_words(outcome.problem, field_labels(syntax))
    return outcome.problem


def _controls(at: int, item: ReportItem, fields: Fields) -> None:
    last = len(workspace().project.items) - 1
    with st.container(horizontal=True, gap="small", key=f"controls-{item.serial}"):
        if item.command and st.button(
            tr("Edit"), fields.key("edit"), tr("Open it in its form"), type="tertiary"
        ):
            reopen(item)
        for label, to in (
            (msg("Move up"), at - 1),
            (msg("Move down"), at + 1),
            (msg("Remove"), None),
        ):
            if (to is None or 0 <= to <= last) and st.button(
                literal(label), fields.key(english(label)), type="tertiary"
            ):
                _place(to, item)
                st.rerun()
        _text_adders(at + 1, fields)


def _text_adders(at: int, fields: Fields) -> None:
    for label, is_heading in ((msg("Add a heading"), True), (msg("Add a paragraph"), False)):
        st.button(
            literal(label),
            fields.key(english(label)),
            type="tertiary",
            icon=":material/add:",
            on_click=_place,
            args=(at, ReportItem("", is_heading=is_heading)),
        )


def _passage(at: int, item: ReportItem) -> None:
    fields = REPORT.within(str(item.serial))
    label = msg("Heading") if item.is_heading else msg("Paragraph")
    if (text := _typed(fields, label, item.text, has_lines=not item.is_heading)) is not None:
        _change(replace(item, text=text))
    _controls(at, item, fields)


def _table(item: Item, numbers: Iterator[int]) -> None:
    grid = lay_out_paper(item, display())
    title = msg("Table {number}. {title}", number=next(numbers), title=grid.title)
    st.html(
        grid_html(grid if is_numbered(item) else replace(grid, title=shown(title)), "epi-paper")
    )


def _result(
    item: ReportItem, entry: Entry, document: Document, numbers: tuple[Iterator[int], Iterator[int]]
) -> None:
    found, fields = document.as_printed(entry.item), REPORT.within(str(item.serial))
    findings = found.findings
    _printed("p", display().paragraph(findings.reading))
    if cautions := [note for note in findings.warnings if note not in findings.questions]:
        st.html(warnings_html(cautions, display()))
    ask_beside(entry, str(item.serial))
    if found.shows_table:
        _table(found, numbers[0])
    for figure in found.figures(display(), most=1):
        caption = take_title(figure)
        show_figure(figure, fields.key("figure"), caption)
        small(msg("Figure {number}. {title}", number=next(numbers[1]), title=caption))
    if item.skips_preparation:
        small(msg("It keeps the steps of its do-file, in place of those on the Data page."))


def _options(at: int, item: ReportItem, entry: Entry) -> None:
    fields, found = REPORT.within(str(item.serial)), entry.item
    with fields.folded(msg("Title, parts, full tables and command")) as folded:
        if not folded.drawn:
            return
        usual = replace(found, title="").table_title
        if (
            title := _typed(fields, msg("Title of item {number}", number=at + 1), found.table_title)
        ) is not None:
            _change(
                replace(item, look={**item.look, "title": "" if title == shown(usual) else title})
            )
        has_figure = found.plots != ()
        with st.container(horizontal=True):
            if (
                st.checkbox(tr("Show the table"), found.shows_table, fields.key("table"))
                != found.shows_table
            ):
                _change(replace(item, look={**item.look, "table": not found.shows_table}))
            if (
                found.findings.plots
                and st.checkbox(tr("Show the figure"), has_figure, fields.key("plots"))
                != has_figure
            ):
                _change(replace(item, look={**item.look, "plots": [] if has_figure else None}))
        st.html(details_html(found.findings, display(), MOST_ROWS))
        command(entry.standalone().command)


def report_preview() -> None:
    space = workspace()
    with st.spinner(tr("Calculating the report…"), show_time=True):
        outcomes = space.outcomes()
    with st.container():
        tell_changes(outcomes)
        if removed := REPORT.get("removed", None):
            st.button(
                tr("Put back the item just removed"), on_click=_place, args=removed, type="tertiary"
            )
    if not outcomes:
        hint(msg("The report is empty. Press “Add to report” on any result, or open a project."))
        return
    document, numbers = space.cache.document(space.project, whole=False), (count(1), count(1))
    leading = next((at for at, each in enumerate(outcomes) if each.item.command), None)
    with st.container(border=True, key="sheet"):
        _printed("h2", document.title)
        with st.container(horizontal=True, key="controls-top"):
            _text_adders(0, REPORT)
        for at, outcome in enumerate(outcomes):
            if at == leading:
                _methods(document, numbers[0])
            item, entry = outcome.item, outcome.entry
            with st.container(gap="xsmall"):
                if not item.command:
                    _passage(at, item)
                    continue
                if entry is None:
                    problem(sentences(msg("This item has no result."), _in_words(outcome)))
                    command("\n".join([*item.steps, item.command]))
                else:
                    _result(item, entry, document, numbers)
                    _options(at, item, entry)
                _controls(at, item, REPORT.within(str(item.serial)))


def _methods(document: Document, numbers: Iterator[int]) -> None:
    _printed("h3", msg("Methods"))
    _printed("p", display().paragraph(document.methods))
    if flow := document.flow:
        _table(flow, numbers)
    _printed("h3", msg("Results"))


def report_downloads() -> None:
    space = workspace()
    if (typed := _typed(REPORT, msg("Title of the report"), space.project.title)) is not None:
        space.project = replace(space.project, title=typed or DEFAULT_TITLE)
    title = space.project.title
    try:
        document = space.cache.document(space.project)
    except InputError:
        hint(msg("To download the report, correct or remove each item that has no result."))
        return
    header = Header(
        title,
        display(),
        space.file.options if space.file else ReadOptions(),
        space.project.passages,
    )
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
