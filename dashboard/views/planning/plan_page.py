"""The page “Sample size and power”."""

from dataclasses import replace

from dashboard.views.planning.designs import PLANS
from dashboard.views.planning.planner import advise_unopened, plan_job
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.links import followed_link
from epicore.messages import msg


def fill() -> Job:
    link = followed_link("plan")
    linked = next((name for name in link.query.get("design", ()) if name in PLANS), "cohort")
    answers = {name: plan.answer for name, plan in PLANS.items()}
    design = link.fields.pick("design", msg("What are you planning?"), answers, linked)
    advise_unopened(link.fields, {design, linked})
    own = link if design == linked else replace(link, query={})
    job = plan_job(design, own, link.fields.within(design))
    return replace(job, link=job.link and f"design={design}&{job.link}")


analysis_page(
    "plan", msg("Find the size of a study, its power, or the effect that it can detect."), fill
)
