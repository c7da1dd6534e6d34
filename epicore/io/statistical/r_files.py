"""Data frames in R's .rds and .rda files, with their factors, dates and labels."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from epicore.dataset import limits
from epicore.dataset.column import Column
from epicore.errors import InputError
from epicore.io import stored_dates
from epicore.io.file_kinds import DAMAGED
from epicore.io.raw_table import Sheet, Texts, check_shape, chosen_sheet, texts_of
from epicore.io.read_options import ReadOptions
from epicore.io.statistical.data_frames import column_of
from epicore.io.statistical.isolated_process import in_own_process
from epicore.io.text.encoding import with_strays_decoded
from epicore.messages import listed, msg, note, quoted

# An R object's values, and its attributes, which are objects too.
Vector = tuple[Any, dict[str, Any]]


def read_r(content: bytes, options: ReadOptions) -> Sheet:
    """Where a file holds several data frames, they are chosen among as sheets are."""
    found = in_own_process("r", content, options.encoding or "utf-8", limits.FILE_BYTES)
    if found is None:
        raise InputError(DAMAGED)
    if found is False:
        raise limits.past_once_unpacked()
    frames = {with_strays_decoded(name): frame for name, frame in _frames(found, "data")}
    if not frames:
        raise InputError(msg("It is an R file that holds no data frame. Save one with saveRDS()."))
    name = next(iter(frames)) if options.sheet is None else chosen_sheet(options.sheet, [*frames])
    vectors, about = frames[name]
    detected = replace(
        options, sheet=name, separator=None, header=None, encoding=options.encoding or "utf-8"
    )
    sheet = Sheet(
        [], [], range(0), detected, [msg("an R file")], sheets=(*frames,), is_laid_out=False
    )
    named = list(zip(_words(about, "names"), vectors, strict=False))
    if not all(map(str.isdigit, _words(about, "row.names"))):
        named.insert(0, ("", about["row.names"]))
    check_shape(0, len(named))
    nested = [title for title, (values, own) in named if not _is_plain(values, own)]
    try:
        for title, vector in named:
            if _is_plain(*vector):
                sheet.rows = sheet.rows or range(1, len(vector[0]) + 1)
                if len(vector[0]) != len(sheet.rows):
                    raise InputError(DAMAGED)
                label = " ".join(_words(vector[1], "label"))
                sheet.names.append(title)
                sheet.columns.append(replace(_column(vector, title), label=label))
    except (ValueError, TypeError, KeyError, IndexError):
        raise InputError(DAMAGED) from None
    if nested:
        sheet.notes.append(
            note(
                "nested-columns",
                msg(
                    "Left out, as lists or matrices: {nested}.", nested=listed(map(quoted, nested))
                ),
            )
        )
    if len(frames) > 1 and options.sheet is None:
        sheet.notes.append(
            note(
                "data-frame",
                msg(
                    "The data are from {name}, one of {number} data frames in the file.",
                    name=quoted(name),
                    number=len(frames),
                ),
            )
        )
    return sheet


def _frames(found: Vector, name: str) -> list[tuple[str, Vector]]:
    values, about = found
    if not isinstance(values, list):
        return []
    if "data.frame" in _words(about, "class"):
        return [(name, found)]
    names = _words(about, "names") or [""] * len(values)
    return [
        frame
        for at, (own, each) in enumerate(zip(names, values, strict=False), 1)
        for frame in _frames(each, own or f"{name} {at}")
    ]


def _words(about: dict[str, Any], key: str) -> list[str]:
    values = about.get(key, (None,))[0]
    is_text = isinstance(values, np.ndarray) and values.dtype == object
    return [with_strays_decoded(text or "") for text in values] if is_text else []


def _is_plain(values: Any, about: dict[str, Any]) -> bool:
    """scale() leaves a matrix of one column."""
    shape = about.get("dim", ([],))[0]
    return isinstance(values, np.ndarray) and all(size == 1 for size in shape[1:])


def _column(vector: Vector, name: str) -> Texts | Column:
    values, about = vector
    classes = _words(about, "class")
    if "factor" in classes:
        levels = _words(about, "levels")
        places, distinct = pd.factorize(pd.Series(levels).replace("", None))
        codes = np.append(places, -1)[np.nan_to_num(values).astype(np.intp) - 1]
        factor = pd.Categorical.from_codes(codes, distinct, ordered="ordered" in classes)
        return column_of(pd.Series(factor), name)
    labels = {}
    if "labels" in about and isinstance(about["labels"][0], np.ndarray):
        codes, own = about["labels"]
        labels = dict(zip(codes.tolist(), _words(own, "names"), strict=False))
    cells: pd.Series[Any] = pd.Series(values)
    if "na_values" in about:
        cells = cells.mask(cells.isin(about["na_values"][0]))
    if "na_range" in about:
        cells = cells.mask(cells.between(*about["na_range"][0]))
    if values.dtype == object:
        return texts_of(cells.replace(labels).map(with_strays_decoded, na_action="ignore"))
    if "integer64" in classes:
        whole = values.view(np.int64)
        return column_of(pd.Series(pd.arrays.IntegerArray(whole, whole == -(2**63))), name)
    with np.errstate(over="ignore", invalid="ignore"):
        # R's NA is a signalling NaN, at which numpy would warn.
        numbers = np.where(cells.isna(), np.nan, cells)
        if "Date" in classes:
            return stored_dates.dates(numbers * stored_dates.DAY, name)
    if "POSIXct" in classes:
        return _on_the_clock(numbers, name, next(iter(_words(about, "tzone")), ""))
    if "hms" in classes or "ITime" in classes:
        return stored_dates.times(numbers, name)
    column = column_of(pd.Series(numbers), name)
    if "difftime" in classes:
        said = msg(
            "{name} holds durations, in {unit}.",
            name=quoted(name),
            unit=" ".join(_words(about, "units")),
        )
        return replace(column, notes=(note("durations", said),))
    known = {code: text for code, text in labels.items() if not pd.isna(code)}
    return replace(column, value_labels=known) if isinstance(column, Column) else column


def _on_the_clock(seconds: Any, name: str, zone: str) -> Texts:
    """R stores a moment in UTC, and shows it in the column's zone or else the computer's."""
    sound = abs(seconds) < 2**33
    universal = pd.to_datetime(seconds[sound], unit="s", utc=True)
    try:
        local = universal.tz_convert(zone or "no zone")
    except (KeyError, ValueError, OSError):
        column = stored_dates.dates(seconds, name)
        said = msg(
            "{name} names no known time zone, so its times are given in UTC.", name=quoted(name)
        )
        return replace(column, notes=(*column.notes, note("time-zone", said)))
    seconds[sound] += (local.tz_localize(None) - universal.tz_localize(None)).total_seconds()
    return stored_dates.dates(seconds, name)
