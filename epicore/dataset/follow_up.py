"""What stset declared. It travels with the column of exit times, through every later step."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.exclusions import with_count
from epicore.errors import InputError
from epicore.messages import Message, Note, command_hint, msg, quoted, row_count, sentences, warning
from epicore.methods.tables import Floats, Mask

START, END, EVENT, USED = "_t0", "_t", "_d", "_st"
DAYS_IN = {"years": 365.25, "months": 365.25 / 12, "weeks": 7.0, "days": 1.0}
_PERSON_TIME_HINT = command_hint(
    msg("In a formula, person-time is {end} - {start}.", end=END, start=START)
)


PERSON_TIME = {
    "years": msg("person-years"),
    "months": msg("person-months"),
    "weeks": msg("person-weeks"),
    "days": msg("person-days"),
    "": msg("person-time"),
}

_TIME_HEADINGS = {
    "years": msg("Person-years"),
    "months": msg("Person-months"),
    "weeks": msg("Person-weeks"),
    "days": msg("Person-days"),
    "": msg("Person-time"),
}


def not_followed(reason: Message, rows: int) -> Message:
    return msg("Left out of the follow-up: {rows}.", rows=with_count(reason, row_count(rows)))


class LeftOut(NamedTuple):
    # A sentence in which `EXCLUDED` stands for the number of rows.
    reason: Message
    source_rows: NDArray[np.intp]


@dataclass(frozen=True, eq=False, repr=False)
class Declaration:
    """The arrays go by the row of the source, so they hold when rows are dropped or split."""

    origins: Floats
    people: NDArray[np.intp]
    scale: float
    has_dates: bool
    # One of `DAYS_IN`, or nothing if it is not known.
    unit: str
    # The names of the columns.
    event: str
    weight: str
    # The note that gives the command, which every column made from the exit times repeats.
    note: Note
    left_out: tuple[LeftOut, ...]
    # The time that each split with trim left out, in words.
    trimmed: tuple[Note, ...] = ()
    # The names of all the columns that it was made from, that of the exit times first.
    sources: tuple[str, ...] = ()

    @property
    def time_name(self) -> Message:
        return PERSON_TIME[self.unit]

    @property
    def time_heading(self) -> Message:
        return _TIME_HEADINGS[self.unit]

    @property
    def time_words(self) -> Message:
        """What follows an amount of time."""
        return self.time_name if self.unit else msg("units of person-time")

    @cached_property
    def _digest(self) -> str:
        digest = hashlib.sha1(usedforsecurity=False)
        for array in (self.origins, self.people, *(each.source_rows for each in self.left_out)):
            digest.update(array.tobytes())
        return digest.hexdigest()

    def __repr__(self) -> str:
        """It differs for any two that differ, since results are remembered by it."""
        words = (self.unit, self.event, self.weight, *self.trimmed)
        reasons = [each.reason for each in self.left_out]
        return f"Declaration{self.scale, self.has_dates, *words, reasons, self._digest}"


@dataclass(frozen=True, eq=False, kw_only=True)
class ExitTimes(Column):
    declaration: Declaration


def is_declared(data: Dataset) -> bool:
    has_all = all(name in data.variables for name in (START, END, EVENT, USED))
    return has_all and isinstance(data.variables[END], ExitTimes)


def exit_times(data: Dataset, command: str) -> ExitTimes:
    if not is_declared(data):
        raise InputError(
            msg(
                "{command} needs the follow-up to be declared first, with stset, as in: stset "
                "left, failure(died) origin(entered) scale(365.25)",
                command=command,
            )
        )
    column = data.variable(END)
    assert isinstance(column, ExitTimes)
    return column


def is_split(data: Dataset) -> bool:
    return any(step.startswith("stsplit ") for step in data.steps)


def with_late_changes(before: Dataset, after: Dataset) -> Dataset:
    """Warns if a step has changed a column that the follow-up was made from."""
    if not (is_declared(before) and is_declared(after)):
        return after
    exits = exit_times(after, "")
    sources = (name for name in exits.declaration.sources if before.has(name) and after.has(name))
    notes = [
        warning(
            "changed-after-stset",
            msg(
                "{name} was changed after the follow-up was declared, so the follow-up still uses "
                "its earlier values. Make the change before stset.",
                name=quoted(name),
            ),
        )
        for name in sources
        if before.variable(name) is not after.variable(name)
    ]
    return after.with_variable(replace(exits, notes=(*exits.notes, *notes))) if notes else after


def outside_follow_up(data: Dataset, columns: Sequence[Column]) -> Mask | None:
    """The rows that stset or a trim took out of use, if any of these columns comes from them.

    The follow-up's columns are empty in those rows, though the file lacks nothing.
    """
    if not is_declared(data):
        return None
    if not any(c.name in (START, EVENT) or _is_from_exit_times(data, c) for c in columns):
        return None
    return np.asarray(data.numbers(data.variables[USED]) == 0)


def _is_from_exit_times(data: Dataset, column: Column) -> bool:
    """A column carries the notes of those that it was made from."""
    exits = exit_times(data, "")
    return column is exits or exits.declaration.note in column.notes


def split_cautions(data: Dataset, outcome: object, time: object) -> list[Note]:
    """Warns of an outcome or a person-time that does not fit the rows of declared follow-up."""
    if not is_declared(data):
        return []
    return [*_of_late_entry(data, time), *_of_pieces(data, outcome, time)]


def _of_late_entry(data: Dataset, time: object) -> list[Note]:
    """The time of exit is the time at risk only in rows that start at zero."""
    exits = (END, *exit_times(data, "").declaration.sources[:1])
    if not isinstance(time, str) or (name := data.variable(time).name) not in exits:
        return []
    if not (data.numbers(data.variables[START]) > 0).any():
        return []
    said = msg(
        "{name} is the time of exit, but some rows start after time zero, so it overstates their "
        "time at risk. Person-time is the end of follow-up minus its start.",
        name=quoted(name),
    )
    return [warning("exit-time-as-person-time", sentences(said, _PERSON_TIME_HINT))]


def _of_pieces(data: Dataset, outcome: object, time: object) -> list[Note]:
    """A split copies every other column to each of a person's pieces."""
    if not is_split(data):
        return []
    doubts = []
    if isinstance(outcome, str) and data.variable(outcome).name != EVENT:
        doubts.append(
            msg(
                "Unless {outcome} was made from the event of the follow-up, it counts a case more "
                "than once.",
                outcome=quoted(outcome),
            )
        )
        doubts.append(
            command_hint(
                msg("Use {event}, which marks the event in the last interval alone.", event=EVENT)
            )
        )
    if not isinstance(time, str):
        doubts.append(msg("This result counts intervals of time, and not people."))
    elif not _is_from_exit_times(data, data.variable(time)):
        doubts += [
            msg("{name} is not the time in each interval.", name=quoted(time)),
            _PERSON_TIME_HINT,
        ]
    start = msg(
        "The follow-up was split, and each interval of a person's time repeats their values."
    )
    return [warning("split-follow-up", sentences(start, *doubts))] * bool(doubts)


def source_rows(data: Dataset) -> NDArray[np.intp]:
    rows = data.source_rows
    if isinstance(rows, range):
        return np.arange(rows.start, rows.stop, rows.step)
    return rows.astype(np.intp, copy=False)
