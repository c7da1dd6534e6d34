"""The page “Outbreak table”, which follows the stages of an investigation."""

import streamlit as st

from dashboard.server import workspace as project_data
from dashboard.server.visits import workspace
from dashboard.views.data.codebook import preview
from dashboard.views.data.data_checks import check_these, open_doubts
from dashboard.views.data.step_forms import CASE_DEFINITION
from dashboard.views.data.step_list import step_adder, step_form, step_list
from dashboard.views.outbreak.comparing_forms import DESIGNS, exposures
from dashboard.views.outbreak.exposures_form import show_passed_over
from dashboard.views.outbreak.stages import (
    DESCRIPTIONS,
    FORMS,
    STAGES,
    draft_report,
    is_drafted,
    stage_bar,
)
from dashboard.views.report.report_view import report_downloads, report_preview
from dashboard.widgets.analysis_page import Panel, analysis_page
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import Source, choose_source, hand_over
from dashboard.widgets.results.report_items import REPORT
from dashboard.widgets.text import Unfinished, hint, small, tr
from epicore.analyses.registry import ANALYSES
from epicore.export.html import notes_html
from epicore.messages import Text, msg
from epicore.presentation.findings import Findings
from epicore.syntax.prefixed import resolve_parts

# The page is run afresh for every change. Its form fills this in, for its result to read.
expected: list[str] = []
space, bar = workspace(), st.container()


def prepared(source: Source) -> project_data.Source | None:
    """Data that were typed on another page have no steps to change."""
    name = space.cache.locate(space.project, source.data.steps, "").source
    return space.source(name) if name else None


def has_outcome(source: Source) -> bool:
    chosen = source.fields.get("case", "") or source.form("cstable").preset.get("case")
    return chosen in source.data.variables or bool(
        column_roles.obvious(source.data, column_roles.OUTCOME, ())
    )


def checking(steps: project_data.Source) -> Panel:
    step_adder(steps)
    step_list(steps)

    def questions() -> None:
        if not check_these(steps, is_open=True):
            hint(msg("No question about the data is open. Next, define a case."))
        preview(steps.data)

    return questions


def defining(source: Source, steps: project_data.Source) -> None:
    def take_as_outcome() -> None:
        source.fields.put("case", steps.data.columns[-1])
        source.fields.put("view", "case")

    with st.expander(tr("Define a case by symptoms"), not has_outcome(source)):
        step_form(steps, CASE_DEFINITION, msg("Use this definition"), take_as_outcome)


def reporting(source: Source) -> Panel:
    small(
        msg(
            "The draft has every stage that is complete. Drafting again brings in what you have "
            "changed, and keeps your own text."
        )
    )
    if st.button(tr("Draft the report"), type="primary"):
        draft_report(source)
        st.rerun()
    if any(item.command for item in space.project.items):
        report_downloads()
    if skipped := REPORT.get("not drafted", list[Text]()):
        small(msg("These parts are not in the draft, because they are not complete:"))
        st.html(notes_html(skipped))
    return report_preview


def fill() -> Job | Panel:
    source = choose_source("outbreak", [*DESIGNS, "epicurve", "dtable"], "oswego")
    fields, steps = source.fields, prepared(source)
    has_questions = steps is not None and bool(open_doubts(steps))
    start = source.command("") if source.command("") in DESCRIPTIONS else "exposures"
    if not (source.presets or has_outcome(source)):
        start = "check" if has_questions else "case"
    view = fields.get("view", start)
    view = view if view in {*STAGES, *DESCRIPTIONS} and (steps or view != "check") else start
    done = {"check": not has_questions, "case": has_outcome(source), "report": is_drafted()}
    done |= fields.get("done", {})
    try:
        if view == "check" and steps:
            fields.put("view", view)
            return checking(steps)
        if view == "report":
            return reporting(source)
        if view == "case" and steps:
            defining(source, steps)
            if not has_outcome(source):
                source.form("attackrates").outcome(
                    label=msg("Or the column that says who is a case")
                )
                raise Unfinished(
                    msg("Define a case by symptoms, or choose the column that says who is one.")
                )
        if view in DESCRIPTIONS:
            fields.pills("view", msg("Describe"), DESCRIPTIONS, view, label_visibility="collapsed")
        job = exposures(source, expected) if view == "exposures" else FORMS[view](source)
        if view != "case":
            stage = "epicurve" if view in DESCRIPTIONS else view
            fields.put("done", fields.get("done", dict[str, bool]()) | {stage: True})
            done[stage] = True
        return job
    finally:
        with bar:
            stage_bar(fields, view, {stage for stage, is_done in done.items() if is_done})


def beside_table(job: Job, findings: Findings) -> None:
    if job.data is None or job.request.syntax.name not in DESIGNS:
        return
    terms = set(findings.tables[0].frame["term"])
    tried = [column.name for column in resolve_parts(job.request["exposures"], job.data)]
    graded = [name for name in tried if any(term.startswith(f"{name}: ") for term in terms)]
    if absent := [name for name in expected if name not in (*terms, *graded)]:
        show_passed_over(job.data, absent, tried)
    if plain := [term for term in findings.tables[0].frame["term"] if term in tried]:
        offer_one_exposure(job, plain)


def offer_one_exposure(job: Job, terms: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = dict(zip(terms, terms, strict=True))
        term = Fields("outbreak").pick("term", msg("Look closer at"), options, terms[0], width=260)
        is_asked = st.button(tr("Open its full analysis"), icon=":material/arrow_forward:")
    if is_asked and job.data is not None:
        page = job.request.syntax.name.removesuffix("table")
        given = {n: value for n, value in job.request.given.items() if n in ANALYSES[page].declared}
        if page == "cs" and "by" in given:
            given.pop("exact", None)
        hand_over(page, ANALYSES[page].request(given | {"exposure": term}), job.data)


analysis_page(
    "outbreak",
    msg("From a line list to a report, one stage at a time."),
    fill,
    beside_table,
    result_share=0.66,
)
