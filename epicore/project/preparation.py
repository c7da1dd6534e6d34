"""The commands that prepare one source, and the order in which they run."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.messages import Text, msg
from epicore.project.session import split_command
from epicore.steps.settings import Setting, as_setting
from epicore.syntax.scanner import QUOTED, unquote

_NEW_NAME = re.compile(rf'({QUOTED}|[^\s=("]+)\s*=(?!=)|\bg\w*\(\s*({QUOTED}|[^\s)]+)')
_OVERWRITERS = ("replace", "recode")


@dataclass(frozen=True)
class Preparation:
    """Settings say what a column means, so each runs as soon as its column exists."""

    settings: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()

    @property
    def commands(self) -> tuple[str, ...]:
        return (*self.settings, *self.steps)

    def plus(self, command: str) -> Self:
        if _setting(command) is None:
            return replace(self, steps=(*self.steps, command))
        return replace(self, settings=(*self.settings, command))

    def edited(self, at: int, command: str | None) -> Self:
        """`at` is a place among `commands`. With no command, that one is taken out."""
        is_setting = at < len(self.settings)
        if command is not None and is_setting != (_setting(command) is not None):
            return self.edited(at, None).plus(command)
        part, at = (self.settings, at) if is_setting else (self.steps, at - len(self.settings))
        part = (*part[:at], *filter(None, [command]), *part[at + 1 :])
        return replace(self, settings=part) if is_setting else replace(self, steps=part)

    def rewritten(self, at: int, commands: Sequence[str], others: Sequence[str] = ()) -> Self:
        """With `commands` in place of the one at `at`, less the `others` that came with it."""
        number, changed = at - len(self.settings), self.edited(at, commands[0] or None)
        changed = replace(
            changed,
            settings=tuple(each for each in changed.settings if each not in others),
            steps=tuple(each for each in changed.steps if each not in others),
        )
        for command in reversed(commands[1:]):
            changed = changed.plus(command)
            if _setting(command) is None:
                changed = changed.moved(-1, number + 1)
        return changed

    def moved(self, step: int, to: int) -> Self:
        steps = list(self.steps)
        steps.insert(to, steps.pop(step))
        return replace(self, steps=tuple(steps))


@dataclass(frozen=True, eq=False)
class Prepared:
    """If a command does not fit, the data are as those before it left them."""

    original: Dataset
    data: Dataset
    # Its place among the preparation's commands, and why it does not fit.
    failed: int | None = None
    reason: Text = ""
    # The same, as a whole message.
    misfit: Text = ""
    # The data as each step found them, and then as the last left them. Empty after a misfit.
    stages: tuple[Dataset, ...] = ()


def carry_out(
    preparation: Preparation, original: Dataset, apply: Callable[[Dataset, str], Dataset]
) -> Prepared:
    data, at, first_step = original, 0, len(preparation.settings)
    waiting, stages = dict(enumerate(preparation.settings)), []
    try:
        for done in range(len(preparation.steps) + 1):
            later = preparation.steps[done:]
            coming = {unquote(a or b) for step in later for a, b in _NEW_NAME.findall(step)}
            for at, command in list(waiting.items()):
                now, waiting[at] = _ready_part(command, data, coming) if later else (command, "")
                data = apply(data, now) if now else data
            waiting = {place: command for place, command in waiting.items() if command}
            stages.append(data)
            if later:
                at, before = first_step + done, data
                data = apply(data, later[0])
                for command in _undone_by(later[0], before, data, preparation.settings):
                    data = apply(data, command)
    except InputError as error:
        said = {"command": preparation.commands[at], "problem": error.message}
        misfit = msg("The setting {command} does not fit these data. {problem}", **said)
        if at >= first_step:
            misfit = msg(
                "Step {number} ({command}) does not fit these data. {problem}",
                number=at - first_step + 1,
                **said,
            )
        return Prepared(original, data, at, error.message, misfit)
    return Prepared(original, data, stages=tuple(stages))


def _setting(command: str) -> Setting | None:
    with suppress(InputError):
        return as_setting(*split_command(command))
    return None


def _ready_part(command: str, data: Dataset, coming: set[str]) -> tuple[str, str]:
    """The command for the columns that exist, and the one for those that a step will make."""
    setting = _setting(command)
    if setting is None:
        return command, ""
    ready = [name for name in setting.columns if _exists(name, data, coming)]
    rest = [name for name in setting.columns if name not in ready]
    if not rest:
        return command, ""
    return (setting.write(ready), setting.write(rest)) if ready else ("", command)


def _exists(name: str, data: Dataset, coming: set[str]) -> bool:
    # The name of a column still to come must not be taken for the start of another's.
    with suppress(InputError):
        return name in data.variables or (name not in coming and bool(data.expand([name])))
    return False


def _undone_by(step: str, before: Dataset, after: Dataset, settings: tuple[str, ...]) -> list[str]:
    """The settings to run again, on the new values that a step has put in their columns."""
    if split_command(step)[0] not in _OVERWRITERS:
        return []
    return [
        setting.write(names)
        for setting in map(_setting, settings)
        if setting is not None and setting.is_about_values
        if (
            names := [
                name
                for name in setting.columns
                if name in before.variables and before.variables[name] is not after.variables[name]
            ]
        )
    ]
