"""The page “Matched case–control”."""

from dashboard.views.planning.planner import plan_job
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.links import followed_link
from epicore.messages import msg


def fill() -> Job:
    link = followed_link("power-mcc")
    return plan_job("matched", link, link.fields)


analysis_page(
    "power-mcc",
    msg("Plan a study with one or more matched controls for each case."),
    fill,
    title=msg("Power for a matched case–control study"),
)
