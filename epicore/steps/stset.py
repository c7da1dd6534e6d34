"""stset: when each row's time at risk starts and ends, and whether it ends in an event."""

import math

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.exclusions import EXCLUDED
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
    not_followed,
    source_rows,
)
from epicore.dataset.records import Records
from epicore.dataset.side_names import SideName
from epicore.dataset.variable_settings import Meaning
from epicore.errors import InputError
from epicore.expressions.conditions import meets
from epicore.messages import (
    Message,
    Note,
    as_label,
    event_count,
    footnote,
    listed,
    msg,
    note,
    plural,
    quoted,
    row_count,
    sentences,
    warning,
)
from epicore.methods.tables import Floats, Mask
from epicore.steps.event_times import Times, earliest, events_of, mixed_notes, times_of
from epicore.syntax.declaration import QUALIFIERS, Option, Request, Syntax, argument
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import VARIABLE, Choice, Number
from epicore.syntax.parser import parse
from epicore.syntax.times import MOMENT, NEVER, Failure, Fixed, LastTime

STSET = Syntax(
    "stset",
    (argument("end", VARIABLE, msg("The time of exit")),),
    (
        *QUALIFIERS,
        Option("failure", Failure(), msg("The event"), short="f"),
        Option(
            "origin", MOMENT, msg("The origin of time"), default=Fixed(0, False, "0"), short="o"
        ),
        Option("enter", MOMENT, msg("The time of entry"), short="en"),
        Option("exit", LastTime(), msg("The time at which follow-up closes"), short="ex"),
        Option("time0", VARIABLE, msg("The time at which each row starts")),
        Option("id", VARIABLE, msg("The person")),
        Option("scale", Number(1e-9, 1e20), msg("The scale"), default=1.0, short="sc"),
        Option("unit", Choice(tuple(DAYS_IN)), msg("The name of the unit of time")),
    ),
)
# Nobody is followed for longer.
_LIFETIME = 125


class _Rows:
    """The rows still in use, and why each of the others is not."""

    def __init__(self, data: Dataset, *, is_weighted: bool) -> None:
        self.is_weighted = is_weighted
        self.numbers = source_rows(data)
        self.used = np.ones(len(data), dtype=np.bool_)
        self.left_out: list[LeftOut] = []
        self.notes: list[Note] = []

    def leave_out(self, rows: Mask, reason: Message, events: Mask | None = None) -> None:
        """With `events`, the rows are at fault, and the reader is warned."""
        if not (rows := rows & self.used).any():
            return
        self.used &= ~rows
        self.left_out.append(LeftOut(reason, self.numbers[rows]))
        count, places = int(np.count_nonzero(rows)), listed(self.numbers[rows], most=5)
        said = [
            not_followed(reason, count),
            plural("It is row {places}.", "They are rows {places}.", count, places=places),
        ]
        if events is None:
            self.notes.append(note("not-followed", sentences(*said)))
            return
        lost = {"events": event_count(events[rows].sum())}
        said.append(
            msg("That leaves out {events} before weighting.", **lost)
            if self.is_weighted
            else msg("That leaves out {events}.", **lost)
        )
        self.notes.append(warning("not-followed", sentences(*said)))


