"""Matching the rows of two tables by their keys."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.categories import folded
from epicore.dataset.column import Column
from epicore.dataset.stacking import stacked, taken

Rows = NDArray[np.intp]


class Keys(NamedTuple):
    """For each row of two tables, a number that equal keys share. A missing key has -1."""

    own: Rows
    other: Rows
    size: int


def shared_keys(own: Sequence[Column], other: Sequence[Column], *, loosely: bool) -> Keys:
    """If `loosely`, letter case, spaces and leading zeros make no difference."""
    codes, size = np.empty(0, dtype=np.intp), 0
    for at, pair in enumerate(zip(own, other, strict=True)):
        part, width = _codes(stacked([_as_key(each, pair) for each in pair]), loosely=loosely)
        if at:
            is_missing = (codes < 0) | (part < 0)
            part, found = pd.factorize(codes * width + part)
            part, width = np.where(is_missing, -1, part), len(found)
        codes, size = part.astype(np.intp, copy=False), width
    return Keys(codes[: len(own[0].cells)], codes[len(own[0].cells) :], size)


def _as_key(column: Column, pair: tuple[Column, Column]) -> Column:
    """Two columns of codes match by their codes, whatever their labels."""
    return column if any(each.is_text for each in pair) else Column(column.name, column.cells)


def _codes(column: Column, *, loosely: bool) -> tuple[NDArray[Any], int]:
    if not isinstance(column.cells, pd.Categorical):
        codes, numbers = pd.factorize(column.cells)
        return codes, len(numbers)
    texts = column.cells.categories
    if not (loosely or column.respelt):
        return np.asarray(column.cells.codes), len(texts)
    spellings = [column.respelt.get(text, text) for text in texts]
    places, found = pd.factorize(
        np.array(list(map(_loose, spellings)) if loosely else spellings, dtype=object)
    )
    return np.append(places, -1)[column.cells.codes], len(found)


def _loose(text: str) -> str:
    # After a decimal point a zero counts: 1.05 is not 1.5.
    return re.sub(r"(?<![\d.])0+(?=\d)", "", folded(text).replace(" ", ""))


def repeated_rows(codes: Rows, size: int) -> Rows:
    """The first row of each key that comes more than once."""
    is_repeated = np.bincount(codes + 1, minlength=size + 1) > 1
    is_repeated[0] = False
    if not is_repeated.any():
        return np.empty(0, dtype=np.intp)
    rows = np.flatnonzero(is_repeated[codes + 1])
    return rows[~pd.Series(codes[rows]).duplicated().to_numpy()]


def partners(keys: Keys) -> tuple[Rows, Rows]:
    """The pairs of rows that match, then the other table's rows that match none. -1 is no row."""
    counts = np.append(np.bincount(keys.other + 1, minlength=keys.size + 1)[1:], 0)
    if counts.max() <= 1:
        place = np.full(keys.size + 1, -1)
        place[keys.other] = np.arange(len(keys.other))
        place[-1] = -1
        own, other = np.arange(len(keys.own)), place[keys.own]
    else:
        order = np.argsort(keys.other, kind="stable")[np.count_nonzero(keys.other < 0) :]
        times = np.maximum(counts[keys.own], 1)
        own = np.repeat(np.arange(len(keys.own)), times)
        within = np.arange(len(own)) - np.repeat(np.cumsum(times) - times, times)
        places = (np.cumsum(counts) - counts)[keys.own[own]] + within
        other = np.where(counts[keys.own[own]] > 0, np.append(order, -1)[places], -1)
    is_alone = np.ones(len(keys.other) + 1, dtype=np.bool_)
    is_alone[other] = False
    alone = np.flatnonzero(is_alone[:-1])
    return np.append(own, np.full(len(alone), -1)), np.append(other, alone)


def key_texts(columns: Sequence[Column], rows: Rows) -> list[str]:
    """The keys of these rows as the user wrote them."""
    each = [taken(column, rows).categories for column in columns]
    return [
        ", ".join(found.label(code) if (code := found.codes[at]) >= 0 else "–" for found in each)
        for at in range(len(rows))
    ]
