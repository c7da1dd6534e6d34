"""The list of steps, and adding one."""

import streamlit as st

from dashboard.fields import Fields
from dashboard.preparing.step_forms import STEP_FORMS
from dashboard.text import command, problem
from dashboard.workspace import Prepared, workspace
from epicore import InputError


def step_list(prepared: Prepared) -> None:
    steps, fields = prepared.steps, Fields("steps")
    for at, step in enumerate(steps):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            command(step)
            if st.button("Undo", key=f"undo-{at}", help=f"Take out step {at + 1}"):
                fields.put("undone", (prepared, steps))
                prepared.set_steps(steps[:at] + steps[at + 1 :])
                st.rerun()
    if prepared.misfit:
        problem(prepared.misfit)
    owner, before = fields.get("undone", (None, steps))
    if owner is prepared and st.button("Put the step back", type="tertiary"):
        prepared.set_steps(before)
        fields.reset()
        st.rerun()


def step_adder(prepared: Prepared) -> None:
    if prepared.misfit:
        return
    fields = Fields(f"new step/{Fields('new step').get('round', 0)}")
    kinds = dict(zip(STEP_FORMS, STEP_FORMS, strict=True))
    kind = fields.choice("kind", "Add a step", kinds, None, placeholder="Choose what to do")
    if kind is None:
        return
    with st.container(border=True):
        try:
            step = STEP_FORMS[kind](fields.within(kind), prepared.data)
        except InputError as error:
            problem(error)
            step = ""
        if step:
            command(step)
        # Never disabled: a click is what sends the last thing typed.
        if not (st.button("Apply the step", type="primary") and step):
            return
        try:
            prepared.add(step)
        except InputError as error:
            problem(error)
            return
    Fields("steps").reset()
    Fields("new step").put("round", workspace().serial())
    st.rerun()