def stset(text: str, data: Dataset) -> Dataset:
    request = parse(STSET, text)
    rows = _Rows(data, is_weighted=bool(request["fweight"]))
    if is_split(data):
        raise InputError(
            msg(
                "The follow-up has been split, so declaring it again would count time twice. Put "
                "stset before stsplit."
            )
        )
    if not len(data):
        raise InputError(msg("The data have no rows."))
    _choose(request, data, rows)
    end, origin = times_of(data, request["end"]), times_of(data, request["origin"])
    entry = times_of(data, request["enter"]) if request["enter"] else origin
    failure = request["failure"]
    events = np.ones(len(data), dtype=np.bool_)
    event_name = SideName(as_label(msg("Event")), is_plain=True, phrase=msg("the event"))
    coding = [note("coding", msg("Every exit counts as an event."))]
    if failure:
        events, event_name, coding = events_of(data, failure, rows.used)
    people = _people(request, data, rows, events)
    origins, entries = (earliest(each.values, people, rows.used) for each in (origin, entry))
    for times, values in ((end, end.values), (origin, origins), (entry, entries)):
        rows.leave_out(
            np.isnan(values),
            msg(
                "{rows} with no time in {name}",
                rows=EXCLUDED,
                name=times.name,
            ),
            events,
        )
    start = np.maximum(origins, entries)
    rows.leave_out(
        end.values < start,
        msg("{rows} with exit before entry", rows=EXCLUDED),
        events,
    )
    rows.leave_out(
        end.values == start,
        msg("{rows} with exit at the very time of entry", rows=EXCLUDED),
        events,
    )
    if request["id"]:
        before = _last_exits(data.variable(request["id"]), people, end.values, rows)
        rows.leave_out(
            _is_late(request, end, people, rows, events),
            msg("{rows} after the same person's first event", rows=EXCLUDED),
        )
        if not request["time0"]:
            start = np.where(np.isnan(before), start, before)
            _warn_of_gaps(rows, np.fmax(origin.values, entry.values) > start)
    if request["time0"]:
        start = _own_starts(
            times_of(data, request["time0"]),
            start,
            end,
            before if request["id"] else None,
            events,
            rows,
        )
    if request["exit"] not in (None, NEVER, "failure"):
        end, events = _closed(times_of(data, request["exit"]), start, end, events, people, rows)
    if not rows.used.any():
        raise InputError(sentences(msg("No row has any time at risk."), *rows.notes))
    declaration = _declaration(request, data, rows, origins, people, has_dates=end.is_date)
    t0, t, d = (
        np.where(rows.used, each, np.nan)
        for each in (*((x - origins) / request["scale"] for x in (start, end.values)), events)
    )
    notes = (
        *(own for each in (end, origin, entry) for own in each.notes),
        declaration.note,
        *_doubts(request, declaration, end, origin, entry, np.nanmax(t - t0)),
        *rows.notes,
    )
    event = Column(
        EVENT,
        d,
        as_label(event_name.in_full),
        notes=tuple(coding),
        meaning=Meaning(phrase=event_name.phrase),
    )
    for column in (
        Column(START, t0, as_label(msg("Start of follow-up"))),
        ExitTimes(END, t, as_label(msg("End of follow-up")), notes=notes, declaration=declaration),
        event,
        Column(USED, rows.used.astype(np.int8), as_label(msg("In the follow-up"))),
    ):
        data = data.with_variable(column)
    return data


def _choose(request: Request, data: Dataset, rows: _Rows) -> None:
    if request["in"]:
        first, last = request["in"]
        rows.leave_out(
            ~data.rows_between(first, last),
            msg(
                "{rows} outside the range {first:d}/{last:d}",
                rows=EXCLUDED,
                first=first,
                last=last,
            ),
        )
    if condition := request["if"]:
        records = Records(data).fork()
        met = meets(records, parse_formula(condition), f"if {condition}")
        rows.notes += records.notes
        rows.leave_out(
            ~met,
            msg(
                "{rows} that did not meet the condition {condition}",
                rows=EXCLUDED,
                condition=condition,
            ),
        )


def _people(request: Request, data: Dataset, rows: _Rows, events: Mask) -> NDArray[np.intp]:
    if not request["id"]:
        return np.arange(len(data))
    column = data.variable(request["id"])
    rows.notes += column.notes
    rows.leave_out(
        column.missing,
        msg(
            "{rows} with nobody named in {name}",
            rows=EXCLUDED,
            name=quoted(column.name),
        ),
        events,
    )
    return column.categories.codes.astype(np.intp) + 1


def _is_late(
    request: Request, end: Times, people: NDArray[np.intp], rows: _Rows, events: Mask
) -> Mask:
    """As in Stata, the follow-up ends at the first event unless exit() says when it does."""
    is_late = end.values > earliest(end.values, people, rows.used & events)
    return np.asarray(is_late & (request["exit"] in (None, "failure")))


def _own_starts(
    given: Times, start: Floats, end: Times, before: Floats | None, events: Mask, rows: _Rows
) -> Floats:
    """The time between a row's start and the same person's last exit is not time at risk."""
    rows.notes += [*given.notes, *mixed_notes(given, others_are_dates=end.is_date)]
    rows.leave_out(
        np.isnan(given.values),
        msg("{rows} with no time in {name}", rows=EXCLUDED, name=given.name),
        events,
    )
    rows.leave_out(
        given.values >= end.values, msg("{rows} with exit before entry", rows=EXCLUDED), events
    )
    if before is not None and (overlaps := (given.values < before) & rows.used).any():
        raise InputError(
            msg(
                "Row {row:d} starts before the same person's last exit, so that time would count "
                "twice. Correct one of them.",
                row=rows.numbers[overlaps][0],
            )
        )
    return np.maximum(start, given.values)


