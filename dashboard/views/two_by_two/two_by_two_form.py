"""The form that the rate, cohort and case–control pages share."""

from dashboard.views.planning.planner import offer_plan
from dashboard.widgets.analysis_page import wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.banding import band_fields, banded_job
from dashboard.widgets.forms.calculator import Design, calculator
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.several_levels import offer_levels
from dashboard.widgets.forms.source import choose_source
from dashboard.widgets.results.regression_check import offer_regression
from epicore.messages import msg
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Findings

_WEIGHTS = {
    "": msg("Mantel–Haenszel weights"),
    "istandard": msg("Standardize to the exposed (SMR)"),
    "estandard": msg("Standardize to the unexposed"),
    "standard": msg("Standardize to my own weights"),
}


def two_by_two_form(page: str, design: Design, sample: str) -> Job:
    if wants_calculator(page):
        return calculator(page, design, lambda form: _options(form, design))
    form = choose_source(page, [page], sample).form(page)
    form.outcome(column_roles.EVENTS if design.has_time else column_roles.OUTCOME)
    form.exposure()
    form.column("time", column_roles.TIME)
    with form.side_by_side():
        form.strata()
        if not design.has_time:
            form.frequency()
    bands = band_fields(form)
    offer_levels(form)
    _options(form, design)
    form.rows()
    return banded_job(form, bands)


def next_steps(frequency: Frequency, job: Job, findings: Findings) -> None:
    offer_regression(job, findings)
    offer_plan(frequency, findings)


def _options(form: Form, design: Design) -> None:
    has_strata, is_cohort = "by" in form.given, design.stratified == "cs"
    has_weights = (
        form.one_flag("Combine the strata by", msg("Combine the strata by"), _WEIGHTS) == "standard"
    )
    # The calculator takes the weights in its grid.
    if has_weights and isinstance(form, DataForm):
        form.column("standard", column_roles.NUMBER)
    with form.side_by_side():
        form.level()
        if design.stratified == "cc":
            limits = {"": msg("Exact"), "cornfield": msg("Cornfield"), "woolf": msg("Woolf")}
            form.one_flag("Limits for the odds ratio", msg("Interval for the odds ratio"), limits)
    form.flag("ird")
    form.flag("rd")
    with form.side_by_side():
        has_odds = form.flag(
            "or", msg("Use the odds ratio") if has_strata else msg("Add the odds ratio")
        )
        if has_odds or not (is_cohort and has_strata):
            form.flag("exact", msg("Exact inference") if has_strata else msg("Exact test"))
    form.flag("effectiveness")
    with form.folded() as more:
        if has_odds:
            more.one_flag(
                "Limits for the odds ratio",
                msg("Interval for the odds ratio"),
                {"": msg("Cornfield"), "woolf": msg("Woolf")},
            )
        for name in ("bd", "tarone", "pool", "nocrude", "nohom"):
            more.flag(name)
        if isinstance(more, DataForm):
            more.flag("missing")
            more.column("trend", column_roles.NUMBER, unless=msg("Nothing"))
            more.group_size()
            if design.has_time:
                more.frequency()
        else:
            more.flag("trend", msg("Fit the effect against a score for each stratum"))
        if more.flag("evalue") and (design.stratified == "cc" or (has_odds and has_strata)):
            more.flag("common")
            more.flag("rare")
        more.number("null")
        more.number("prevalence")
        more.names(
            (msg("Cases"), msg("Noncases") if design.has_time else design.rows[1], *design.columns)
        )
