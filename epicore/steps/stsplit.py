"""stsplit: cutting each row's time at risk into bands of age, period or time since entry."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from epicore.dataset import limits
from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.follow_up import (
    DAYS_IN,
    END,
    EVENT,
    START,
    USED,
    Declaration,
    ExitTimes,
    exit_times,
    source_rows,
)
from epicore.dates import calendar
from epicore.errors import InputError
from epicore.messages import (
    Note,
    as_label,
    event_count,
    msg,
    note,
    option,
    quoted,
    row_count,
    warning,
)
from epicore.methods.splitting import cut, find_cuts, is_at_point
from epicore.methods.tables import Floats, Mask, floats
from epicore.steps.event_times import earliest, mixed_notes, times_of
from epicore.steps.shared import add_column, made_by
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, POSITIVE, VARIABLE, Numlist
from epicore.syntax.parser import parse
from epicore.syntax.times import MOMENT

MOST_ROWS = 25_000_000
_MOST_BANDS = 1_000
STSPLIT = Syntax(
    "stsplit",
    (argument("band", VARIABLE, msg("The name of the new column")),),
    (
        Option("at", Numlist(), msg("The list of cut points")),
        Option(
            "every", POSITIVE, msg("The width of each band"), short="ev", conflicts=("at", "trim")
        ),
        Option("after", MOMENT, msg("The time to count from"), conflicts=("calendar",)),
        Option("calendar", FLAG, msg("The points are calendar years")),
        Option("trim", FLAG, msg("Leave out the time outside the points")),
    ),
)
_PIECES = note(
    "split-rows",
    msg("The follow-up was split, so a row is an interval of a person's time, and not a person."),
)


def stsplit(text: str, data: Dataset) -> Dataset:
    request, exits = parse(STSPLIT, text), exit_times(data, "stsplit")
    name, at = request["band"], _points(request, data, exits.declaration)
    add_column(data, Column(name, np.empty(0)))
    if request["trim"] and len(at) < 2:
        raise InputError(msg("With trim, at() needs two or more points."))
    start, end, events, used = (data.numbers(data.variables[n]) for n in (START, END, EVENT, USED))
    points, offset, notes = _scale(request, data, exits.declaration, at)
    cuts = find_cuts(start + offset, end + offset, points)
    _check_size(int(cuts.pieces.sum()), len(data.variables))
    pieces = cut(start, end, points, offset, cuts)
    codes = np.append(0.0 if at[0] > 0 else at[0] - 1, at)
    bands = codes[pieces.band]
    unplaced = np.isnan(start + end + offset)
    bands[pieces.last[unplaced]] = np.nan
    if lacking := np.count_nonzero(unplaced & (used == 1)):
        notes.append(
            note(
                "no-time-to-count-from",
                msg(
                    "{name} is missing in {rows} with no time to count from.",
                    rows=row_count(lacking),
                    name=quoted(name),
                ),
            )
        )
    if request["calendar"]:
        notes += _new_year_notes(data, exits.declaration, end + offset, points, name)
    cells = {START: pieces.start, END: pieces.end, EVENT: np.zeros(len(bands))}
    cells[EVENT][pieces.last] = events
    cells[USED] = np.repeat((used == 1).astype(np.int8), cuts.pieces)
    if request["trim"]:
        outside = ~((bands >= at[0]) & (bands < at[-1])) & (cells[USED] == 1)
        if outside.any():
            exits = _trim(exits, cells, outside, name, at)
        bands[outside] = np.nan
    elif len(at) > 1 and not ((bands >= at[0]) & (bands < at[-1])).any():
        notes.append(
            warning(
                "empty-bands",
                msg(
                    "No time lies between the cut points of {name}. Check them.", name=quoted(name)
                ),
            )
        )
    labels = dict(zip(codes.tolist(), _labels(at, years=bool(request["calendar"])), strict=True))
    split = data.with_rows(pieces.span)
    for changed, values in cells.items():
        column = exits if changed == END else data.variables[changed]
        split = split.with_variable(replace(column, cells=values))
    notes = [*made_by(name, request.text), *notes]
    column = Column(
        name,
        bands,
        value_labels=labels,
        notes=tuple(notes),
        scores={float(codes[0]): _open_band_score(at)},
        unit="year" if request["calendar"] else exits.declaration.unit.removesuffix("s"),
    )
    split = split.with_variable(column)
    return replace(split, notes=tuple(dict.fromkeys((*data.notes, _PIECES))))


def _points(request: Request, data: Dataset, declared: Declaration) -> Floats:
    """With every(), its multiples across all of the follow-up."""
    if request["at"]:
        return np.unique(request["at"])
    if not (width := request["every"]):
        raise InputError(
            msg(
                "Give the cut points in {at}, or the width of the bands in {every}.",
                at=option("at"),
                every=option("every"),
            )
        )
    offset = _scale(request, data, declared, floats(2000))[1]
    start, end = (data.numbers(data.variables[name]) + offset for name in (START, END))
    ends = floats([np.fmin.reduce(start), np.fmax.reduce(end)])
    if request["calendar"]:
        ends = 1960 + ends * declared.scale / DAYS_IN["years"] + (-0.01, 0.01)
    first, last = np.floor(ends[0] / width), np.ceil(ends[1] / width)
    if not last - first <= _MOST_BANDS:
        raise InputError(
            msg("There would be more than {most} bands. Choose wider ones.", most=_MOST_BANDS)
        )
    return floats([float(f"{step * width:.12g}") for step in np.arange(first, last + 1)])


def _scale(
    request: Request, data: Dataset, declared: Declaration, at: Floats
) -> tuple[Floats, Floats, list[Note]]:
    """The points, and how far their scale is ahead of each row's own. With any notes."""
    if not (request["after"] or request["calendar"]):
        return at, np.zeros(len(data)), []
    rows = source_rows(data)
    origins = declared.origins[rows]
    if request["calendar"]:
        days = calendar.from_parts(at, 1, 1)
        if not declared.has_dates or np.isnan(days).any():
            raise InputError(
                msg(
                    "To split by calendar period, the times must be dates and the cut points "
                    "whole years, such as 1990 2000 2010."
                )
            )
        return days / declared.scale, origins / declared.scale, []
    times = times_of(data, request["after"])
    reference = earliest(times.values, declared.people[rows])
    notes = [*times.notes, *mixed_notes(times, others_are_dates=declared.has_dates)]
    return at, (origins - reference) / declared.scale, notes


