"""The list of steps in words, and the form that adds one or changes it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.server.workspace import Source
from dashboard.views.data.step_forms import STEP_FORMS
from dashboard.widgets.fields import Fields
from dashboard.widgets.text import as_html, command, literal, problem, small, tr
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.messages import Message, Text, english, msg, sentences
from epicore.project.preparation import Preparation
from epicore.project.step_wording import step_in_words

# By command, the kind of form that made it and what that held. They are saved with the project.
_MADE_BY = Fields("step forms")
_STEPS = Fields("steps")
_KINDS = {english(label): label for label in STEP_FORMS}


def step_list(source: Source) -> None:
    preparation, stages = source.preparation, source.stages
    first_step = len(preparation.settings)
    as_commands = bool(preparation.commands) and Fields("data").flag(
        "commands", msg("Show the steps as commands")
    )
    # A form's further commands, such as its labels, are part of its one step.
    parts = {
        each
        for step in preparation.steps
        for each in _made_by(step).get("others", ())
        if not each.startswith("replace ")
    }
    shown = [
        (at, step)
        for at, step in enumerate(preparation.commands)
        if as_commands or not stages or step not in parts
    ]
    for at, step in shown:
        number = at - first_step
        if shown[0][0] < first_step and at in (shown[0][0], first_step):
            small(
                msg("Then, in order:")
                if number == 0
                else msg("The columns' settings, which come first:")
            )
        if _STEPS.get("editing", None) == (at, step):
            with st.container(border=True):
                _editor(source, at)
            continue
        with st.container(
            horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall", key=f"step-{at}"
        ):
            if as_commands or not stages:
                command(step)
            else:
                before, after = stages[number : number + 2] if number >= 0 else [source.data] * 2
                st.html(
                    f'<div class="epi-step">{as_html(step_in_words(step, before, after))}</div>'
                )
            if st.button(tr("Edit"), key=f"edit-{at}", type="tertiary"):
                _start_editing(at, step)
            if number > 0 and st.button(tr("Move up"), key=f"up-{at}", type="tertiary"):
                _change(source, preparation.moved(number, number - 1))
            if st.button(tr("Undo"), key=f"undo-{at}", help=tr("Take it out"), type="tertiary"):
                _change(source, preparation.rewritten(at, [""], _made_by(step).get("others", ())))
    if source.misfit:
        problem(
            sentences(source.misfit, msg("No result is shown until it is corrected or removed."))
        )
    name, was, now = _STEPS.get("last change", ("", preparation, preparation))
    if (name, now) == (source.name, preparation) and st.button(tr("Put it back"), type="tertiary"):
        _change(source, was)


def _change(source: Source, preparation: Preparation, must_fit: tuple[str, ...] = ()) -> None:
    before = source.preparation
    source.change(preparation, must_fit)
    _STEPS.reset()
    _STEPS.put("last change", (source.name, before, preparation))
    st.rerun()


def _start_editing(at: int, step: str) -> None:
    _STEPS.reset()
    _STEPS.put("editing", (at, step))
    for name, value in _made_by(step).get("fields", {}).items():
        _STEPS.within("form").put(name, value)
    st.rerun()


def _made_by(step: str) -> dict[str, Any]:
    return _MADE_BY.get(step, {})


def _remember(steps: list[str], kind: str, fields: Fields) -> None:
    start = fields.key("")
    held = {
        key.removeprefix(start): value
        for key, value in workspace().values.items()
        if key.startswith(start)
    }
    _MADE_BY.put(steps[0], {"kind": kind, "fields": held, "others": steps[1:]})


def _editor(source: Source, at: int) -> None:
    """In the form that made it. A step from elsewhere is edited as a command."""
    preparation, fields = source.preparation, _STEPS.within("form")
    made, number = _made_by(preparation.commands[at]), at - len(preparation.settings)
    kind = made.get("kind", "") if number >= 0 and (source.stages or at == source.failed) else ""
    if kind in _KINDS:
        before = source.stages[number] if source.stages else source.data
        steps = _form(kind, fields, before)
    else:
        steps = [fields.text("text", msg("The step"), preparation.commands[at])]
    with st.container(horizontal=True):
        is_saved = st.button(tr("Save the step"), type="primary")
        st.button(tr("Cancel"), key="cancel-edit", on_click=_STEPS.reset)
    if not (is_saved and steps):
        return
    if kind in _KINDS:
        _remember(steps, kind, fields)
    try:
        _change(
            source,
            preparation.rewritten(at, steps, made.get("others", ()) if kind else ()),
            tuple(steps),
        )
    except InputError as error:
        problem(error)


def _form(kind: str, fields: Fields, data: Dataset) -> list[str]:
    """Its commands, or none while it is unfinished."""
    try:
        steps = STEP_FORMS[_KINDS[kind]](fields, data)
    except InputError as error:
        problem(error)
        return []
    with st.expander(tr("As a command")):
        command(steps)
    return steps.splitlines()


def step_adder(source: Source) -> None:
    if source.misfit:
        return
    kind = _new_fields().choice(
        "kind", msg("Add a step"), _KINDS, None, placeholder=msg("Choose what to do")
    )
    if kind is not None:
        with st.container(border=True):
            step_form(source, _KINDS[kind], msg("Apply the step"))


def _new_fields() -> Fields:
    return Fields(f"new step/{Fields('new step').get('round', 0)}")


def step_form(
    source: Source, label: Message, button: Text, then: Callable[[], None] = lambda: None
) -> None:
    """`label` is that of one of the forms in STEP_FORMS."""
    kind = english(label)
    fields = _new_fields().within(kind)
    steps = _form(kind, fields, source.data)
    # Never disabled: a click is what sends the last thing typed.
    if not (st.button(literal(button), type="primary") and steps):
        return
    try:
        source.add(*steps)
    except InputError as error:
        problem(error)
        return
    _remember(steps, kind, fields)
    _STEPS.reset()
    Fields("new step").put("round", workspace().serial())
    then()
    st.rerun()
