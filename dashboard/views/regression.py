"""Regression

menu: checking 1
home: One whose result I want to check > Adjust with regression
"""

from html import escape

import streamlit as st

from dashboard.forms import columns
from dashboard.forms.data_form import DataForm
from dashboard.forms.form import Job
from dashboard.forms.source import choose_source
from dashboard.forms.terms import term_fields
from dashboard.page import analysis_page
from dashboard.results.downloads import display
from dashboard.results.running import run_job
from dashboard.text import small
from dashboard.workspace import workspace
from epicore.findings import Findings

MODELS = {"logistic": "Logistic", "poisson": "Poisson", "clogit": "Conditional logistic"}


def spell_out_exposure(form: DataForm) -> None:
    """That zero means unexposed goes without saying in a table, but a model would fit a number."""
    if "terms" not in form.given or "exposed" in form.given:
        return
    term = form.given["terms"][0]
    first = term.products[0][0]
    column = form.data.variables.get(first.name)
    is_typed = form.fields.get("typed terms", "").split()[:1] == [str(term)]
    if column is None or is_typed or first.prefix:
        return
    numbers = column.categories.numbers
    if (abs(numbers[numbers != 1]) > 0).any():
        form.give("exposed", columns.evident(column))


def fill() -> Job:
    source = choose_source("regression", list(MODELS), "ugdp")
    model = source.fields.switch("model", "Model", MODELS, source.command("logistic"))
    form = source.form(model)
    form.outcome(columns.EVENTS if model == "poisson" else columns.OUTCOME)
    with form.side_by_side():
        form.column("exposure", columns.TIME, unless="None")
        likely = columns.obvious(form.data, columns.MATCHED_SET, form.taken)
        form.several_columns("group", start=None if "group" in form.preset else [likely or ""])
        form.frequency()
    term_fields(form)
    spell_out_exposure(form)
    with form.folded() as more:
        more.level()
        more.group_size()
        if "fweight" in form.given:
            more.flag("within")
    form.rows()
    return form.job()


def beside_stratified(job: Job, findings: Findings) -> None:
    handoff = workspace().handoffs.get("regression")
    if not (handoff and handoff.checked and handoff.data is job.data):
        return
    checked = run_job(Job(handoff.checked, handoff.data)).item.findings
    cells = ""
    for name, found in (("Stratified", checked), ("This model", findings)):
        if found.headline:
            label, value, limits = map(escape, display().headline(found.headline, found.level))
            cells += f"<div><b>{name}</b><br>{label}<br><b>{value}</b> ({limits})</div>"
    st.html(f'<div class="epi-box epi-hint epi-beside">{cells}</div>')
    if handoff.checked.syntax.name == "cs":
        small("The model gives odds ratios, so the stratified figure is one too, not a risk ratio.")
    small(f"The stratified figure comes from: {checked.command}")


analysis_page(
    "regression",
    "Check a stratified result, or adjust for more than strata can bear.",
    fill,
    beside_stratified,
)
