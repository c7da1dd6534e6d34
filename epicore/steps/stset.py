"""stset: when each row's time at risk starts and ends, and whether it ends in an event."""

import math

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.dataset import Column, Dataset
from epicore.dataset.follow_up import (
    DAYS_IN,
    END,
    EVENT,
    START,
    USED,
    Declaration,
    ExitTimes,
    LeftOut,
    is_split,
    source_rows,
)
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.errors import InputError, counted, listed, quoted
from epicore.methods.tables import Floats, Mask
from epicore.steps.event_times import Times, earliest, events_of, mixed_notes, times_of
from epicore.syntax.declaration import QUALIFIERS, Option, Request, Syntax, argument
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import VARIABLE, Choice, Number
from epicore.syntax.parser import parse
from epicore.syntax.times import MOMENT, Failure, Fixed

STSET = Syntax(
    "stset",
    (argument("exit", VARIABLE, "The time of exit"),),
    (
        *QUALIFIERS,
        Option("failure", Failure(), "The event", short="f"),
        Option("origin", MOMENT, "The origin of time", default=Fixed(0, False, "0"), short="o"),
        Option("enter", MOMENT, "The time of entry", short="en"),
        Option("id", VARIABLE, "The person"),
        Option("scale", Number(1e-9, 1e20), "The scale", default=1.0, short="sc"),
        Option("unit", Choice(tuple(DAYS_IN)), "The name of the unit of time"),
    ),
)
# Nobody is followed for longer.
_LIFETIME = 125


class _Rows:
    """The rows still in use, and why each of the others is not."""

    def __init__(self, data: Dataset, *, is_weighted: bool) -> None:
        self.counting = " before weighting" * is_weighted
        self.numbers = source_rows(data)
        self.used = np.ones(len(data), dtype=np.bool_)
        self.left_out: list[LeftOut] = []
        self.notes: list[str] = []

    def leave_out(self, rows: Mask, reason: str, events: Mask | None = None) -> None:
        """With `events`, the rows are at fault, and the reader is warned."""
        if not (rows := rows & self.used).any():
            return
        self.used &= ~rows
        self.left_out.append(LeftOut(reason, self.numbers[rows]))
        count, places = np.count_nonzero(rows), listed(self.numbers[rows], most=5)
        note = (
            f"Left out of the follow-up: {counted(count, 'row')} {reason} "
            f"({'row' if count == 1 else 'rows'} {places})"
        )
        if events is None:
            self.notes.append(f"{note}.")
        else:
            ending = f"with {counted(events[rows].sum(), 'event')}{self.counting}"
            self.notes.append(Caution(f"{note}, {ending}."))


def stset(text: str, data: Dataset) -> Dataset:
    request = parse(STSET, text)
    rows = _Rows(data, is_weighted=bool(request["fweight"]))
    if is_split(data):
        raise InputError(
            "The follow-up has been split, so declaring it again would count time twice. Put "
            "stset before stsplit."
        )
    if not len(data):
        raise InputError("The data have no rows.")
    _choose(request, data, rows)
    end, origin = times_of(data, request["exit"]), times_of(data, request["origin"])
    entry = times_of(data, request["enter"]) if request["enter"] else origin
    failure = request["failure"]
    events = np.ones(len(data), dtype=np.bool_)
    event_name, coding = "Event", ["Every exit counts as an event."]
    if failure:
        events, event_name, coding = events_of(data, failure, rows.used)
    people = _people(request, data, rows, events)
    origins, entries = (earliest(each.values, people, rows.used) for each in (origin, entry))
    for times, values in ((end, end.values), (origin, origins), (entry, entries)):
        rows.leave_out(np.isnan(values), f"with no time in {times.name}", events)
    start = np.maximum(origins, entries)
    rows.leave_out(end.values < start, "with exit before entry", events)
    rows.leave_out(end.values == start, "with exit at the very time of entry", events)
    if request["id"]:
        start = _in_sequence(data.variable(request["id"]), people, start, end.values, events, rows)
        _warn_of_gaps(rows, np.fmax(origin.values, entry.values) > start)
    if not rows.used.any():
        raise InputError(" ".join(["No row has any time at risk.", *rows.notes]))
    declaration = _declaration(request, data, rows, origins, people, has_dates=end.is_date)
    t0, t, d = (
        np.where(rows.used, each, np.nan)
        for each in (*((x - origins) / request["scale"] for x in (start, end.values)), events)
    )
    notes = (
        *(note for each in (end, origin, entry) for note in each.notes),
        declaration.note,
        *_doubts(request, declaration, end, origin, entry, np.nanmax(t - t0)),
        *rows.notes,
    )
    for column in (
        Column(START, t0, "Start of time at risk"),
        ExitTimes(END, t, "End of time at risk", notes=notes, declaration=declaration),
        Column(EVENT, d, event_name, notes=tuple(coding)),
        Column(USED, rows.used.astype(np.int8), "In the follow-up"),
    ):
        data = data.with_variable(column)
    return data


