"""Stata, SPSS and SAS files, with their labels and dates."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from epicore.dataset import limits
from epicore.dataset.column import Column
from epicore.errors import InputError
from epicore.io import stored_dates
from epicore.io.file_kinds import DAMAGED
from epicore.io.raw_table import Sheet, Texts, check_shape, texts_of
from epicore.io.read_options import ReadOptions
from epicore.io.statistical.data_frames import column_of
from epicore.io.statistical.isolated_process import in_own_process
from epicore.io.stored_dates import DAY
from epicore.io.text.encoding import other_readings, to_utf8, with_strays_decoded
from epicore.messages import msg, note
from epicore.methods.tables import Floats

_PROGRAMS = {
    "dta": msg("a Stata file"),
    "sav": msg("an SPSS file"),
    "por": msg("an SPSS portable file"),
    "sas7bdat": msg("a SAS file"),
    "xpt": msg("a SAS transport file"),
}
_PARTS = ("variable_value_labels", "column_names_to_labels")
_1960, _GREGORIAN = "1960-01-01", "1582-10-14"
_SPSS_DATES = re.compile(r"[AEJS]?DATE|QYR|MOYR|WKYR|DATETIME|YMDHMS")
_SAS_MOMENTS = re.compile(
    r"DATETIME|DATEAMPM|MDYAMPM|(?:[BE]|IS)8601(?:D[TNZX]|LX)|NLDATM[A-Z]*|EURDFDT|DT[A-Z]{4,}"
)
_SAS_DAYS = re.compile(
    r"DATE|(?:DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(?:WEEK|WORD)DAT[EX]|MONYY|YYMON|YEAR"
    r"|(?:[BE]|IS)8601DA|JULIAN|NLDATE[A-Z]*|EURDF(?:DD|DE|MY|WDX|WKX)|MINGUO|NENGO"
)
_TIMES = re.compile(r"[DM]?TIME|HHMM|MMSS|HOUR|TOD|TIMEAMPM|(?:[BE]|IS)8601TM|NLTIME")
# Stata's %tC counts the leap second that came before each of these months.
_AFTER_LEAPS = (
    "1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 "
    "1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 "
    "2006-01 2009-01 2012-07 2015-07 2017-01"
)
_PERIODS_A_YEAR = {"w": 52, "m": 12, "q": 4, "h": 2}


def read_statistical(content: bytes, kind: str, options: ReadOptions) -> Sheet:
    # These do not say their encoding, and the others may say it wrongly.
    is_unmarked = kind == "xpt" or (kind == "dta" and not re.search(rb">11[89]<", content[:40]))
    as_bytes = kind != "por" and (is_unmarked or options.encoding is not None)
    found = in_own_process("statistical", content, kind, as_bytes, limits.COLUMNS, limits.CELLS)
    if found is None:
        raise InputError(DAMAGED)
    frame, about, is_raw = found
    check_shape(about.number_rows or 0, about.number_columns)
    detected = replace(options, sheet=None, separator=None, header=None, encoding=None)
    if kind != "por":
        detected = replace(detected, encoding="utf-8")
        with suppress(InputError):  # Python does not know every name that a file may give
            detected = replace(detected, encoding=(about.file_encoding or "utf-8").lower())
    rows = range(1, len(frame) + 1)
    sheet = Sheet([], [], rows, detected, [_PROGRAMS[kind]], is_laid_out=False)
    stored = list(frame.columns)
    if is_raw:
        frame = _decoded(frame, about, sheet, options.encoding)
    for (name, cells), key in zip(frame.items(), stored, strict=True):
        if about.readstat_variable_types.get(key) == "float" and cells.dtype.kind == "f":
            cells = cells.astype(np.float32)
        form = about.original_variable_types.get(key) or ""
        column = _column(cells, str(name), kind, form, about.variable_value_labels.get(name, {}))
        sheet.names.append(str(name))
        sheet.columns.append(replace(column, label=about.column_names_to_labels.get(name) or ""))
    return sheet


def _column(
    cells: pd.Series, name: str, kind: str, form: str, labels: dict[Any, str]
) -> Texts | Column:
    # Whole numbers with missing values arrive as objects.
    if cells.dtype == object and pd.api.types.infer_dtype(cells) not in ("string", "mixed"):
        cells = cells.astype(np.float64)
    if cells.dtype.kind not in "iuf":
        return texts_of(cells.replace(labels) if labels else cells)
    codes = {float(code): text for code, text in labels.items() if not isinstance(code, str)}
    if kind != "dta" or "d" in form or "t" in form:
        with np.errstate(over="ignore", invalid="ignore"):
            numbers = cells.to_numpy(np.float64)
            dated = (
                _stata(numbers, name, form) if kind == "dta" else _other(numbers, name, kind, form)
            )
        if dated is not None:
            return dated
    column = column_of(cells, name)
    return replace(column, value_labels=codes) if isinstance(column, Column) else column


def _stata(numbers: Floats, name: str, form: str) -> Texts | Column | None:
    found = re.match(r"%-?(?:t([dcCwmqh])|d)(.*)", form)
    if not found:
        return None
    unit, shown = found[1] or "d", found[2]
    if unit == "d":
        return stored_dates.dates(numbers * DAY, name, _1960)
    if count := _PERIODS_A_YEAR.get(unit):
        whole = np.unique(numbers[numbers % 1 == 0]).tolist()
        labels = {at: f"{1960 + at // count:.0f}{unit}{at % count + 1:.0f}" for at in whole}
        return Column("", numbers, value_labels=labels)
    seconds = numbers / 1000
    if unit == "C":
        leaps = np.array(_AFTER_LEAPS.split(), "M8[s]") - np.datetime64(_1960)
        ends = leaps.astype(np.int64) + np.arange(len(leaps))
        seconds = seconds - np.searchsorted(ends, seconds, side="right")
    is_clock = shown and not re.search("[CYyNnDdJj]|[Mm]on", shown)
    if is_clock and not ((seconds < 0) | (seconds >= DAY)).any():
        return stored_dates.times(seconds, name)
    return stored_dates.dates(seconds, name, _1960)


def _other(numbers: Floats, name: str, kind: str, form: str) -> Texts | Column | None:
    form = form.upper().rstrip("0123456789.")
    if _TIMES.fullmatch(form):
        seconds = numbers % DAY if form == "TOD" else numbers
        return stored_dates.times(seconds, name, are_durations=form == "DTIME")
    if kind in ("sav", "por"):
        return (
            stored_dates.dates(numbers, name, _GREGORIAN) if _SPSS_DATES.fullmatch(form) else None
        )
    if _SAS_DAYS.fullmatch(form):
        return stored_dates.dates(numbers * DAY, name, _1960)
    return stored_dates.dates(numbers, name, _1960) if _SAS_MOMENTS.fullmatch(form) else None


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        for each in value:
            yield from _texts(each)
    elif isinstance(value, str) and not value.isascii():
        yield value


def _decoded(frame: pd.DataFrame, about: Any, sheet: Sheet, given: str | None) -> pd.DataFrame:
    """From text that came byte for byte. `about` and `sheet` are changed in place."""
    worded = [cells.unique().tolist() for _, cells in frame.items() if cells.dtype.kind == "O"]
    found = _texts([list(frame.columns), *worded, *(getattr(about, part) for part in _PARTS)])
    raw = {text: text.encode("latin-1", "replace") for text in found}
    content = b"\n".join(raw.values())
    encoding = given or to_utf8(content, None)[1]
    sheet.detected = replace(sheet.detected, encoding=encoding)
    sheet.readings = other_readings(content, encoding)
    if encoding.lower().replace("-", "") == "utf8":
        escaped = {text: each.decode(errors="surrogateescape") for text, each in raw.items()}
        read = {text: with_strays_decoded(each) for text, each in escaped.items()}
        if read != escaped:
            sheet.notes.append(
                note(
                    "encoding",
                    msg(
                        "Some of the file's text is not in the encoding that it should be, and was "
                        "read as cp1252. Check letters with accents."
                    ),
                )
            )
    else:
        # A label may have been cut in the middle of a letter, to fit its field.
        read = {text: each.decode(encoding, "replace") for text, each in raw.items()}
        if not given:
            sheet.notes.append(
                note(
                    "encoding",
                    msg(
                        "The file's text was read as {encoding}, which is a guess. Check letters "
                        "with accents.",
                        encoding=encoding,
                    ),
                )
            )

    def decode(value: Any) -> Any:
        if isinstance(value, dict):
            return {decode(key): decode(each) for key, each in value.items()}
        return read.get(value, value)

    for part in _PARTS:
        setattr(about, part, decode(getattr(about, part)))
    return pd.DataFrame(
        {
            decode(name): cells.map(decode) if read and cells.dtype.kind == "O" else cells
            for name, cells in frame.items()
        }
    )
