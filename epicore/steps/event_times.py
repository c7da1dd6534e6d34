"""Times and events, as stset and stsplit read them from the data."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.binary_coding import labels_contradict, named_by
from epicore.dataset.categories import plain
from epicore.dataset.coding import locate, runs_backwards
from epicore.dataset.dataset import Column, Dataset
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.dataset.side_names import name_side
from epicore.errors import InputError, counted, listed, quoted
from epicore.methods.tables import Floats, Mask
from epicore.syntax.scanner import write_name
from epicore.syntax.times import Event, Fixed

# Beyond even a clock that counts nanoseconds, and far short of overflow.
_LATEST = 1e20


class Times(NamedTuple):
    values: Floats
    is_date: bool
    # For messages.
    name: str
    notes: tuple[str, ...] = ()


def times_of(data: Dataset, moment: str | Fixed) -> Times:
    times = _read_times(data, moment)
    if (np.abs(times.values) > _LATEST).any():
        raise InputError(f"{times.name} is too large to be a time. The limit is {_LATEST:g}.")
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
            f"{data.cell(column, wrong)}, which is neither a number nor a date. Correct it, or "
            "declare it missing."
        )
    return Times(numbers, False, quoted(column.name), column.notes)


def mixed_notes(times: Times, *, others_are_dates: bool) -> list[str]:
    """A year or an age among dates would pass for a day in the 1960s."""
    if times.is_date == others_are_dates:
        return []
    kinds = ("a number", "dates") if others_are_dates else ("a date", "numbers")
    return [
        Caution(
            f"{times.name} is {kinds[0]}, but the exit times are {kinds[1]}. The numbers were "
            "taken as days since 1 January 1960, which is wrong for years or ages."
        )
    ]


def earliest(values: Floats, people: NDArray[np.intp], among: Mask | slice = slice(None)) -> Floats:
    """For each row, the least value in that person's rows. It is NaN only if all are."""
    least = np.full(people.max() + 1, np.nan)
    np.fmin.at(least, people[among], values[among])
    return least[people]


def events_of(data: Dataset, event: Event, used: Mask) -> tuple[Mask, str, list[str]]:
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
            records.note(f"{name} never holds {_values(absent)}, which failure() names.")
        unsure = np.setdiff1d(np.union1d(column.unsure, found.unknown), yes)
    elif column.answers is not None:
        yes, unsure = every[column.answers == 1], every[np.isnan(column.answers)]
    else:
        records.refuse_strays(column)
        unsure = found.unknown
        yes = _all_but_zero(records, column, np.setdiff1d(every, unsure))
    sides = [
        f"{found.listing(side, 'or')} means {meaning}"
        for side, meaning in ((yes, "an event"), (np.setdiff1d(every, [*yes, *unsure]), "none"))
        if len(side)
    ]
    if sides:
        records.note(f"In {name}, {', and '.join(sides)}.")
    for rows, how in (
        (column.missing, "missing"),
        (np.isin(found.codes, unsure), found.listing(unsure, "or")),
    ):
        if count := np.count_nonzero(rows & used):
            records.note(
                f"{name} is {how} in {counted(count, 'row')}, taken as censored: the time counts, "
                "with no event."
            )
    return np.isin(found.codes, yes), name_side(column, yes).in_brief, records.notes


def _values(values: list[float | str]) -> str:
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
        raise InputError(
            f"{quoted(column.name)} holds {found.listing(known)}, and it is not known which is an "
            f"event. Say which, as in failure({write_name(column.name)}==value)."
        )
    if numbers.all():
        records.note(
            Caution(
                f"{quoted(column.name)} is never 0, so each of its values counts as an event. If "
                "one means no event, list those that do in failure()."
            )
        )
    return known.compress(numbers != 0)