def _closed(
    closing: Times, start: Floats, end: Times, events: Mask, people: NDArray[np.intp], rows: _Rows
) -> tuple[Times, Mask]:
    """The exits and the events, censored at the close. A person with no such time has no limit."""
    limit = np.nan_to_num(earliest(closing.values, people), nan=np.inf)
    rows.leave_out(
        start >= limit, msg("{rows} with entry after the close of follow-up", rows=EXCLUDED)
    )
    is_cut = (end.values > limit) & rows.used
    said = msg(
        "The follow-up closed at {time}, where {rows} ended early, without {events} that came "
        "later.",
        time=closing.name,
        rows=row_count(is_cut.sum()),
        events=event_count((is_cut & events).sum()),
    )
    rows.notes += [
        *closing.notes,
        *mixed_notes(closing, others_are_dates=end.is_date),
        footnote("follow-up-closed", said),
    ]
    return end._replace(values=np.minimum(end.values, limit)), events & ~is_cut


def _last_exits(who: Column, people: NDArray[np.intp], end: Floats, rows: _Rows) -> Floats:
    """For each row, the exit of the same person's row before it, or NaN."""
    order = np.flatnonzero(rows.used)
    order = order[np.lexsort((end[order], people[order]))]
    is_later = people[order[1:]] == people[order[:-1]]
    later, before = order[1:][is_later], order[:-1][is_later]
    if (tied := end[later] == end[before]).any():
        one, other = before[tied][0], later[tied][0]
        person = who.categories.label(int(who.categories.codes[one]))
        raise InputError(
            msg(
                "Rows {one:d} and {other:d} have the same exit for {name} {person}. Correct one, "
                "or drop it if it is a duplicate.",
                one=rows.numbers[one],
                other=rows.numbers[other],
                name=quoted(who.name),
                person=quoted(person),
            )
        )
    exits = np.full(len(end), np.nan)
    exits[later] = end[before]
    return exits


def _warn_of_gaps(rows: _Rows, enters_later: Mask) -> None:
    if len(numbers := rows.numbers[enters_later & rows.used]):
        rows.notes.append(
            warning(
                "gap-counted",
                plural(
                    "In {count} row ({numbers}) the entry is later than the same person's last "
                    "exit or first entry. The gap was counted as time at risk. To count each row "
                    "from its own entry, do not name the person.",
                    "In {count} rows ({numbers}) the entry is later than the same person's last "
                    "exit or first entry. The gap was counted as time at risk. To count each row "
                    "from its own entry, do not name the person.",
                    len(numbers),
                    numbers=listed(numbers, most=5),
                ),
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
            msg(
                "Dates count in days, so unit({unit}) needs scale({days_in:g}).",
                unit=request["unit"],
                days_in=DAYS_IN[request["unit"]],
            )
        )
    event = data.variable(request["failure"].column) if request["failure"] else None
    named = [request[name] for name in ("end", "origin", "enter", "id", "time0")] + [
        event and event.name
    ]
    return Declaration(
        *by_source,
        scale,
        has_dates,
        request["unit"] or evident,
        event.name if event else "",
        data.variable(request["fweight"]).name if request["fweight"] else "",
        note(
            "follow-up-declared",
            msg("The follow-up was declared by: {command}", command=request.text),
        ),
        tuple(rows.left_out),
        sources=tuple(data.variable(name).name for name in named if isinstance(name, str)),
    )


def _doubts(
    request: Request, declared: Declaration, end: Times, origin: Times, entry: Times, longest: float
) -> list[Note]:
    given = [
        times for times, name in ((origin, "origin"), (entry, "enter")) if request.given.get(name)
    ]
    notes = [each for times in given for each in mixed_notes(times, others_are_dates=end.is_date)]
    if end.is_date and not given:
        notes.append(
            warning(
                "no-origin",
                msg(
                    "{name} holds dates, and with no origin() or enter() everyone is at risk from "
                    "1 January 1960.",
                    name=end.name,
                ),
            )
        )
    if declared.unit and (years := longest * DAYS_IN[declared.unit] / DAYS_IN["years"]) > _LIFETIME:
        notes.append(
            warning(
                "long-follow-up",
                msg(
                    "The longest follow-up is {years:,.0f} years. Check the unit of time, and "
                    "look for a typing error or a code for missing among the times.",
                    years=years,
                ),
            )
        )
    return notes
