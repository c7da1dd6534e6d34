"""Dates, times and durations from sources that store them as such. Dates become ISO text."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

from epicore.dataset.column import Column
from epicore.io.raw_table import Texts, texts_of
from epicore.messages import Message, Note, msg, note, plural, quoted, warning
from epicore.methods.tables import Floats

DAY = 86_400
# SPSS counts from 1582, so its 0 and 99 fall before these years, and 9999-12-31 falls after them.
_YEARS = range(1583, 3000)


def _since_1970(day: str) -> float:
    return float(np.datetime64(day, "s").astype(np.int64))


_FIRST, _END = (_since_1970(f"{year}-01-01") for year in (_YEARS.start, _YEARS.stop))
# The last of these years as Excel numbers its days.
_LAST_SERIAL = (_END - _since_1970("1899-12-30")) / DAY


def dates(seconds: Floats, name: str, since: str = "1970-01-01") -> Texts:
    with np.errstate(over="ignore", invalid="ignore"):
        seconds = seconds + _since_1970(since)
    is_sound = (seconds >= _FIRST) & (seconds < _END)
    codes, found = pd.factorize(np.round(np.where(is_sound, seconds, np.nan) * 1000))
    texts = pa.array(found.astype(np.int64), pa.timestamp("ms")).cast(pa.string())
    texts = compute.replace_substring_regex(texts, r"( 00:00:00)?\.000$", "")
    return Texts(
        pa.concat_arrays([texts, pa.array([""])]),
        codes % (len(found) + 1),
        notes=_note_absurd(name, int(np.count_nonzero(~is_sound & ~np.isnan(seconds)))),
    )


def times(seconds: Floats, name: str, *, are_durations: bool = False) -> Texts | Column:
    """Times of day as text, unless they cannot be that."""
    if are_durations or ((seconds < 0) | (seconds >= DAY)).any():
        return _durations(seconds / 3600, name, msg("hours"))
    codes, found = pd.factorize(seconds)
    clock = [(datetime.datetime.min + datetime.timedelta(seconds=each)).time() for each in found]
    return Texts(pa.array([*map(str, clock), ""]), codes % (len(found) + 1))


def of_series(series: pd.Series, name: str) -> Texts | Column:
    """From pandas' own dates or durations. A time in a zone is taken as its clock showed it."""
    if isinstance(series.dtype, pd.ArrowDtype):
        series = pa.chunked_array(pa.array(series)).to_pandas(date_as_object=False)
    if isinstance(series.dtype, pd.DatetimeTZDtype):
        series = series.dt.tz_localize(None)
    values = series.to_numpy()
    a_second = np.timedelta64(1, "s") / np.timedelta64(1, series.dt.unit)
    seconds = np.where(np.isnat(values), np.nan, values.view(np.int64) / a_second)
    return dates(seconds, name) if values.dtype.kind == "M" else _elapsed(seconds, name)


def of_cells(cells: Sequence[object] | pd.Series, name: str) -> Texts | Column:
    """From cells of any type, such as a sheet's, among which there may be dates or durations."""
    series = cells if isinstance(cells, pd.Series) else pd.Series(list(cells), dtype=object)
    kinds = set(map(type, series)) if series.dtype == object else set()
    if any(issubclass(kind, datetime.timedelta) for kind in kinds):
        spans = [cell for cell in series.dropna() if not isinstance(cell, str) or cell]
        if all(isinstance(cell, datetime.timedelta | datetime.time) for cell in spans):
            return _durations(
                np.array([_seconds(cell) for cell in series]) / 3600, name, msg("hours")
            )
    if not any(issubclass(kind, datetime.date) for kind in kinds):
        return texts_of(series)
    is_date = np.array([isinstance(cell, datetime.date) for cell in series]) & series.notna()
    # Excel hands over as a number what is too large or too small to be shown as a date.
    is_number = np.array([isinstance(cell, float | int) for cell in series]) & series.notna()
    absurd = np.zeros(len(series), dtype=np.bool_)
    absurd[is_date] = [cell.year not in _YEARS for cell in series[is_date]]
    if is_date.sum() > is_number.sum():
        absurd[is_number] = [_is_no_day(cell) for cell in series[is_number]]
    notes = _note_absurd(name, int(absurd.sum()))
    return replace(texts_of(series.mask(absurd)), notes=notes)


def _is_no_day(number: float) -> bool:
    """One such as 20211101 is a date typed without its dashes, and is left to be seen."""
    is_typed = re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", f"{number:.0f}")
    return not is_typed and not 0 <= number < _LAST_SERIAL


def _seconds(cell: object) -> float:
    if isinstance(cell, datetime.time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
    return cell.total_seconds() if isinstance(cell, datetime.timedelta) else np.nan


def _elapsed(seconds: Floats, name: str) -> Column:
    if (seconds[~np.isnan(seconds)] % DAY == 0).all():
        return _durations(seconds / DAY, name, msg("days"))
    return _durations(seconds / 3600, name, msg("hours"))


def _durations(numbers: Floats, name: str, unit: Message) -> Column:
    said = msg("{name} holds durations, which were read as {unit}.", name=quoted(name), unit=unit)
    return Column("", numbers, notes=(note("durations", said),))


def _note_absurd(name: str, count: int) -> tuple[Note, ...]:
    said = plural(
        "In {name}, {count} date outside the years {first:d} to {last:d} was taken as missing.",
        "In {name}, {count} dates outside the years {first:d} to {last:d} were taken as missing.",
        count,
        name=quoted(name),
        first=_YEARS[0],
        last=_YEARS[-1],
    )
    return (warning("absurd-dates", said),) if count else ()
