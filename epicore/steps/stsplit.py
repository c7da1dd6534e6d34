"""stsplit: cutting each row's time at risk into bands of age, period or time since entry."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from epicore.dataset import limits
from epicore.dataset.categories import plain
from epicore.dataset.dataset import Column, Dataset
from epicore.dataset.follow_up import (
    END,
    EVENT,
    START,
    USED,
    Declaration,
    ExitTimes,
    exit_times,
    source_rows,
)
from epicore.dataset.notes import Caution
from epicore.dates import calendar
from epicore.errors import InputError, counted, quoted
from epicore.methods.splitting import cut, find_cuts, is_at_point
from epicore.methods.tables import Floats, Mask
from epicore.steps.event_times import earliest, mixed_notes, times_of
from epicore.steps.shared import add_column, made_by
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, Numlist
from epicore.syntax.parser import parse
from epicore.syntax.times import MOMENT

MOST_ROWS = 25_000_000
STSPLIT = Syntax(
    "stsplit",
    (argument("band", VARIABLE, "The name of the new column"),),
    (
        Option("at", Numlist(), "The list of cut points", required=True),
        Option("after", MOMENT, "The time to count from", conflicts=("calendar",)),
        Option("calendar", FLAG, "The points are calendar years"),
        Option("trim", FLAG, "Leave out the time outside the points"),
    ),
)
_PIECES = "The follow-up was split, so a row is a piece of a person's time, and not a person."


def stsplit(text: str, data: Dataset) -> Dataset:
    request, exits = parse(STSPLIT, text), exit_times(data, "stsplit")
    name, at = request["band"], np.unique(request["at"])
    add_column(data, Column(name, np.empty(0)))
    if request["trim"] and len(at) < 2:
        raise InputError("With trim, at() needs two or more points.")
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
            f"{quoted(name)} is missing in {counted(lacking, 'row')} with no time to count from."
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
        notes.append(Caution(f"No time lies between the cut points of {quoted(name)}. Check them."))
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


def _scale(
    request: Request, data: Dataset, declared: Declaration, at: Floats
) -> tuple[Floats, Floats, list[str]]:
    """The points, and how far their scale is ahead of each row's own. With any notes."""
    if not (request["after"] or request["calendar"]):
        return at, np.zeros(len(data)), []
    rows = source_rows(data)
    origins = declared.origins[rows]
    if request["calendar"]:
        days = calendar.from_parts(at, 1, 1)
        if not declared.has_dates or np.isnan(days).any():
            raise InputError(
                "To split by calendar period, the times must be dates and the cut points whole "
                "years, such as 1990 2000 2010."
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
) -> list[str]:
    """Counts the events on a cut point, which belong to the period that ends there."""
    rows = is_at_point(exits, points) & (data.numbers(data.variables[EVENT]) == 1)
    if not rows.any():
        return []
    is_weighted = bool(declared.weight) and data.has(declared.weight)
    count = np.nansum(data.numbers(data.variable(declared.weight))[rows] if is_weighted else rows)
    return [
        f"In {quoted(name)}, an event on the 1 January that starts a period counts in the period "
        f"before, where its time at risk lies. This applies to {counted(count, 'event')}."
    ]


def _check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"The split would make {rows:,} rows, past the limit of {MOST_ROWS:,}. Use wider bands."
        )
    if rows * columns > limits.CELLS:
        raise InputError(
            f"The split would make {rows:,} rows of {columns:,} columns, past the limit of "
            f"{limits.CELLS:,} cells. Use wider bands, or keep only the columns that you need."
        )


def _trim(
    exits: ExitTimes, cells: dict[str, Floats], outside: Mask, name: str, at: Floats
) -> ExitTimes:
    """Takes the pieces out of use, and says what went with them."""
    time, events = (cells[END] - cells[START])[outside].sum(), cells[EVENT][outside].sum()
    for each in (START, END, EVENT):
        cells[each][outside] = np.nan
    cells[USED][outside] = 0
    span = f"{plain(at[0])} to {plain(at[-1])}"
    if not cells[USED].any():
        raise InputError(f"No time at risk lies from {span}, so trim would leave nothing.")
    declared = exits.declaration
    amount = f"{time:,.6g} {declared.time_words}, with {counted(events, 'event')},"
    lost = f"{'the time' if declared.weight else amount} where {quoted(name)} is not from {span}"
    return replace(
        exits,
        notes=(*exits.notes, f"Left out of the follow-up: {lost}."),
        declaration=replace(declared, trimmed=(*declared.trimmed, lost)),
    )


def _labels(at: Floats, *, years: bool) -> list[str]:
    first, last = plain(at[0]), plain(at[-1])
    if years:
        spans = (dict.fromkeys(map(plain, (low, high - 1))) for low, high in pairwise(at))
        return [f"Before {first}", *map("–".join, spans), f"From {last}"]
    return [f"<{first}", *(f"{plain(a)} to <{plain(b)}" for a, b in pairwise(at)), f"{last}+"]
