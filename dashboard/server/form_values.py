"""What the forms hold, as plain JSON for the project file."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

_TUPLE = "(tuple)"


def as_json(values: Mapping[str, Any]) -> dict[str, Any]:
    """Other objects are only what a page keeps from one run to the next, and are left out."""
    found = {}
    for key, value in values.items():
        with suppress(TypeError):
            found[key] = _plain(value)
    return found


def from_json(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _restored(value) for key, value in values.items()}


def _plain(value: object) -> Any:
    if isinstance(value, tuple):
        return {_TUPLE: _plain(list(value))}
    if isinstance(value, list):
        return list(map(_plain, value))
    if isinstance(value, dict) and all(isinstance(key, str) for key in value):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, str | int | None) or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise TypeError(type(value))


def _restored(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_restored, value))
    if isinstance(value, dict) and isinstance(value.get(_TUPLE), list):
        return tuple(_restored(value[_TUPLE]))
    if isinstance(value, dict):
        return {key: _restored(each) for key, each in value.items()}
    return value
