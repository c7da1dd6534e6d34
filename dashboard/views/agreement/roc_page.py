"""The page “Cut-offs and ROC curve”."""

from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg


def fill() -> Job:
    form = choose_source("roc", ["roctab"], "ct_ratings").form("roctab")
    form.outcome()
    form.column("test", column_roles.DOSE)
    form.flag("lower")
    with form.side_by_side():
        form.frequency()
        form.level()
    form.rows()
    return form.job()


analysis_page("roc", msg("The sensitivity and specificity of a measurement at each cut-off."), fill)
