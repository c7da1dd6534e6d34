"""Reading text as dates. The order of day and month is settled for a whole column."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import compute

from epicore.dates import calendar
from epicore.errors import InputError
from epicore.messages import Note, msg, quoted
from epicore.methods.tables import Floats, Mask

ORDERS = {"dmy": msg("day first"), "mdy": msg("month first"), "ymd": msg("year first")}

_MONTH_NAMES = (
    "january janvier enero janeiro januar jänner gennaio januari",
    "february février fevrier febrero fevereiro februar febbraio februari",
    "march mars marzo março marco märz maerz mrz maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juin junio junho juni giugno",
    "july juillet julio julho juli luglio",
    "august août aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre octubre outubro oktober ottobre",
    "november novembre noviembre novembro",
    "december décembre decembre diciembre dezembro dezember dicembre",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_CLOCK = (
    r"(?P<hour>\d{1,2})(?:[:h.](?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|h|hrs)?"
)
_TIME = rf"(?:(?:[ t:]|,? (?:at )?){_CLOCK} ?(?:z|utc|gmt|[-+]\d\d:?\d\d)?)?$"
_WEEKDAY = r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_NAME, _ORDINAL = "[a-zà-ÿ]{3,10}", "(?:st|nd|rd|th|er)?"
# Each gives its first number as a, its month's name or middle number as b, and its last as c.
_FORMS = (
    r"^(?P<a>\d{4}) ?[-/.年] ?(?P<b>\d{1,2}) ?[-/.月] ?(?P<c>\d{1,2})[.日]?",
    rf"{_WEEKDAY}(?P<a>\d{{1,2}}) ?[-/.] ?(?P<b>\d{{1,2}}) ?[-/.] ?(?P<c>\d{{4}}|\d\d)\.?",
    rf"{_WEEKDAY}(?P<a>\d{{4}}|\d{{1,2}}){_ORDINAL}[-/. ]*(?:de |of )?(?P<b>{_NAME})"
    r"[-/., ]*(?:de )?(?P<c>\d{4}|\d\d)",
    rf"{_WEEKDAY}(?P<b>{_NAME})[-/. ]*(?P<a>\d{{1,2}}){_ORDINAL}[-/., ]+(?P<c>\d{{4}}|\d\d)",
)
# Figures with nothing between them are dates only on the user's word.
_RUN_TOGETHER = {
    "ymd": r"^(?P<a>\d{4})(?P<b>\d\d)(?P<c>\d\d)",
    "dmy": r"^(?P<a>\d{1,2})(?P<b>\d\d)(?P<c>\d{4})",
    "mdy": r"^(?P<a>\d{1,2})(?P<b>\d\d)(?P<c>\d{4})",
}
_WEEK = r"^(?P<year>(?:19|20)\d\d)[- ]?w ?(?P<part>\d{1,2})$"
_MONTH = r"^(?P<year>(?:19|20)\d\d)(?:[-/](?P<part>0[1-9]|1[0-2])|m(?P<short>[1-9]|0[1-9]|1[0-2]))$"
_TEN_YEARS = 3653


@dataclass(frozen=True, eq=False)
class Written:
    """Some texts cut into the parts of a date, with NaN where they are none."""

    a: Floats
    b: Floats
    c: Floats
    # The time as a fraction of a day.
    time: Floats
    starts_with_year: Mask
    names_month: Mask
    top_year: int
    # Written as a week or a month, or as Excel's number of the day.
    is_period: Mask
    is_day_number: Mask

    @classmethod
    def of(cls, texts: Sequence[str] | Any, order: str = "", top_year: int = 0) -> Self:
        lowered = compute.utf8_trim_whitespace(compute.utf8_lower(pa.array(texts, pa.string())))
        a, b, c, time = np.full((4, len(lowered)), np.nan)
        named = np.zeros(len(lowered), dtype=np.bool_)
        # The forms are slow to compile, and most columns have nothing that could fit one.
        left = np.flatnonzero(compute.match_substring_regex(lowered, r"\d.*\d.*\d"))
        for form in (*_FORMS, *filter(None, [_RUN_TOGETHER.get(order)])):
            if not len(left):
                break
            found = compute.extract_regex(lowered.take(left), form + _TIME)
            fits = np.asarray(found.is_valid())
            found, rows, left = found.filter(fits), left[fits], left[~fits]
            a[rows], c[rows] = _numbers(found.field("a")), _numbers(found.field("c"))
            time[rows] = _hours(found, blank=0) / 24
            if _NAME in form:
                names = found.field("b").dictionary_encode()
                months = [_MONTHS.get(name, np.nan) for name in names.dictionary.to_pylist()]
                b[rows], named[rows] = np.array(months)[names.indices.to_numpy()], True
            else:
                b[rows] = _numbers(found.field("b"))
        top_year = top_year or datetime.date.today().year + 1
        periods = _periods(lowered, left)
        none = np.zeros(len(lowered), dtype=np.bool_)
        plain = cls(a, b, c, time, a > 99, named, top_year, ~np.isnan(periods), none)
        return plain._with_days(periods)._with_day_numbers(lowered, left)

    def _with_days(self, days: Floats) -> Self:
        if not (is_new := ~np.isnan(days)).any():
            return self
        a, b, c = (
            np.where(is_new, new, old)
            for new, old in zip(calendar.parts(days), (self.a, self.b, self.c), strict=True)
        )
        return replace(
            self, a=a, b=b, c=c, time=np.where(is_new, days % 1, self.time), starts_with_year=a > 99
        )

    def _with_day_numbers(self, texts: Any, rows: NDArray[np.intp]) -> Self:
        """A number is a day only near the dates beside it, so 1977 is never one in 1905."""
        if not (len(rows) and self.is_possible.any()):
            return self
        found = compute.extract_regex(texts.take(rows), r"^(?P<day>\d{5}(?:\.\d+)?)$")
        fits, days = np.asarray(found.is_valid()), np.full(len(texts), np.nan)
        days[rows[fits]] = _numbers(found.filter(fits).field("day")) - calendar.EXCEL_1960
        known = (
            list(self.by_order.values())[:2]
            if not np.isnan(list(self.by_order.values())[:2]).all()
            else self.by_order["ymd"]
        )
        is_near = (days > np.nanmin(known) - _TEN_YEARS) & (days < np.nanmax(known) + _TEN_YEARS)
        return replace(self._with_days(np.where(is_near, days, np.nan)), is_day_number=is_near)

    @property
    def is_shaped(self) -> Mask:
        """Written as a date, whether or not there is such a day."""
        return ~np.isnan(self.b)

    @property
    def has_short_year(self) -> Mask:
        return self.is_shaped & ~self.starts_with_year & (self.c < 100)

    @cached_property
    def by_order(self) -> dict[str, Floats]:
        """The order bears only on the texts that do not show their own."""
        a, b, c = self.a, self.b, self.c
        first, last = (
            np.where(year < 100, self.top_year - (self.top_year - year) % 100, year)
            for year in (a, c)
        )
        year_first = calendar.from_parts(first, b, c)
        if (self.starts_with_year | ~self.is_shaped).all():
            return dict.fromkeys(ORDERS, year_first + self.time)
        day_first = calendar.from_parts(last, b, a)
        readings = {
            "dmy": day_first,
            "mdy": np.where(self.names_month, day_first, calendar.from_parts(last, a, b)),
            "ymd": np.where(self.names_month & (c > 31), day_first, year_first),
        }
        return {
            order: np.where(self.starts_with_year, year_first, days) + self.time
            for order, days in readings.items()
        }

    @cached_property
    def is_possible(self) -> Mask:
        return np.asarray(~np.isnan(np.fmax.reduce(list(self.by_order.values()))))

    def only_as(self, order: str, other: str) -> Mask:
        return ~np.isnan(self.by_order[order]) & np.isnan(self.by_order[other])

    def evident_order(self, used: Mask) -> str | None:
        """What these texts show: an order, "" if the order makes no difference, or else None."""
        open_ = used & self.is_possible & ~self.starts_with_year & ~self.names_month
        if not open_.any():
            return ""
        fitting = [order for order in ORDERS if not np.isnan(self.by_order[order][open_]).any()]
        # In 21/11/05, 21/11/06 and 21/11/07 it is unlikely to be the year that changes.
        varied = [len(np.unique(part[open_])) for part in (self.a, self.b, self.c)]
        if "ymd" in fitting and varied[2] <= max(varied[0], varied[1]) and len(fitting) > 1:
            fitting.remove("ymd")
        if fitting == ["dmy", "mdy"] and (self.a == self.b)[open_].all():
            return ""
        return fitting[0] if len(fitting) == 1 else None


def _periods(texts: Any, rows: NDArray[np.intp]) -> Floats:
    """The first day of each of these rows that is a week, as 2020-W53 is, or a month."""
    days = np.full(len(texts), np.nan)
    for form in (_WEEK, _MONTH) if len(rows) else ():
        found = compute.extract_regex(texts.take(rows), form)
        found = found.filter(fits := np.asarray(found.is_valid()))
        year, part = _numbers(found.field("year")), _numbers(found.field("part"))
        if form is _WEEK:
            days[rows[fits]] = calendar.iso_monday(year, part)
        # 2009-10 and 2010-11 by themselves are seasons.
        elif ((year + 1) % 100 != part).any():
            days[rows[fits]] = calendar.from_parts(
                year, np.fmax(part, _numbers(found.field("short"))), 1
            )
    return days


@dataclass(frozen=True, eq=False)
class Dated:
    """A column's texts as days, with NaN for those that are no dates."""

    days: Floats
    order: str
    notes: tuple[Note, ...] = ()


