"""Putting on record what the user says of a column."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dashboard.workspace import Source
from epicore.data.dataset import Dataset
from epicore.project.session import split_command
from epicore.syntax.kinds import VARIABLES


def listed_columns(data: Dataset, names: Iterable[str]) -> str:
    return VARIABLES.write(tuple(data.as_ranges(names)))


def say(source: Source, commands: Sequence[str]) -> None:
    """Settings run before the steps. After a step that overwrites values, that is too early.

    The user speaks of the values as they are now, so the commands then go last.
    """
    preparation = source.preparation
    if any(map(_overwrites, preparation.steps)):
        steps = (*preparation.steps, *commands)
        source.change(replace(preparation, steps=steps), tuple(commands))
    else:
        source.add(*commands)


def _overwrites(step: str) -> bool:
    name, text = split_command(step)
    is_in_place = not re.search(r",[^()\"]*\bg\w*\(", text)
    return name == "replace" or (name in ("recode", "destring") and is_in_place)
