"""The page “Regression”."""

import streamlit as st

from dashboard.views.regression.after_model import model_job
from dashboard.views.regression.terms_form import spell_out_outcome, term_fields, variance_fields
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import choose_source, handoff
from dashboard.widgets.results.downloads import display
from dashboard.widgets.results.jobs import run_job
from dashboard.widgets.text import as_html, small, tr
from epicore.analyses.regression.model_options import cluster_name, is_robust
from epicore.messages import msg
from epicore.presentation.findings import Findings
from epicore.syntax.declaration import Request

MODELS = {
    "logistic": msg("Odds ratio"),
    "risk": msg("Risk ratio"),
    "poisson": msg("Rate ratio"),
    "clogit": msg("Matched sets"),
    "binreg": msg("Risk difference"),
    "regress": msg("Difference in means"),
}
HELP = msg(
    "Odds ratio: logistic regression, `logistic`. Risk ratio: `poisson, vce(robust)` or `glm`. "
    "Rate ratio: Poisson regression, `poisson`. Matched sets: conditional logistic, `clogit`. "
    "Risk difference: `binreg, rd`. Difference in means: linear regression, `regress`."
)
FOR_RISKS = {
    "poisson": msg("Poisson regression, robust variance"),
    "glm": msg("Log-binomial regression"),
}
# The fields of the form as last drawn, for the button that changes its method.
drawn: list[Fields] = []


def opening_model(preset: Request) -> str:
    name = preset.syntax.name
    if name == "poisson" or (name == "glm" and preset["family"].word == "poisson"):
        has_time = preset["exposure"] or preset["offset"]
        return "risk" if is_robust(preset) and not has_time else "poisson"
    return "risk" if preset["link"] == "log" else name if name in MODELS else "logistic"


def variance(form: DataForm, preset: Request | None, *, must_be_robust: bool) -> None:
    if not form.offers("vce"):
        return
    start: dict[str, object] = {}
    if preset:
        # The robust variance that risk ratios need is not carried over to another model.
        is_chosen = is_robust(preset) and (opening_model(preset) != "risk" or preset["link"])
        start = {"cluster": cluster_name(preset), "robust": is_chosen}
    variance_fields(form, start, must_be_robust=must_be_robust)


def fill() -> Job:
    source = choose_source(
        "regression", ["logistic", "poisson", "clogit", "glm", "logit", "binreg", "regress"], "ugdp"
    )
    drawn.append(source.fields)
    preset = source.presets[0] if source.presets else None
    usual = opening_model(preset) if preset else "logistic"
    command = model = source.fields.switch(
        "model", msg("Model"), MODELS, usual, help=HELP, wrap=True
    )
    if model == "risk":
        start = "glm" if source.command("") == "glm" else "poisson"
        command = source.fields.pick("method", msg("Estimated by"), FOR_RISKS, start)
    form, is_modified_poisson = source.form(command), (model, command) == ("risk", "poisson")
    outcome = (
        form.outcome(column_roles.EVENTS)
        if model == "poisson"
        else form.outcome(label=msg("Outcome"))
    )
    form.column("outcome", column_roles.NUMBER)
    form.give("rd", model == "binreg")
    with form.side_by_side():
        if model == "poisson":
            form.column("exposure", column_roles.TIME, unless=msg("None"))
        likely = column_roles.obvious(form.data, column_roles.MATCHED_SET, form.taken)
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
            more.column("offset", column_roles.NUMBER, unless=msg("None"))
        variance(more, preset, must_be_robust=is_modified_poisson)
        more.column("pweight", column_roles.NUMBER, unless=msg("None"))
        if "fweight" in form.given:
            more.flag("within")
        if more.flag("evalue") and model != "risk":
            more.flag("common")
            more.flag("rare")
    if is_modified_poisson and outcome:
        spell_out_outcome(form, outcome)
    return model_job(form, has_risks=model not in ("poisson", "clogit"))


def under_headline(job: Job, findings: Findings) -> None:
    if job.request["link"] == "log" and not findings.r.get("converged", True):
        st.button(
            tr("Use Poisson regression with robust variance"),
            on_click=drawn[-1].put,
            args=("method", "poisson"),
            type="primary",
        )
    beside_stratified(job, findings)


def beside_stratified(job: Job, findings: Findings) -> None:
    handed = handoff("regression")
    if not (handed and handed.checked):
        return
    checked = run_job(Job(handed.checked, handed.data)).item.findings
    cells = ""
    for name, found in ((msg("Stratified"), checked), (msg("This model"), findings)):
        if found.headline:
            label, value, limits = map(as_html, display().headline(found.headline, found.level))
            cells += f"<div><b>{as_html(name)}</b><br>{label}<br><b>{value}</b> ({limits})</div>"
    st.html(f'<div class="epi-box epi-hint epi-beside">{cells}</div>')
    if handed.checked["or"]:
        small(
            msg(
                "The check uses odds ratios, so the stratified figure is one too, not a risk ratio."
            )
        )
    small(msg("The stratified figure comes from: {command}", command=checked.command))


analysis_page(
    "regression",
    msg("Check a stratified result, or adjust for more than strata can bear."),
    fill,
    under_headline,
    extra_leads=True,
)
