"""Keeps a form's choices when columns are renamed, and asks before it goes on without one."""

import re
from contextlib import suppress
from typing import Any

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.text import Unfinished, literal
from epicore import InputError
from epicore.dataset.dataset import Dataset
from epicore.messages import listed, msg, plural, quoted

_KNOWN = "known columns"


def follow_columns(fields: Fields, data: Dataset) -> None:
    before, values = fields.get(_KNOWN, data.columns), workspace().values
    if gone := [name for name in before if name not in data.variables]:
        keys = [
            key for key in values if key.startswith(fields.key("")) and key != fields.key(_KNOWN)
        ]
        renamed = {
            name: new for name in gone if (new := _now_called(name, data)) and new not in before
        }
        lost = [n for n in gone if n not in renamed and any(_holds(values[key], n) for key in keys)]
        if lost and not st.button(
            literal(plural("Go on without this column", "Go on without these columns", len(lost)))
        ):
            raise Unfinished(
                msg(
                    "This form uses {columns}, which the data no longer have. Bring back what is "
                    "missing, or go on without.",
                    columns=listed(map(quoted, lost)),
                )
            )
        for key in keys:
            value = _renamed(values.pop(key), renamed)
            values[fields.key(_renamed_key(key.removeprefix(fields.key("")), renamed))] = value
    fields.put(_KNOWN, data.columns)


def _now_called(name: str, data: Dataset) -> str:
    """Under a new name or in other capitals. A name that only starts the same is another column."""
    if data.has(name):
        return data.variable(name).name
    with suppress(InputError):
        found = data.variable(name).name
        return "" if found.startswith(name) and not data.has(name) else found
    return ""


def _renamed_key(key: str, names: dict[str, str]) -> str:
    """The columns in a key each end in a slash, and may hold one too, as Sex (M/F) does.

    The field's own name comes last and stays, even where a column had the same.
    """
    if not names:
        return key
    old = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return re.sub(rf"(?<![^/])(?:{old})(?=/)", lambda found: names[found[0]], key)


def _holds(value: Any, name: str) -> bool:
    if isinstance(value, list | tuple):
        return any(_holds(each, name) for each in value)
    return isinstance(value, str) and value == name


def _renamed(value: Any, names: dict[str, str]) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(_renamed(each, names) for each in value)
    return names.get(value, value) if isinstance(value, str) else value
