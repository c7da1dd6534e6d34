"""Putting on record what the user says of a column."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from dashboard.server.workspace import Source
from epicore import InputError
from epicore.dataset.dataset import Dataset
from epicore.project.session import split_command
from epicore.steps.settings import as_setting
from epicore.syntax.kinds import VARIABLES
from epicore.syntax.scanner import QUOTED, unquote, words


def listed_columns(data: Dataset, names: Iterable[str]) -> str:
    return VARIABLES.write(tuple(data.as_ranges(names)))


def say(source: Source, commands: Sequence[str]) -> None:
    """The user speaks of a column's values as they are now.

    Settings run before the steps, which is too early for a column that a step overwrites. What is
    said of that one goes just after the step, so that later steps still see it.
    """
    preparation, data, added = source.preparation, source.data, []
    for command in commands:
        setting = as_setting(*split_command(command))
        names = _expanded(setting.columns, data) if setting else []
        places = {name: _place(name, preparation.steps, data) for name in names}
        if setting is None or not any(places.values()):
            preparation = preparation.plus(command)
            added.append(command)
            continue
        for at in sorted(set(places.values()), reverse=True):
            part = setting.write([name for name in names if places[name] == at])
            steps = (*preparation.steps[:at], part, *preparation.steps[at:])
            preparation = replace(preparation, steps=steps) if at else preparation.plus(part)
            added.append(part)
    source.change(preparation, tuple(added))


def _place(name: str, steps: Sequence[str], data: Dataset) -> int:
    """After the last step that overwrites this column or says something of it. 0 if none does."""
    touching = (at for at, step in enumerate(steps, 1) if name in _expanded(_changed(step), data))
    return max(touching, default=0)


def _changed(step: str) -> Sequence[str]:
    name, text = split_command(step)
    if setting := as_setting(name, text):
        return setting.columns
    if name not in ("replace", "recode", "destring") or re.search(r",[^()\"]*\bg\w*\(", text):
        return ()
    head = re.match(rf"(?:{QUOTED}|[^=(,])*", text)
    return [unquote(word) for word in words(head[0] if head else "")] or ["_all"]


def _expanded(names: Iterable[str], data: Dataset) -> list[str]:
    """Some of the words may be no column: a type of storage, or one that has been dropped."""
    found = []
    for name in names:
        with suppress(InputError):
            found += [column.name for column in data.expand([name])]
    return found


def free_label_set(data: Dataset) -> str:
    names = (f"labels{number}" for number in range(1, len(data.label_sets) + 2))
    return next(each for each in names if each not in data.label_sets)
