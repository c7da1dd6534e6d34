"""When each case fell ill and was exposed, and the periods into which those moments fall."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from epicore.analyses.describing.description_counts import Grouping, Indices, read_groups
from epicore.dataset.coding import OUTCOME, code
from epicore.dataset.column import Column
from epicore.dataset.exclusions import EXCLUDED
from epicore.dataset.records import Records
from epicore.dataset.side_names import SideName, name_side
from epicore.dates import calendar, parsing
from epicore.errors import InputError
from epicore.messages import msg, quoted, row_count, warning
from epicore.methods.tables import Floats, Mask, floats
from epicore.syntax.declaration import Request

UNITS = ("hour", "day", "week", "month")
MOST_PERIODS = 2000
_HOURS_A_BAR = (1, 2, 3, 4, 6, 12)
# Left to itself, a curve takes the shortest period that gives no more bars than this.
_BARS_OF_HOURS, _BARS = 48, 100
# 4 January 1960 was a Monday.
_MONDAY = 3


@dataclass(frozen=True, eq=False)
class Onsets:
    """Moments are days since 1960, with the time as a fraction."""

    column: Column
    moments: Floats
    # For each case, or NaN where that is not known.
    exposures: Floats
    weights: Floats
    groups: Indices
    grouping: Grouping
    # The cases whose onset is not known, if a column says who the cases are.
    undated: float
    # Whose time of day is missing from the column of times. Their moments are at midnight.
    is_untimed: Mask
    # The values that make a row a case, if a column says who the cases are.
    event: SideName | None

    @property
    def has_times(self) -> bool:
        return has_times(self.moments)

    @property
    def span(self) -> float:
        """The days from the first onset or exposure to the last."""
        both = np.r_[self.moments, self.exposures]
        return float(np.nanmax(both) - np.nanmin(both))

    @property
    def usual_unit(self) -> str:
        if self.has_times and self.span <= 7:
            return "hour"
        return "day" if self.span <= _BARS else "week" if self.span <= 7 * _BARS else "month"


def has_times(moments: Floats) -> bool:
    return bool((moments % 1 > 0).any())


def read_onsets(request: Request, everyone: Records) -> Onsets:
    """Noncases are not lost to a curve, so they must not count among the rows left out."""
    records = everyone.fork()
    onsets = _read(request, records, needs_times=False)
    # Only a curve by hour has no place for a case whose time of day is missing.
    if onsets.is_untimed.any() and (request["unit"] or onsets.usual_unit) == "hour":
        records = everyone.fork()
        onsets = _read(request, records, needs_times=True)
    everyone.note(*records.notes)
    return onsets


def _read(request: Request, records: Records, *, needs_times: bool) -> Onsets:
    data = records.data
    onset = data.variable(request["onset"])
    if not onset.is_date:
        raise InputError(
            msg(
                "{name} does not hold dates. A date needs its year, as in 2006-11-12 or 12nov2006.",
                name=quoted(onset.name),
            )
        )
    event = None
    if request["case"]:
        records.require(case := data.variable(request["case"]))
        coding = code(records, case, OUTCOME, request["cases"], request["noncases"])
        event = name_side(case, coding.yes)
        records.leave_out(
            records.spread(~coding.is_yes(records)),
            msg("Left out: {rows} of noncases.", rows=EXCLUDED),
        )
    time = data.variable(request["time"]) if request["time"] else None
    cases = records.weighted(np.ones(len(records))).sum()
    records.require(onset, *([time] if time and needs_times else []))
    grouping, moments = read_groups(request, records, keep_missing=True), records.days(onset)
    is_untimed = np.zeros(len(records), dtype=np.bool_)
    if time is not None:
        if has_times(moments):
            raise InputError(
                msg("{name} holds times already, so it takes no others.", name=quoted(onset.name))
            )
        hours, notes = data.hours(time)
        records.note(*time.notes, *notes)
        is_untimed = np.isnan(hours := records.take(hours))
        moments = moments + np.nan_to_num(hours) / 24
    weights = records.weighted(np.ones(len(records)))
    return Onsets(
        onset,
        moments,
        _exposures(request["exposure"], records, onset),
        weights,
        records.take(grouping.codes),
        grouping,
        (cases - weights.sum()) * bool(request["case"]),
        is_untimed,
        event,
    )


def _exposures(given: str | None, records: Records, onset: Column) -> Floats:
    if not given:
        return np.full(len(records), np.nan)
    if not records.data.has(given):
        text = re.sub(r"^t[dc]\((.*)\)$", r"\1", given)
        if (moment := parsing.literal_date(text, records.data.dated(onset).order)) is not None:
            return np.full(len(records), moment)
        if given[0].isdigit() or text != given:
            raise InputError(
                msg(
                    "The time of exposure, {given}, is not a date. Write it as in 2006-11-12 or "
                    "2006-11-12 18:30.",
                    given=quoted(given),
                )
            )
    column = records.data.variable(given)
    if not column.is_date or column is onset:
        raise InputError(msg("{name} does not hold dates of exposure.", name=quoted(column.name)))
    records.note(*column.notes)
    return records.days(column)


@dataclass(frozen=True)
class Periods:
    """Stretches of `width` units, numbered from 1960. Weeks start on Monday."""

    unit: str
    width: int = 1

    @classmethod
    def suiting(cls, onsets: Onsets, request: Request, records: Records) -> Self:
        span, unit = onsets.span, request["unit"] or onsets.usual_unit
        hours = next((h for h in _HOURS_A_BAR if 24 * span / h <= _BARS_OF_HOURS), _HOURS_A_BAR[-1])
        if unit != "hour":
            return cls(unit, int(request["width"] or 1))
        name = quoted(onsets.column.name)
        if not onsets.has_times:
            raise InputError(
                msg(
                    "{name} holds no times of day, so its cases cannot be shown by hour.", name=name
                )
            )
        if (midnights := onsets.moments % 1 == 0).mean() > 0.2:
            records.note(
                warning(
                    "midnight-onsets",
                    msg(
                        "{name} is at midnight exactly in {rows}. If their times are not known, "
                        "show the curve by day.",
                        rows=row_count(midnights.sum()),
                        name=name,
                    ),
                )
            )
        return cls(unit, int(request["width"] or (1 if request["unit"] else hours)))

    def place(self, moments: Floats) -> Floats:
        """Each moment's period, with how far through it the moment lies as a fraction."""
        if self.unit == "month":
            year, month, day = calendar.parts(moments)
            units = 12 * (year - 1960) + month - 1 + (day - 1) / 31
        elif self.unit == "week":
            units = (moments - _MONDAY) / 7
        else:
            # Rounded, so that 3 o'clock does not fall just short of its hour.
            units = np.round(moments * (24 if self.unit == "hour" else 1), 6)
        return floats(units / self.width)

    def start(self, numbers: Floats) -> Floats:
        units = numbers * self.width
        if self.unit == "month":
            return calendar.from_parts(1960 + units // 12, units % 12 + 1, 1)
        return floats({"hour": units / 24, "day": units, "week": 7 * units + _MONDAY}[self.unit])
