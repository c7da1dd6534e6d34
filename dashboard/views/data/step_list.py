"""The list of steps, and adding one."""

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.server.workspace import Source
from dashboard.views.data.step_forms import STEP_FORMS
from dashboard.widgets.fields import Fields
from dashboard.widgets.text import command, problem, small, tr
from epicore import InputError
from epicore.messages import english, msg, sentences
from epicore.project.preparation import Preparation


def step_list(source: Source) -> None:
    preparation, fields = source.preparation, Fields("steps")
    first_step = len(preparation.settings)
    for at, step in enumerate(preparation.commands):
        if preparation.settings and at in (0, first_step):
            small(msg("Then, in order:") if at else msg("The columns' settings, which come first:"))
        if fields.get("editing", None) == (at, step):
            _editor(source, at, fields.within(step))
            continue
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
            command(step)
            if st.button(tr("Edit"), key=f"edit-{at}", type="tertiary"):
                fields.put("editing", (at, step))
                st.rerun()
            number = at - first_step
            if number > 0 and st.button(tr("Move up"), key=f"up-{at}", type="tertiary"):
                _change(source, preparation.moved(number, number - 1))
            if st.button(tr("Undo"), key=f"undo-{at}", help=tr("Take it out"), type="tertiary"):
                _change(source, preparation.edited(at, None))
    if source.misfit:
        problem(
            sentences(source.misfit, msg("No result is shown until it is corrected or removed."))
        )
    name, before, after = fields.get("last change", ("", preparation, preparation))
    if (name, after) == (source.name, preparation) and st.button(
        tr("Put it back"), type="tertiary"
    ):
        _change(source, before)


def _change(source: Source, preparation: Preparation, must_fit: tuple[str, ...] = ()) -> None:
    before = source.preparation
    source.change(preparation, must_fit)
    Fields("steps").reset()
    Fields("steps").put("last change", (source.name, before, preparation))
    st.rerun()


def _editor(source: Source, at: int, fields: Fields) -> None:
    with st.container(border=True):
        step = fields.text("text", msg("The step"), source.preparation.commands[at])
        with st.container(horizontal=True):
            is_saved = st.button(tr("Save the step"), type="primary")
            st.button(tr("Cancel"), key="cancel-edit", on_click=Fields("steps").reset)
        try:
            if is_saved:
                _change(source, source.preparation.edited(at, step or None), (step,))
        except InputError as error:
            problem(error)


def step_adder(prepared: Source) -> None:
    if prepared.misfit:
        return
    fields = Fields(f"new step/{Fields('new step').get('round', 0)}")
    kinds = {english(label): label for label in STEP_FORMS}
    kind = fields.choice(
        "kind", msg("Add a step"), kinds, None, placeholder=msg("Choose what to do")
    )
    if kind is None:
        return
    with st.container(border=True):
        try:
            step = STEP_FORMS[kinds[kind]](fields.within(kind), prepared.data)
        except InputError as error:
            problem(error)
            step = ""
        if step:
            command(step)
        # Never disabled: a click is what sends the last thing typed.
        if not (st.button(tr("Apply the step"), type="primary") and step):
            return
        try:
            prepared.add(step)
        except InputError as error:
            problem(error)
            return
    Fields("steps").reset()
    Fields("new step").put("round", workspace().serial())
    st.rerun()
