"""Arithmetic on dates, which are days since 1 January 1960 with the time as a fraction."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

from epicore.methods.tables import Floats, floats, quietly

_EPOCH = np.datetime64("1960-01-01")
# The first day of the year 1000, and the day after the year 9999.
_FIRST, _END = -350_633, 2_936_550
_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
PERIODS = ("day", "week", *_MONTHS_IN)
WEEKDAYS = ("sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday")
SUNDAY, MONDAY = 0, 1
# What 1 January 1960 is among Excel's day numbers.
EXCEL_1960 = 21_916


def is_day(days: Floats) -> Any:
    return (days >= _FIRST) & (days < _END)


def _first_of(months: Any) -> Any:
    """From months since 1970."""
    return (np.asarray(months).astype("M8[M]").astype("M8[D]") - _EPOCH).astype(np.int64)


@quietly
def from_parts(year: Any, month: Any, day: Any) -> Floats:
    """NaN where there is no such day."""
    fits = (year >= 1000) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    fits = fits & (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0)
    months = np.where(fits, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    days = _first_of(months) + day - 1
    return np.where(fits & (days < _first_of(months + 1)), days, np.nan)


def parts(days: Floats) -> tuple[Floats, Floats, Floats]:
    """The year, the month and the day of the month."""
    known = is_day(days)
    whole = np.floor(np.where(known, days, 0)).astype(np.int64)
    months = np.asarray(_EPOCH + whole.astype("m8[D]")).astype("M8[M]").astype(np.int64)
    year, month, day = (
        np.where(known, each, np.nan)
        for each in (months // 12 + 1970, months % 12 + 1, whole - _first_of(months) + 1)
    )
    return year, month, day


def day_of_week(days: Floats) -> Floats:
    """From 0 for Sunday, as in Stata."""
    return floats((np.floor(days) + 5) % 7)


def day_of_year(days: Floats) -> Floats:
    return floats(np.floor(days) - period_start(days, "year") + 1)


def period_start(days: Floats, period: str, week_start: int = MONDAY) -> Floats:
    if period in _MONTHS_IN:
        year, month, _ = parts(days)
        return from_parts(year, month - (month - 1) % _MONTHS_IN[period], 1)
    return floats(
        np.floor(days) - ((day_of_week(days) - week_start) % 7 if period == "week" else 0)
    )


def iso_year(days: Floats, week_start: int = MONDAY) -> Floats:
    """A week belongs to the year of its fourth day. From Sunday, that gives MMWR weeks."""
    return parts(period_start(days, "week", week_start) + 3)[0]


def iso_week(days: Floats, week_start: int = MONDAY) -> Floats:
    return floats((day_of_year(period_start(days, "week", week_start) + 3) - 1) // 7 + 1)


def iso_monday(year: Floats, week: Floats) -> Floats:
    """NaN where the year has no such week."""
    monday = period_start(from_parts(year, 1, 4), "week") + 7 * (week - 1)
    return np.where(iso_year(monday) == year, monday, np.nan)


def as_datetime(days: float) -> datetime:
    return datetime(1960, 1, 1) + timedelta(seconds=round(days * 86_400))


def age(birth: Floats, day: Floats) -> Floats:
    """Completed years. Someone born on 29 February ages on 1 March in other years."""
    born, then = (year * 10_000 + month * 100 + at for year, month, at in map(parts, (birth, day)))
    return np.where(then >= born, (then - born) // 10_000, np.nan)


def as_cells(days: Floats) -> pd.Categorical:
    """As ISO text, with the time where it is not midnight."""
    milliseconds = np.round(np.where(is_day(days), days, np.nan) * 86_400_000)
    codes, found = pd.factorize(milliseconds, sort=True)
    moments = pa.array(_EPOCH + found.astype(np.int64).astype("m8[ms]"))
    texts = compute.replace_substring_regex(moments.cast(pa.string()), r"( 00:00:00)?\.000$", "")
    return pd.Categorical.from_codes(codes, pd.Index(texts.to_pandas()))


def as_text(day: float) -> str:
    """Empty if there is no such day."""
    return "".join(as_cells(np.array([day])).categories)
