"""“Check these”: each doubt about the data in a sentence, with the answers that settle it."""

from weakref import WeakKeyDictionary
from zlib import crc32

import streamlit as st

from dashboard.server.workspace import Source
from dashboard.views.data.header_codes import labelling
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


def _doubts(source: Source) -> dict[str, Doubt]:
    """Those that have not been put off. A large file is checked only on request."""
    data = source.data
    if data not in _found and len(data) * len(data.columns) <= UNASKED_CELLS:
        _found[data] = doubts(data)
    keys = {str(crc32(repr(each).encode(errors="replace"))): each for each in _found.get(data, ())}
    return {key: doubt for key, doubt in keys.items() if not _fields(source).get(key, False)}


def _fields(source: Source) -> Fields:
    return Fields("variables").within(f"checks {source.name}")


def open_doubts(source: Source) -> list[Doubt]:
    """Those that could change a number unseen, or that the epidemic curve must have answered."""
    return [
        doubt
        for doubt in _doubts(source).values()
        if doubt.kind not in _HARMLESS or doubt.kind == "date order"
    ]


def check_these(source: Source, *, is_open: bool) -> bool:
    """Whether there is anything to check."""
    data, fields, left = source.data, _fields(source), _doubts(source)
    if data not in _found:
        if st.button(tr("Check the data for errors")):
            _found[data] = doubts(data)
            st.rerun()
        return True
    labelled = {
        name: found
        for name, column in data.variables.items()
        if (found := labelling(data, column))[1] and not fields.get(name, False)
    }
    left = {
        key: doubt
        for key, doubt in left.items()
        if not doubt.columns
        or doubt.kind != "one and two"
        or not set(doubt.columns) <= set(labelled)
    }
    if not (left or labelled):
        return False
    with st.expander(
        tr("Check these ({number})", number=len(left) + len(labelled)),
        is_open,
        icon=":material/rule:",
    ):
        shown = len(left) if fields.get("all", False) else _SHOWN
        for key, doubt in list(left.items())[:shown]:
            clicked = _asked(fields, key, *described(data, doubt), can_wait=doubt.kind in _HARMLESS)
            if clicked and doubt.kind in _HARMLESS:
                _say(source, [clicked])
            elif clicked:
                answer(source, doubt, clicked)
        for name, (labels, commands) in list(labelled.items())[:_SHOWN]:
            sentence = msg("The name {name} says what its codes mean.", name=quoted(name))
            if _asked(
                fields,
                name,
                sentence,
                {msg("Label them {labels}", labels=labels): commands},
                can_wait=True,
            ):
                _say(source, commands.splitlines())
        if len(left) > shown:
            more = tr("Show {number} more", number=len(left) - shown)
            st.button(more, type="tertiary", on_click=fields.put, args=("all", True))
    return True


def _asked(
    fields: Fields, key: str, sentence: Text, commands: dict[Text, str], *, can_wait: bool
) -> str:
    """The command of the answer that was clicked, if one was."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(width=330):
            small(sentence)
        clicked = [
            command
            for at, (label, command) in enumerate(commands.items())
            if st.button(literal(label), key=f"answer-{key}-{at}")
        ]
        if can_wait:
            st.button(
                tr("Not now"),
                key=f"leave-{key}",
                type="tertiary",
                on_click=fields.put,
                args=(key, True),
            )
    return next(iter(clicked), "")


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
