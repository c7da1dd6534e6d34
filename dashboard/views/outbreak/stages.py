"""The stages of an investigation, and the report that is drafted from them."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.views.outbreak import comparing_forms, describing_forms
from dashboard.views.outbreak.comparing_forms import unseen
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import Source
from dashboard.widgets.results.jobs import run_job
from dashboard.widgets.results.renderer import as_edited
from dashboard.widgets.results.report_items import REPORT
from dashboard.widgets.text import literal
from epicore.errors import InputError
from epicore.messages import as_label, msg
from epicore.project.dofile import DEFAULT_TITLE

DESCRIPTIONS = {
    "epicurve": msg("Curve"),
    "place": msg("Place or group"),
    "dtable": msg("Who fell ill"),
    "pyramid": msg("Age and sex"),
    "symptoms": msg("Symptoms"),
    "fatality": msg("Deaths"),
}
# By the view on which each opens.
STAGES = {
    "check": msg("Check the data"),
    "case": msg("Define a case"),
    "epicurve": msg("Time, place and person"),
    "exposures": msg("Compare exposures"),
    "adjust": msg("Adjust"),
    "report": msg("Write the report"),
}
# In the order of the report.
FORMS: dict[str, Callable[[Source], Job]] = {
    "case": describing_forms.overall,
    "symptoms": describing_forms.symptoms,
    "fatality": describing_forms.fatality,
    "epicurve": describing_forms.curve,
    "place": describing_forms.by_place,
    "dtable": describing_forms.description,
    "pyramid": describing_forms.pyramid,
    "exposures": comparing_forms.exposures,
    "adjust": comparing_forms.adjusted,
}
# Their tables say no more than their sentence or their figure.
_LOOKS: dict[str, dict[str, object]] = {
    "case": {"table": False, "plots": []},
    "symptoms": {"plots": []},
    "fatality": {"plots": []},
    "epicurve": {"table": False},
    "dtable": {"plots": []},
    "pyramid": {"table": False},
    "adjust": {"plots": []},
}
_DRAFTED = "drafted"


def stage_bar(fields: Fields, view: str, done: set[str]) -> None:
    current = "epicurve" if view in DESCRIPTIONS else view
    with st.container(horizontal=True, gap="xsmall", key="stages"):
        for stage, label in STAGES.items():
            st.button(
                literal(label),
                key=f"stage-{stage}",
                type="primary" if stage == current else "secondary",
                icon=":material/check_circle:" if stage in done else ":material/circle:",
                on_click=fields.put,
                args=("view", stage),
            )


def is_drafted() -> bool:
    return any(item.look.get(_DRAFTED) for item in workspace().project.items)


def draft_report(source: Source) -> None:
    """From every form that is complete. It takes the place of the last draft, whose text stays."""
    space, skipped = workspace(), []
    last = {item.look[_DRAFTED]: item for item in space.project.items if _DRAFTED in item.look}
    for view, fill in FORMS.items():
        try:
            source.fields.put("view", view)
            entry = as_edited(Fields("outbreak/result"), run_job(unseen(fill, source)))
            old = last.get(view)
            item = space.collect(entry, "outbreak", replacing=old)
            shown_parts = (
                _LOOKS.get(view, {})
                if old is None
                else {key: old.look[key] for key in ("table", "plots") if key in old.look}
            )
            look = {**item.look, **shown_parts, _DRAFTED: view}
            space.project = space.project.with_item(replace(item, look=look))
        except InputError as error:
            skipped.append(
                msg(
                    "{group}: {sentence}",
                    group=(STAGES | DESCRIPTIONS)[view],
                    sentence=error.message,
                )
            )
    source.fields.put("view", "report")
    REPORT.put("not drafted", skipped)
    if space.project.title is DEFAULT_TITLE:
        space.project = replace(space.project, title=as_label(msg("Outbreak investigation report")))
