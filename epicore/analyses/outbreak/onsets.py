"""When each case fell ill and was exposed, and the periods into which those moments fall."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from epicore.analyses.describing.description_counts import Grouping, Indices, read_groups
from epicore.analyses.outbreak.case_rows import keep_cases
from epicore.dataset.column import Column
from epicore.dataset.date_columns import as_dates
from epicore.dataset.records import Records
from epicore.dataset.side_names import SideName
from epicore.dates import calendar, parsing
from epicore.errors import InputError
from epicore.messages import msg, option, quoted, row_count, warning
from epicore.methods.tables import Floats, Mask, floats
from epicore.syntax.declaration import Request

UNITS = ("hour", "day", "week", "month", "year")
MOST_PERIODS = 2000
_HOURS_A_BAR = (1, 2, 3, 4, 6, 12)
# Left to itself, a curve takes the shortest period that gives no more bars than this.
_BARS_OF_HOURS, _BARS = 48, 100
# 3 January 1960 was a Sunday.
_FIRST_SUNDAY = 2
_MONTHS_IN = {"month": 1, "year": 12}
# So many dates on one day of the week, or of the month, show that each stands for a period.
_REGULAR = 3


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
    def own_weekday(self) -> int | None:
        """The day of the week on which all the onsets fall, if they are weekly counts."""
        days = np.unique(self.moments)
        weekdays = np.unique(calendar.day_of_week(days))
        return (
            int(weekdays[0])
            if len(days) >= _REGULAR and len(weekdays) == 1 and not self.has_times
            else None
        )

    @property
    def usual_unit(self) -> str:
        if self.has_times and self.span <= 7:
            return "hour"
        days = np.unique(self.moments)
        is_regular = len(days) >= _REGULAR or self.column.written.is_period.any()
        for unit in ("year", "month"):
            if is_regular and (calendar.period_start(days, unit) == days).all():
                return unit
        if (
            self.span <= _BARS
            and self.own_weekday is None
            and not self.column.written.is_period.any()
        ):
            return "day"
        return "week" if self.span <= 7 * _BARS else "month" if self.span <= 60 * _BARS else "year"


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
    onset = as_dates(data.variable(request["onset"]))
    if not onset.is_date:
        raise InputError(
            msg(
                "{name} does not hold dates. A date needs its year, as in 2006-11-12 or "
                "12nov2006. If these are Excel's day numbers, say so in the Variables view.",
                name=quoted(onset.name),
            )
        )
    event = keep_cases(request, records)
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
    column = as_dates(records.data.variable(given))
    if not column.is_date or column.name == onset.name:
        raise InputError(msg("{name} does not hold dates of exposure.", name=quoted(column.name)))
    records.note(*column.notes)
    return records.days(column)


@dataclass(frozen=True)
class Periods:
    """Stretches of `width` units, numbered from 1960."""

    unit: str
    width: int = 1
    week_start: int = calendar.MONDAY

    @classmethod
    def suiting(cls, onsets: Onsets, request: Request, records: Records) -> Self:
        span, unit = onsets.span, request["unit"] or onsets.usual_unit
        if request["weekstart"] and request["unit"] not in (None, "week"):
            raise InputError(
                msg("{option} goes only with a curve by week.", option=option("weekstart"))
            )
        if request["weekstart"]:
            return cls(
                "week", int(request["width"] or 1), calendar.WEEKDAYS.index(request["weekstart"])
            )
        if unit == "week" and onsets.own_weekday is not None:
            return cls(unit, int(request["width"] or 1), onsets.own_weekday)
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
        if self.unit in _MONTHS_IN:
            year, month, day = calendar.parts(moments)
            units = (12 * (year - 1960) + month - 1 + (day - 1) / 31) / _MONTHS_IN[self.unit]
        elif self.unit == "week":
            units = (moments - _FIRST_SUNDAY - self.week_start) / 7
        else:
            # Rounded, so that 3 o'clock does not fall just short of its hour.
            units = np.round(moments * (24 if self.unit == "hour" else 1), 6)
        return floats(units / self.width)

    def start(self, numbers: Floats) -> Floats:
        units = numbers * self.width
        if self.unit in _MONTHS_IN:
            months = units * _MONTHS_IN[self.unit]
            return calendar.from_parts(1960 + months // 12, months % 12 + 1, 1)
        return floats(
            {"hour": units / 24, "day": units, "week": 7 * units + _FIRST_SUNDAY + self.week_start}[
                self.unit
            ]
        )
