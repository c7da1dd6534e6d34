"""The page “Survival”."""

from dashboard.views.follow_up.follow_up_form import with_follow_up
from dashboard.views.regression.after_model import model_job
from dashboard.views.regression.terms_form import term_fields, variance_fields
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.level_fields import level_fields
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg

RESULTS = {
    "sts list": msg("Curves"),
    "sts test": msg("Log-rank test"),
    "stcox": msg("Cox regression"),
}


def curves(form: DataForm) -> None:
    with form.side_by_side():
        form.several_columns("by")
        form.number("at")
    with form.side_by_side():
        form.flag("ci")
        form.flag("censored")
    form.flag("failure")
    with form.folded() as more:
        more.level()
        more.frequency()


def log_rank(form: DataForm) -> None:
    with form.side_by_side():
        groups = form.several_columns("groups", start=form.fields.get("by", None))
        form.several_columns("strata")
    if len(groups) == 1 and form.flag("trend"):
        level_fields(form, form.data.variables[groups[0]])
    with form.folded() as more:
        more.flag("wilcoxon")
        more.frequency()


def cox(form: DataForm) -> Job:
    term_fields(form, form.fields.get("by", ()))
    with form.folded() as more:
        more.several_columns("strata")
        more.level()
        more.flag("efron")
        variance_fields(more, {})
        more.flag("evalue")
        more.frequency()
    return model_job(form, has_risks=False)


def fill() -> Job:
    source = with_follow_up(choose_source("survival", list(RESULTS), "leukemia"), has_splits=False)
    command = source.fields.switch("result", msg("Show"), RESULTS, source.command("sts list"))
    form = source.form(command)
    if command == "stcox":
        return cox(form)
    (curves if command == "sts list" else log_rank)(form)
    form.rows()
    return form.job()


analysis_page("survival", msg("Kaplan–Meier curves, the log-rank test and Cox regression."), fill)
