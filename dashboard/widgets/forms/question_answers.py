"""An open question about the data, with a button for each answer."""

from collections.abc import Sequence

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.server.workspace import Source
from dashboard.widgets.text import literal, problem, small, tr
from epicore import InputError
from epicore.dataset.doubts import Doubt, Kind, Question
from epicore.export.html import warnings_html
from epicore.messages import Text, msg
from epicore.project.answer_commands import accept_command, answered, fix_command
from epicore.project.dofile import Entry

_MISSING = (msg("Declare missing"), msg("It is right"))
# The words on the button that fixes a doubt, and on the one that accepts it.
_BUTTONS: dict[Kind, tuple[Text, Text]] = {
    "repeated rows": (msg("Drop duplicates"), msg("Keep them")),
    "repeated identifiers": (msg("Keep the first of each"), msg("Keep them all")),
    "dated bands": (msg("Put the band back"), msg("It is right")),
    "spellings": (msg("Merge them"), msg("They differ")),
}
_SHOWN = 3


def answers(doubt: Doubt) -> dict[Text, str]:
    """The words on each button, and its command."""
    fix, accept = _BUTTONS.get(doubt.kind, _MISSING)
    return {fix: fix_command(doubt), accept: accept_command(doubt)}


def answer(source: Source, doubt: Doubt, command: str) -> None:
    space = source.space
    try:
        preparation = answered(space.cache, space.project, source.name, doubt, command)
        source.change(preparation, must_fit=(command,))
    except InputError as error:
        problem(error)
    else:
        st.rerun()


def ask_beside(entry: Entry, key: str) -> None:
    """A result's open questions. An answer goes into the project, and so holds on every page."""
    questions, space = entry.item.findings.questions, workspace()
    if not questions:
        return
    item = space.cache.locate(space.project, entry.steps, "")
    if not item.source or item.skips_preparation:
        st.html(warnings_html(questions))
        commands = [command for each in questions for command in answers(each.doubt).values()]
        small(
            msg("These data have steps of their own. To answer, add one of these commands to them.")
        )
        st.code("\n".join(commands), language=None)
        return
    source = space.source(item.source)
    _ask(source, questions[:_SHOWN], key)
    if more := questions[_SHOWN:]:
        with st.expander(
            tr("More open questions ({number})", number=len(more)), icon=":material/help:"
        ):
            _ask(source, more, f"{key}-more")


def _ask(source: Source, questions: Sequence[Question], key: str) -> None:
    for at, question in enumerate(questions):
        with st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", key=f"question-{key}-{at}"
        ):
            st.html(warnings_html([question]))
            clicked = [
                command
                for label, command in answers(question.doubt).items()
                if st.button(literal(label), key=f"answer-{key}-{command}")
            ]
        if clicked:
            answer(source, question.doubt, clicked[0])
