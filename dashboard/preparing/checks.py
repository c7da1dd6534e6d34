"""“Check these”: each doubt about the data in a sentence, with the mends that would settle it."""

from weakref import WeakKeyDictionary
from zlib import crc32

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms.dates import order_mends
from dashboard.preparing.saying import listed_columns, say
from dashboard.text import literal, problem, small
from dashboard.workspace import Source
from epicore import InputError
from epicore.data.categories import plain
from epicore.data.checks import Doubt, doubts
from epicore.data.dataset import Dataset
from epicore.data.short_names import short_names
from epicore.errors import counted, listed, quoted
from epicore.syntax.kinds import VALUES, write_value
from epicore.syntax.scanner import write_name

_SHOWN = 4
# A larger file is checked only on request.
_UNASKED_CELLS = 5_000_000
_found: WeakKeyDictionary[Dataset, list[Doubt]] = WeakKeyDictionary()

# The words on each button, and its command.
Mends = dict[str, str]


def check_these(source: Source, *, is_open: bool) -> None:
    data, fields = source.data, Fields("variables").within(f"checks {source.name}")
    if data not in _found:
        is_large = len(data) * len(data.columns) > _UNASKED_CELLS
        if is_large and not st.button("Check the data for slips"):
            return
        _found[data] = doubts(data)
    keys = {str(crc32(repr(doubt).encode(errors="replace"))): doubt for doubt in _found[data]}
    left = {key: doubt for key, doubt in keys.items() if not fields.get(key, False)}
    if not left:
        return
    with st.expander(f"Check these ({len(left)})", is_open, icon=":material/rule:"):
        shown = len(left) if fields.get("all", False) else _SHOWN
        for key, doubt in list(left.items())[:shown]:
            sentence, mends = described(data, doubt)
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                with st.container(width=330):
                    small(sentence)
                clicked = [
                    command
                    for at, (words, command) in enumerate(mends.items())
                    if st.button(literal(words), key=f"mend-{key}-{at}")
                ]
                leave = {"on_click": fields.put, "args": (key, True)}
                st.button("Leave it", key=f"leave-{key}", type="tertiary", **leave)  # type: ignore[arg-type]
            if clicked:
                _mend(source, clicked)
        if len(left) > shown:
            words = f"Show {len(left) - shown} more"
            st.button(words, type="tertiary", on_click=fields.put, args=("all", True))


def _mend(source: Source, commands: list[str]) -> None:
    try:
        say(source, commands)
    except InputError as error:
        problem(error)
    else:
        st.rerun()


def described(data: Dataset, doubt: Doubt) -> tuple[str, Mends]:
    names, rows = listed_columns(data, doubt.columns), counted(doubt.rows, "row")
    who = listed((quoted(name, 30) for name in doubt.columns), 6)
    values = listed((quoted(v, 30) if isinstance(v, str) else plain(v) for v in doubt.values), 4)
    holds = f"{who} {'holds' if len(doubt.columns) == 1 else 'hold'}"
    missing = {"Declare missing": f"mvdecode {names}, mv({VALUES.write(doubt.values)})"}
    match doubt.kind:
        case "long names":
            short = listed(short_names(doubt.columns, ())[:3], joiner="and")
            return (
                f"{counted(len(doubt.columns), 'name is', 'names are')} too long for a list. The "
                f"part that differs gives names such as {short}, and the question stays as the "
                "label."
            ), {"Use short names": f"shorten {names}"}
        case "repeated rows":
            verb = "repeats" if doubt.rows == 1 else "repeat"
            return f"{rows} {verb} an earlier row in every column.", {
                "Drop the copies": "duplicates drop"
            }
        case "repeated identifiers":
            known = f"!missing({write_name(doubt.columns[0], in_formula=True)})"
            return f"{who} comes again in {rows} with other answers: {values}.", {
                "Keep the first of each": f"duplicates drop {names} if {known}, force"
            }
        case "date order":
            return order_mends(data.variables[doubt.columns[0]])
        case "impossible dates":
            return f"{holds} {values} ({rows}), and there is no such date.", missing
        case "unlikely dates":
            return f"{holds} {values} ({rows}), in the future or far from the rest.", missing
        case "far codes":
            return f"{holds} {values} ({rows}), far from the other values.", missing
        case "stray words":
            return f"{holds} {values} ({rows}) among numbers.", missing
        case "one and two":
            mends = {
                f"{yes} means yes": f"meaning {names}, yes({yes}) no({3 - yes})"
                for yes in (1, 2)
                if not doubt.values or yes in doubt.values
            }
            if doubt.values:
                return f"{holds} 1 and 2, and {values} is labelled yes.", mends
            neither = {"Neither": f"meaning {names}, kind(categories)"}
            return f"{holds} 1 and 2. Does one of them mean yes?", mends | neither
    rare, common = doubt.values
    rule = f"({write_value(rare)} = {write_value(common)})"
    return f"{holds} {quoted(rare)} ({rows}), which looks like {quoted(common)}.", {
        "Merge them": f"recode {names} {rule}"
    }
