"""Times and events, as stset and stsplit read them from the data."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.binary_coding import labels_contradict, named_by
from epicore.dataset.categories import plain
from epicore.dataset.coding import locate, runs_backwards
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.records import Records
from epicore.dataset.side_names import SideName, name_side
from epicore.errors import InputError
from epicore.messages import (
    Note,
    Text,
    command_hint,
    listed,
    msg,
    note,
    quoted,
    row_count,
    sentences,
    warning,
)
from epicore.methods.tables import Floats, Mask
from epicore.syntax.scanner import write_name
from epicore.syntax.times import Event, Fixed

# Beyond even a clock that counts nanoseconds, and far short of overflow.
_LATEST = 1e20


class Times(NamedTuple):
    values: Floats
    is_date: bool
    # For messages.
    name: Text
    notes: tuple[Note, ...] = ()


def times_of(data: Dataset, moment: str | Fixed) -> Times:
    times = _read_times(data, moment)
    if (np.abs(times.values) > _LATEST).any():
        raise InputError(
            msg(
                "{name} is too large to be a time. The limit is {latest:g}.",
                name=times.name,
                latest=_LATEST,
            )
        )
    return times


def _read_times(data: Dataset, moment: str | Fixed) -> Times:
    if isinstance(moment, Fixed):
        return Times(np.full(len(data), moment.time), moment.is_date, moment.written)
    column = data.variable(moment)
    if column.is_date:
        notes = (*column.notes, *data.dated(column).notes)
        return Times(data.days(column), True, quoted(column.name), notes)
    numbers = (
        np.append(column.categories.numbers, np.nan)[column.categories.codes]
        if column.is_text
        else column.as_numbers()
    )
    if (wrong := ~np.isfinite(numbers) & ~column.missing).any():
        raise InputError(
            msg(
                "{cell} That is neither a number nor a date. Correct it, or declare it missing.",
                cell=data.cell(column, wrong),
            )
        )
    return Times(numbers, False, quoted(column.name), column.notes)


def mixed_notes(times: Times, *, others_are_dates: bool) -> list[Note]:
    """A year or an age among dates would pass for a day in the 1960s."""
    if times.is_date == others_are_dates:
        return []
    said = (
        msg("{name} is a number, but the exit times are dates.", name=times.name)
        if others_are_dates
        else msg("{name} is a date, but the exit times are numbers.", name=times.name)
    )
    return [
        warning(
            "dates-and-numbers",
            sentences(
                said,
                msg(
                    "The numbers were taken as days since 1 January 1960, which is wrong for "
                    "years or ages."
                ),
            ),
        )
    ]


def earliest(values: Floats, people: NDArray[np.intp], among: Mask | slice = slice(None)) -> Floats:
    """For each row, the least value in that person's rows. It is NaN only if all are."""
    least = np.full(people.max() + 1, np.nan)
    np.fmin.at(least, people[among], values[among])
    return least[people]


def events_of(data: Dataset, event: Event, used: Mask) -> tuple[Mask, SideName, list[Note]]:
    """Which rows end in an event, what the event is called, and the notes on the rows in use."""
    column = data.variable(event.column)
    found, records, name = column.categories, Records(data).fork(), quoted(column.name)
    records.note(*column.notes)
    every = np.arange(len(found))
    if event.values:
        records.note_strays(column)
        if not len(yes := named_by(found, event.values)):
            locate(column, event.values[0], "failure")
        if absent := [value for value in event.values if not len(named_by(found, [value]))]:
            records.note(
                note(
                    "event-absent",
                    msg(
                        "{name} never holds {values}, which failure() names.",
                        name=name,
                        values=_values(absent),
                    ),
                )
            )
        unsure = np.setdiff1d(np.union1d(column.unsure, found.unknown), yes)
    elif column.answers is not None:
        yes, unsure = every[column.answers == 1], every[np.isnan(column.answers)]
    else:
        records.refuse_strays(column)
        unsure = found.unknown
        yes = _all_but_zero(records, column, np.setdiff1d(every, unsure))
    events, others = (
        found.listing(yes, "or"),
        found.listing(np.setdiff1d(every, [*yes, *unsure]), "or"),
    )
    if events and others:
        records.note(
            note(
                "coding",
                msg(
                    "In {name}, {events} means an event, and {others} means none.",
                    name=name,
                    events=events,
                    others=others,
                ),
            )
        )
    elif events or others:
        meaning = msg("an event") if events else msg("no event")
        records.note(
            note(
                "coding",
                msg(
                    "In {name}, {values} means {meaning}.",
                    name=name,
                    values=events or others,
                    meaning=meaning,
                ),
            )
        )
    for rows, how in (
        (column.missing, msg("missing")),
        (np.isin(found.codes, unsure), found.listing(unsure, "or")),
    ):
        if count := np.count_nonzero(rows & used):
            records.note(
                note(
                    "taken-as-censored",
                    msg(
                        "{name} is {value} in {rows}, taken as censored: the time counts, with no "
                        "event.",
                        rows=row_count(count),
                        name=name,
                        value=how,
                    ),
                )
            )
    return np.isin(found.codes, yes), name_side(column, yes), records.notes


def _values(values: list[float | str]) -> Text:
    return listed((quoted(plain(value)) for value in values), joiner="or")


def _all_but_zero(records: Records, column: Column, known: NDArray[np.intp]) -> NDArray[np.intp]:
    """As in Stata, for numbers whose labels do not speak against it."""
    found, numbers = column.categories, column.categories.numbers[known]
    is_labelled_pair = bool(found.value_labels) and len(known) == 2
    if (
        np.isnan(numbers).any()
        or is_labelled_pair
        or labels_contradict(found)
        or runs_backwards(found, known)
    ):
        asked = msg(
            "{name} holds {values}, and it is not known which is an event. Say which.",
            name=quoted(column.name),
            values=found.listing(known),
        )
        raise InputError(
            sentences(
                asked,
                command_hint(
                    msg(
                        "For example: {command}",
                        command=f"failure({write_name(column.name)}==value)",
                    )
                ),
            )
        )
    if numbers.all():
        records.note(
            warning(
                "always-an-event",
                msg(
                    "{name} is never 0, so each of its values counts as an event. If one means no "
                    "event, list those that do in failure().",
                    name=quoted(column.name),
                ),
            )
        )
    return known.compress(numbers != 0)
