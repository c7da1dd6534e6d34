"""The ways from declared follow-up to the pages that take cases and person-time."""

from typing import Any

import streamlit as st

from dashboard.views.follow_up.follow_up_form import unused_name
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import hand_over, with_steps
from dashboard.widgets.text import literal
from epicore.analyses.registry import ANALYSES
from epicore.dataset.dataset import Dataset
from epicore.dataset.follow_up import END, EVENT, START, exit_times
from epicore.messages import english, msg
from epicore.presentation.findings import Findings
from epicore.syntax.declaration import Request
from epicore.syntax.terms import Part, Term

_PAGES = {
    "regression": msg("Poisson regression"),
    "ir": msg("Incidence-rate ratio"),
    "outbreak": msg("Many exposures"),
}


def offer_related_pages(job: Job, findings: Findings) -> None:
    if job.data is None or not (job.request["groups"] or job.request["exposure"]):
        return
    first = job.data.expand(job.request["groups"] or [job.request["exposure"]])[0]
    has_two = job.request["compare"] or column_roles.is_pair(job.data, first)
    with st.container(horizontal=True):
        asked = [
            page
            for page, label in _PAGES.items()
            if (has_two or page != "ir")
            and st.button(literal(label), type="tertiary", icon=":material/arrow_forward:")
        ]
    if asked:
        declared = exit_times(job.data, job.request.syntax.name).declaration
        time = unused_name(job.data, english(declared.time_name).replace("-", "_"))
        data = with_steps(job.data, f"generate {time} = {END} - {START}")
        given = {name: job.request.given.get(name) for name in ("if", "in", "level")}
        given |= {"case": EVENT, "fweight": job.request["fweight"] or declared.weight or None}
        hand_over(asked[0], _request(asked[0], job.request, data, time, given), data)


def _request(page: str, old: Request, data: Dataset, time: str, given: dict[str, Any]) -> Request:
    first, *others = (
        column.name
        for column in data.expand(
            [*(old["groups"] or [old["exposure"]]), *(old["adjust"] or ()), *(old["by"] or ())]
        )
    )
    if page == "regression":
        parts = [_part(old, data, first), *(_confounder(data, name) for name in others)]
        terms = [Term(((part,),)) for part in parts]
        return ANALYSES["poisson"].request(given | {"terms": terms, "exposure": time})
    given |= {"time": time, "by": others or None}
    if page == "outbreak":
        levels = Part(first, "i", _part(old, data, first).base)
        return ANALYSES["irtable"].request(given | {"exposures": [levels]})
    sides = {name: old[name] for name in ("exposed", "unexposed")}
    if old["compare"]:
        sides = {"exposed": old["compare"][:1], "unexposed": old["compare"][1:]}
    elif old["base"]:
        sides["unexposed"] = old["base"]
    return ANALYSES["ir"].request(given | {"exposure": first} | sides)


def _confounder(data: Dataset, name: str) -> Part:
    """The youngest band often has no events, and no ratio can be taken against that."""
    found, events = data.variables[name].categories, data.numbers(data.variables[EVENT])
    with_events = found.codes[(events == 1) & (found.codes >= 0)]
    first = with_events.min() if len(with_events) else 0
    return Part(name, "i", found.value(int(first)) if first else None)


def _part(old: Request, data: Dataset, name: str) -> Part:
    """The exposure, with the reference that it had. A trend over its own numbers stays one."""
    column = data.variables[name]
    is_trend = "compare" in old.syntax.declared and not (
        old["compare"] or column_roles.is_pair(data, column)
    )
    if is_trend and not (column.is_text or old["levels"] or old["scores"]):
        return Part(name, "c")
    reference = old["base"] or old["compare"] or old["unexposed"]
    if not reference and old["exposed"]:
        reference = [
            v for v in column_roles.values_of(column, with_unsure=False) if v not in old["exposed"]
        ]
    return Part(name, "i", reference[-1] if reference else None)
