"""Matched case–control

menu: planning 2
home: One that I am planning > How many matched cases and controls do I need?
search: sample size, power mcc, Dupont
"""

from dashboard.forms.form import Job
from dashboard.forms.links import followed_link
from dashboard.forms.planning.planner import plan_job
from dashboard.page import analysis_page


def fill() -> Job:
    link = followed_link("power-mcc")
    return plan_job("matched", link, link.fields)


analysis_page(
    "power-mcc",
    "Plan a study with one or more matched controls for each case.",
    fill,
    title="Power for a matched case–control study",
)
