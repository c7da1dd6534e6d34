"""From a design's form to its job, and the way to the planner from a result."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from dashboard.menu import script
from dashboard.server.visits import workspace
from dashboard.views.planning.designs import PLANS
from dashboard.views.planning.plan_form import PlanForm
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.links import Link, link_to
from dashboard.widgets.text import tr
from epicore import InputError
from epicore.analyses.planning.pilot import values_like
from epicore.analyses.registry import ANALYSES
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Findings

_LIKE = {Frequency.RATE: "rates", Frequency.RISK: "cohort", Frequency.ODDS: "casecontrol"}


def advise_unopened(fields: Fields, opened: Collection[str]) -> None:
    """Mark the forms that have not been begun, so that they start with their advised options.

    A field is saved only once it is changed. So a form or a link that has no mark may have been
    saved with the command's defaults, and must open with them.
    """
    for name, plan in PLANS.items():
        own = fields.within(name)
        is_begun = any(key.startswith(own.key("")) for key in workspace().values)
        if plan.advised and name not in opened and not is_begun:
            own.put("advised", True)


def plan_job(design: str, link: Link, fields: Fields) -> Job:
    plan = PLANS[design]
    syntax = ANALYSES[plan.command]
    preset = link.preset(syntax)
    # A link leaves out what is at its default, so the example must not fill that in.
    usual = {n: v for n, v in plan.example.items() if not (preset and n == "power")}
    advised = plan.advised if fields.get("advised", False) else {}
    form = PlanForm(syntax, fields, {**advised, **preset}, usual=usual)
    plan.ask(form)
    form.finish()
    request = form.request()
    hidden = replace(fields.within("example"), drawn=False)
    untouched = PlanForm(syntax, hidden, advised, usual=plan.example)
    is_example = False
    with suppress(InputError):
        plan.ask(untouched)
        is_example = untouched.request().text == request.text
    return Job(request, link=link_to(request), example=plan.credit if is_example else "")


def offer_plan(frequency: Frequency, findings: Findings) -> None:
    if values := values_like(frequency, findings):
        # The form shows the reciprocal of the ratio, so it is that which is rounded.
        values["nratio"] = 1 / float(f"{1 / values.pop('nratio'):.3g}")
        offer_design(
            _LIKE[frequency],
            {n: [repr(v) if n == "nratio" else f"{v:.4g}"] for n, v in values.items()},
        )


def offer_design(design: str, query: dict[str, list[str]]) -> None:
    if st.button(tr("Plan a study like this"), type="tertiary", icon=":material/straighten:"):
        advised = {option: [value] for option, value in PLANS[design].advised.items()}
        fields = Fields("plan/calculator")
        fields.reset()
        fields.put("link", query | advised | {"design": [design]})
        st.switch_page(script("plan"))
