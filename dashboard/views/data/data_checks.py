"""“Check these”: each doubt about the data in a sentence, with the answers that settle it."""

from weakref import WeakKeyDictionary
from zlib import crc32

import streamlit as st

from dashboard.server.workspace import Source
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.date_fields import order_question
from dashboard.widgets.forms.question_answers import answer, answers
from dashboard.widgets.forms.variable_settings import listed_columns, say
from dashboard.widgets.text import literal, problem, small, tr
from epicore import InputError
from epicore.dataset.categories import plain
from epicore.dataset.column_checks import doubts
from epicore.dataset.dataset import Dataset
from epicore.dataset.doubts import Doubt
from epicore.dataset.open_questions import question
from epicore.dataset.row_checks import UNASKED_CELLS
from epicore.dataset.short_names import short_names
from epicore.messages import Text, listed, msg, plural, quoted

_SHOWN = 4
# These cannot change a number unseen, as a command that needs the answer asks for it.
_HARMLESS = ("long names", "date order", "one and two")
_found: WeakKeyDictionary[Dataset, list[Doubt]] = WeakKeyDictionary()


def check_these(source: Source, *, is_open: bool) -> None:
    data, fields = source.data, Fields("variables").within(f"checks {source.name}")
    if data not in _found:
        is_large = len(data) * len(data.columns) > UNASKED_CELLS
        if is_large and not st.button(tr("Check the data for errors")):
            return
        _found[data] = doubts(data)
    keys = {str(crc32(repr(doubt).encode(errors="replace"))): doubt for doubt in _found[data]}
    left = {key: doubt for key, doubt in keys.items() if not fields.get(key, False)}
    if not left:
        return
    with st.expander(
        tr("Check these ({number})", number=len(left)), is_open, icon=":material/rule:"
    ):
        shown = len(left) if fields.get("all", False) else _SHOWN
        for key, doubt in list(left.items())[:shown]:
            sentence, commands = described(data, doubt)
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                with st.container(width=330):
                    small(sentence)
                clicked = [
                    command
                    for at, (label, command) in enumerate(commands.items())
                    if st.button(literal(label), key=f"answer-{key}-{at}")
                ]
                if doubt.kind in _HARMLESS:
                    hide = {"on_click": fields.put, "args": (key, True)}
                    st.button(tr("Not now"), key=f"leave-{key}", type="tertiary", **hide)  # type: ignore[arg-type]
            if clicked and doubt.kind in _HARMLESS:
                _say(source, clicked)
            elif clicked:
                answer(source, doubt, clicked[0])
        if len(left) > shown:
            more = tr("Show {number} more", number=len(left) - shown)
            st.button(more, type="tertiary", on_click=fields.put, args=("all", True))


def _say(source: Source, commands: list[str]) -> None:
    try:
        say(source, commands)
    except InputError as error:
        problem(error)
    else:
        st.rerun()


def described(data: Dataset, doubt: Doubt) -> tuple[Text, dict[Text, str]]:
    """The question, and for each answer the words on its button and its command."""
    names, who = listed_columns(data, doubt.columns), listed(map(quoted, doubt.columns), 6)
    match doubt.kind:
        case "long names":
            short = listed(short_names(doubt.columns, ())[:3], joiner="and")
            return (
                plural(
                    "{count} name is too long for a list. The part that differs gives names such "
                    "as {short}, and the question stays as the label.",
                    "{count} names are too long for a list. The part that differs gives names "
                    "such as {short}, and the question stays as the label.",
                    len(doubt.columns),
                    short=short,
                )
            ), {msg("Use short names"): f"shorten {names}"}
        case "date order":
            return order_question(data.variables[doubt.columns[0]])
        case "one and two":
            sides: dict[Text, str] = {
                msg("{code} means yes", code=yes): f"meaning {names}, yes({yes}) no({3 - yes})"
                for yes in (1, 2)
                if not doubt.values or yes in doubt.values
            }
            if doubt.values:
                return msg(
                    "In {columns}, the codes are 1 and 2, and {code} is labelled yes.",
                    columns=who,
                    code=plain(doubt.values[0]),
                ), sides
            sides[msg("Neither")] = f"meaning {names}, kind(categories)"
            return plural(
                "{columns} holds 1 and 2. Does one of them mean yes?",
                "{columns} hold 1 and 2. Does one of them mean yes?",
                len(doubt.columns),
                columns=who,
            ), sides
    return question(doubt), answers(doubt)