class OrderQuestion(InputError):
    """Nothing settles the order of day and month. A page can ask, and put the answer on record."""

    column: str = ""


def literal_date(text: str, order: str = "") -> float | None:
    """A date typed in a command, or None if the text is none. `order` is that of a column by it."""
    written = Written.of([text])
    if not written.is_shaped[0]:
        return None
    if not written.is_possible[0]:
        raise InputError(msg("There is no such date as {text}.", text=quoted(text)))
    own = written.evident_order(np.ones(1, dtype=np.bool_))
    if own is None and not order:
        raise InputError(
            msg(
                "In {text} either the day or the month could come first. Write it as in "
                "2006-11-12 or 12nov2006.",
                text=quoted(text),
            )
        )
    return float(written.by_order[own or (order if own is None else "dmy")][0])


def hours_of_day(texts: Sequence[str] | Any) -> Floats:
    """From times such as 14:30 and 2:30 pm, with NaN for other text."""
    lowered = compute.utf8_lower(pa.array(texts, pa.string()))
    found = compute.extract_regex(lowered, f"^{_CLOCK}$")
    fits, hours = np.asarray(found.is_valid()), np.full(len(lowered), np.nan)
    hours[fits] = _hours(found.filter(fits), blank=np.nan)
    return hours


def _numbers(texts: Any, blank: float = np.nan) -> Floats:
    filled = compute.if_else(compute.equal(texts, ""), None, texts)
    return np.asarray(compute.cast(filled, pa.float64()).fill_null(blank))


def _hours(found: Any, blank: float) -> Floats:
    hour = _numbers(found.field("hour"), blank)
    minute, second = (_numbers(found.field(part), 0) for part in ("minute", "second"))
    is_am, is_pm = (np.asarray(compute.equal(found.field("half"), half)) for half in "ap")
    hour = np.where(is_pm & (hour < 12), hour + 12, np.where(is_am & (hour == 12), 0, hour))
    hours = hour + minute / 60 + second / 3600
    return np.where((hours <= 24) & (minute < 60) & (second < 61), hours, np.nan)


def month_number(name: str) -> int | None:
    return _MONTHS.get(name)