def _open_band_score(at: Floats) -> float:
    """Where the first band would start if it were as wide as the next, but not before zero.

    Its code is 0, as in Stata, which would put "Before 1990" nineteen centuries from "1990–1999".
    """
    start = at[0] - (at[1] - at[0] if len(at) > 1 else 1)
    return float(max(start, 0) if at[0] > 0 else start)


def _new_year_notes(
    data: Dataset, declared: Declaration, exits: Floats, points: Floats, name: str
) -> list[Note]:
    """Counts the events on a cut point, which belong to the period that ends there."""
    rows = is_at_point(exits, points) & (data.numbers(data.variables[EVENT]) == 1)
    if not rows.any():
        return []
    is_weighted = bool(declared.weight) and data.has(declared.weight)
    count = np.nansum(data.numbers(data.variable(declared.weight))[rows] if is_weighted else rows)
    said = msg(
        "In {name}, an event on the 1 January that starts a period counts in the period before, "
        "where its time at risk lies. This applies to {events}.",
        events=event_count(count),
        name=quoted(name),
    )
    return [note("new-year-events", said)]


def _check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            msg(
                "The split would make {rows} rows, past the limit of {most_rows}. Use wider bands.",
                rows=rows,
                most_rows=MOST_ROWS,
            )
        )
    if rows * columns > limits.CELLS:
        raise InputError(
            msg(
                "The split would make {rows} rows of {columns} columns, past the limit of {cells} "
                "cells. Use wider bands, or keep only the columns that you need.",
                rows=rows,
                columns=columns,
                cells=limits.CELLS,
            )
        )


def _trim(
    exits: ExitTimes, cells: dict[str, Floats], outside: Mask, name: str, at: Floats
) -> ExitTimes:
    """Takes the pieces out of use, and says what went with them."""
    time, events = (cells[END] - cells[START])[outside].sum(), cells[EVENT][outside].sum()
    for each in (START, END, EVENT):
        cells[each][outside] = np.nan
    cells[USED][outside] = 0
    said = {"first": plain(at[0]), "last": plain(at[-1]), "name": quoted(name)}
    if not cells[USED].any():
        raise InputError(
            msg("No time at risk lies from {first} to {last}, so trim would leave nothing.", **said)
        )
    declared = exits.declaration
    wording = (
        msg(
            "Left out of the follow-up: the time where {name} is not from {first} to {last}.",
            **said,
        )
        if declared.weight
        else msg(
            "Left out of the follow-up: {time:,.6g} {unit}, with {events}, where {name} is not "
            "from {first} to {last}.",
            time=time,
            unit=declared.time_words,
            events=event_count(events),
            **said,
        )
    )
    lost = note("time-trimmed", wording)
    return replace(
        exits,
        notes=(*exits.notes, lost),
        declaration=replace(declared, trimmed=(*declared.trimmed, lost)),
    )


def _labels(at: Floats, *, years: bool) -> list[str]:
    first, last = plain(at[0]), plain(at[-1])
    if years:
        spans = (dict.fromkeys(map(plain, (low, high - 1))) for low, high in pairwise(at))
        return [
            as_label(msg("Before {year}", year=first)),
            *map("–".join, spans),
            as_label(msg("From {year}", year=last)),
        ]
    bands = (msg("{start} to <{end}", start=plain(a), end=plain(b)) for a, b in pairwise(at))
    return [f"<{first}", *map(as_label, bands), f"{last}+"]
