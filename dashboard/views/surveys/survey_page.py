"""The page “Survey”."""

import math
from dataclasses import replace

from dashboard.views.describing.description_form import description_fields
from dashboard.views.planning.planner import offer_design
from dashboard.views.regression.after_model import model_job
from dashboard.views.regression.terms_form import spell_out_outcome, term_fields
from dashboard.views.surveys.design_form import with_design
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import choose_source
from dashboard.widgets.text import Unfinished
from epicore.messages import msg
from epicore.presentation.findings import Findings, Kind

RESULTS = {
    "svy: proportion": msg("Prevalence or coverage"),
    "svy: mean": msg("Means"),
    "svy: total": msg("Totals"),
    "svy: ratio": msg("A ratio, such as deaths per person-days"),
    "svy: tabulate": msg("A cross-table"),
    "svy: dtable": msg("Table 1"),
    "svy: logistic": msg("Odds ratios"),
    "svy: poisson": msg("Prevalence ratios"),
    "svy: regress": msg("Differences in means"),
}
SHARES = {
    "row": msg("Of each row"),
    "column": msg("Of each column"),
    "cell": msg("Of the whole table"),
}


def ratio(form: DataForm) -> None:
    numbers = column_roles.suitable(form.data, column_roles.NUMBER)
    with form.side_by_side():
        pair = [
            form.fields.choice(name, label, numbers, None, placeholder=msg("Choose a column"))
            for name, label in (
                ("numerator", msg("Numerator")),
                ("denominator", msg("Denominator")),
            )
        ]
        form.number("per")
    if None in pair:
        raise Unfinished(msg("Give a numerator and a denominator, as in deaths/days."))
    form.give("columns", pair)


def cross_table(form: DataForm) -> None:
    form = replace(form, fields=form.fields.within("table"))
    with form.side_by_side():
        form.column("rows", column_roles.GROUPING)
        form.column("columns", column_roles.GROUPING)
    form.give(form.fields.pick("share", msg("Percentages"), SHARES, "row"), True)


def model(form: DataForm, command: str) -> Job:
    outcome = form.outcome(label=msg("Outcome"))
    form.column("outcome", column_roles.NUMBER)
    term_fields(form)
    form.level()
    if outcome and command == "svy: poisson":
        spell_out_outcome(form, outcome)
    return model_job(form, has_risks=True)


def fill() -> Job:
    source = with_design(choose_source("survey", list(RESULTS), "nhanes"))
    command = source.fields.pick(
        "result", msg("Estimate"), RESULTS, source.command("svy: proportion")
    )
    form = source.form(command)
    if form.offers("terms"):
        return model(replace(form, preset=source.form("svy: logistic").preset), command)
    if command == "svy: tabulate":
        cross_table(form)
    elif command == "svy: dtable":
        form.column(
            "by",
            column_roles.GROUPING,
            msg("A column for each value of"),
            unless=msg("None: all together"),
        )
        description_fields(form)
    elif command == "svy: ratio":
        ratio(form)
    else:
        form.several_columns("columns")
    form.several_columns("over")
    form.level()
    form.rows()
    return form.job()


def plan_another(job: Job, findings: Findings) -> None:
    share, effect = (findings.r.get(name, math.nan) for name in ("estimate", "deff"))
    if (
        findings.headline
        and findings.headline.kind is Kind.PERCENT
        and 0 < share < 1
        and effect > 0
    ):
        offer_design("survey", {"p": [f"{share:.3g}"], "deff": [f"{effect:.3g}"]})


analysis_page(
    "survey", msg("Estimates that allow for weights, clusters and strata."), fill, plan_another
)
