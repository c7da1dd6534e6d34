"""Regression

menu: checking 1
home: One whose result I want to check > Adjust with regression
search: logistic, logit, Poisson, log-binomial, glm, conditional logistic, adjusted odds ratio,
search: adjusted risk ratio, prevalence ratio, multivariable, confounding, robust, cluster
"""

from dataclasses import replace
from html import escape

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms import columns
from dashboard.forms.data_form import DataForm
from dashboard.forms.form import Job
from dashboard.forms.source import Source, choose_source
from dashboard.forms.terms import spell_out_outcome, term_fields
from dashboard.page import analysis_page
from dashboard.results.downloads import display
from dashboard.results.running import run_job
from dashboard.text import small
from dashboard.workspace import workspace
from epicore.analyses.regression.model_options import Worded, cluster_name, is_robust
from epicore.findings import Findings

MODELS = {
    "logistic": "Odds ratio",
    "risk": "Risk ratio",
    "poisson": "Rate ratio",
    "clogit": "Matched sets",
}
HELP = (
    "Odds ratio: logistic regression, `logistic`. Risk ratio: `poisson, vce(robust)` or `glm`. "
    "Rate ratio: Poisson regression, `poisson`. Matched sets: conditional logistic, `clogit`."
)
FOR_RISKS = {"poisson": "Poisson regression, robust limits", "glm": "Log-binomial regression"}
# The fields of the form as last drawn, for the button that changes its method.
drawn: list[Fields] = []


def opening_model(source: Source) -> str:
    command = source.command("logistic")
    if command == "poisson" and is_robust(source.presets[0]) and not source.presets[0]["exposure"]:
        return "risk"
    return {"glm": "risk", "logit": "logistic"}.get(command, command)


def variance(form: DataForm, source: Source, *, must_be_robust: bool) -> None:
    if not form.offers("vce"):
        return
    apart, start = (
        replace(form, given={}),
        cluster_name(source.presets[0]) if source.presets else "",
    )
    label = "Rows come in clusters of"
    if cluster := apart.column("cluster", columns.ANY, label, unless="None", start=start):
        form.give("vce", Worded("cluster", cluster.name))
    elif must_be_robust or apart.flag("robust", "Robust limits"):
        form.give("vce", "robust")


def fill() -> Job:
    source = choose_source("regression", ["logistic", "poisson", "clogit", "glm", "logit"], "ugdp")
    drawn.append(source.fields)
    command = model = source.fields.switch(
        "model", "Model", MODELS, opening_model(source), help=HELP
    )
    if model == "risk":
        start = "glm" if source.command("") == "glm" else "poisson"
        command = source.fields.pick("method", "Estimated by", FOR_RISKS, start)
    form, is_modified_poisson = source.form(command), (model, command) == ("risk", "poisson")
    outcome = form.outcome(
        *((columns.EVENTS,) if model == "poisson" else (columns.OUTCOME, "Outcome"))
    )
    with form.side_by_side():
        if model == "poisson":
            form.column("exposure", columns.TIME, unless="None")
        likely = columns.obvious(form.data, columns.MATCHED_SET, form.taken)
        form.several_columns("group", start=None if "group" in form.preset else [likely or ""])
        form.frequency()
    term_fields(form)
    if command == "glm":
        form.given.update(family="binomial", link="log", eform=True)
    with form.folded() as more:
        more.level()
        if model != "poisson":
            more.group_size()
        if model != "risk":
            more.column("offset", columns.NUMBER, unless="None")
        variance(more, source, must_be_robust=is_modified_poisson)
        if "fweight" in form.given:
            more.flag("within")
        if more.flag("evalue") and model != "risk":
            more.flag("common")
    if is_modified_poisson and outcome:
        spell_out_outcome(form, outcome)
    form.rows()
    return form.job()


def under_headline(job: Job, findings: Findings) -> None:
    if job.request.syntax.name == "glm" and not findings.r["converged"]:
        st.button(
            "Use Poisson regression with robust limits",
            on_click=drawn[-1].put,
            args=("method", "poisson"),
            type="primary",
        )
    beside_stratified(job, findings)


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
    if handoff.checked.syntax.name == "cs" and handoff.checked["or"]:
        small("The check uses odds ratios, so the stratified figure is one too, not a risk ratio.")
    small(f"The stratified figure comes from: {checked.command}")


analysis_page(
    "regression",
    "Check a stratified result, or adjust for more than strata can bear.",
    fill,
    under_headline,
)