def _choose(request: Request, data: Dataset, rows: _Rows) -> None:
    if request["in"]:
        first, last = request["in"]
        rows.leave_out(~data.rows_between(first, last), f"outside the range {first}/{last}")
    if condition := request["if"]:
        records = Records(data).fork()
        met = records.meets(parse_formula(condition), f"if {condition}")
        rows.notes += records.notes
        rows.leave_out(~met, f"that did not meet the condition {condition}")


def _people(request: Request, data: Dataset, rows: _Rows, events: Mask) -> NDArray[np.intp]:
    if not request["id"]:
        return np.arange(len(data))
    column = data.variable(request["id"])
    rows.notes += column.notes
    rows.leave_out(column.missing, f"with nobody named in {quoted(column.name)}", events)
    return column.categories.codes.astype(np.intp) + 1


def _in_sequence(
    who: Column, people: NDArray[np.intp], start: Floats, end: Floats, events: Mask, rows: _Rows
) -> Floats:
    """The starts, once each row follows on from the same person's last."""
    order = np.flatnonzero(rows.used)
    order = order[np.lexsort((end[order], people[order]))]
    is_later = people[order[1:]] == people[order[:-1]]
    later, before = order[1:][is_later], order[:-1][is_later]
    if (tied := end[later] == end[before]).any():
        one, other = before[tied][0], later[tied][0]
        person = who.categories.label(int(who.categories.codes[one]))
        raise InputError(
            f"Rows {rows.numbers[one]:,} and {rows.numbers[other]:,} have the same exit for "
            f"{quoted(who.name)} {quoted(person)}. Correct one, or drop it if it is a duplicate."
        )
    start = start.copy()
    start[later] = end[before]
    first_event = earliest(end, people, rows.used & events)
    rows.leave_out(end > first_event, "after the same person's first event")
    return start


def _warn_of_gaps(rows: _Rows, enters_later: Mask) -> None:
    if len(numbers := rows.numbers[enters_later & rows.used]):
        rows.notes.append(
            Caution(
                f"In {counted(len(numbers), 'row')} ({listed(numbers, most=5)}) the entry is later "
                "than the same person's last exit or first entry. The gap was counted as time at "
                "risk. To count each row from its own entry, do not name the person."
            )
        )


def _declaration(
    request: Request,
    data: Dataset,
    rows: _Rows,
    origins: Floats,
    people: NDArray[np.intp],
    *,
    has_dates: bool,
) -> Declaration:
    scale, size = request["scale"], rows.numbers.max() + 1
    by_source = np.full(size, np.nan), np.zeros(size, dtype=np.intp)
    by_source[0][rows.numbers], by_source[1][rows.numbers] = origins, people
    alike = [unit for unit, days in DAYS_IN.items() if math.isclose(scale, days, rel_tol=0.002)]
    evident = alike[0] if alike and (has_dates or alike == ["years"]) else ""
    if has_dates and request["unit"] not in (None, evident):
        raise InputError(
            f"Dates count in days, so unit({request['unit']}) needs "
            f"scale({DAYS_IN[request['unit']]:g})."
        )
    event = data.variable(request["failure"].column) if request["failure"] else None
    named = [request[name] for name in ("exit", "origin", "enter", "id")] + [event and event.name]
    return Declaration(
        *by_source,
        scale,
        has_dates,
        request["unit"] or evident,
        event.name if event else "",
        data.variable(request["fweight"]).name if request["fweight"] else "",
        f"The follow-up was declared by: {request.text}",
        tuple(rows.left_out),
        sources=tuple(data.variable(name).name for name in named if isinstance(name, str)),
    )


def _doubts(
    request: Request, declared: Declaration, end: Times, origin: Times, entry: Times, longest: float
) -> list[str]:
    given = [
        times for times, name in ((origin, "origin"), (entry, "enter")) if request.given.get(name)
    ]
    notes = [note for times in given for note in mixed_notes(times, others_are_dates=end.is_date)]
    if end.is_date and not given:
        notes.append(
            Caution(
                f"{end.name} holds dates, and with no origin() or enter() everyone is at risk from "
                "1 January 1960."
            )
        )
    if declared.unit and (years := longest * DAYS_IN[declared.unit] / DAYS_IN["years"]) > _LIFETIME:
        notes.append(
            Caution(
                f"The longest follow-up is {years:,.0f} years. Check the unit of time, and look "
                "for a slip or a code for missing among the times."
            )
        )
    return notes
