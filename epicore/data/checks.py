"""What looks wrong in a data set. Nothing is changed here: each doubt is for the user to settle."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from epicore.data import calendar
from epicore.data.answers import as_yes_no, label_answer
from epicore.data.categories import Value
from epicore.data.dataset import Column, Dataset
from epicore.data.dates import OrderQuestion
from epicore.data.far_codes import far_places
from epicore.data.repeats import alike, are_surplus
from epicore.data.short_names import LONG
from epicore.data.slips import bare, is_slip

Kind = Literal[
    "long names",
    "repeated rows",
    "repeated identifiers",
    "date order",
    "impossible dates",
    "unlikely dates",
    "far codes",
    "stray words",
    "one and two",
    "spellings",
]

_NO_QUESTION = re.compile(r"(?i)sexe?|sexo|gender|geschlecht|group|arm|class|site|strat(um|a)")
_IDENTIFIER = re.compile(
    r"(?i)((case|record|patient|person|subject|participant|study|response|unique)[ _.]?)?"
    r"(id|key|identifier)|(case|record|patient|study)[ _.]?(no|nr|number)"
)
_MOST_SPELLINGS, _MOST_VALUES = 200, 20
_TEN_YEARS = 3653


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    columns: tuple[str, ...]
    # The values in doubt. For spellings, the rare one and then the common one; for 1 and 2, the
    # one that its label shows to mean yes.
    values: tuple[Value, ...] = ()
    rows: int = 0


def doubts(data: Dataset) -> list[Doubt]:
    """Columns with the same doubt about the same values share it."""
    found: dict[tuple[object, ...], Doubt] = {}
    for column in data.variables.values():
        for doubt in _about(data, column):
            key = (doubt.kind, doubt.values, doubt.kind == "date order" and column.name)
            if before := found.get(key):
                names, rows = before.columns + doubt.columns, before.rows + doubt.rows
                found[key] = replace(before, columns=names, rows=rows)
            else:
                found[key] = doubt
    long = tuple(name for name in data.columns if len(name) > LONG)
    return [*[Doubt("long names", long)] * bool(long), *_repeats(data), *found.values()]


def _about(data: Dataset, column: Column) -> Iterator[Doubt]:
    if column.meaning.kind == "identifier" or _IDENTIFIER.fullmatch(column.name):
        return
    if column.is_date:
        yield from _dates(data, column)
    elif len(column.strays):
        yield _doubt("stray words", column, column.strays.tolist())
    elif np.isnan(column.categories.numbers).sum() * 4 <= len(column.categories):
        if far := far_places(column):
            yield _doubt("far codes", column, far)
        yield from _one_and_two(column)
    elif len(column.categories) <= _MOST_SPELLINGS:
        yield from _spellings(column)


def _doubt(kind: Kind, column: Column, places: list[int]) -> Doubt:
    found, places = column.categories, places[:_MOST_VALUES]
    values = tuple(map(found.value, places))
    return Doubt(kind, (column.name,), values, int(found.frequencies[places].sum()))


def _one_and_two(column: Column) -> Iterator[Doubt]:
    found, said = column.categories, column.meaning
    if said.kind or said.has_sides or len(found) > 5 or _NO_QUESTION.fullmatch(column.name):
        return
    known = np.delete(np.arange(len(found)), found.unknown)
    if found.numbers[known].tolist() != [1, 2] or len(column.cells) < 8:
        return
    answers = [label_answer(label) for label in found.labels(known)]
    if not column.value_labels:
        yield Doubt("one and two", (column.name,))
    elif set(answers) == {True, False}:
        yield Doubt("one and two", (column.name,), (answers.index(True) + 1.0,))


def _spellings(column: Column) -> Iterator[Doubt]:
    found = column.categories
    texts, counts = found.labels(), found.frequencies
    keys = list(map(bare, texts))
    if 2 * len(found) > counts.sum():
        return  # names or remarks, and not categories
    for rare, key in enumerate(keys):
        if as_yes_no(texts[rare]) is not None and column.answers is not None:
            continue
        like = [
            common
            for common, other in enumerate(keys)
            if (counts[common], -common) > (counts[rare], -rare)
            and texts[common].casefold() != texts[rare].casefold()
            and (
                (key == other and key)
                or (3 * counts[rare] <= counts[common] and is_slip(key, other))
                or _is_initial(key, other, keys)
            )
        ]
        if like:
            common = max(like, key=counts.__getitem__)
            values = (texts[rare], texts[common])
            yield Doubt("spellings", (column.name,), values, int(counts[rare]))


def _is_initial(one: str, other: str, keys: list[str]) -> bool:
    """F beside Female, in a column of few values."""
    short, long = sorted((one, other), key=len)
    begun = [key for key in keys if len(key) > 2 and key[:1] == short]
    return len(keys) <= 8 and short.isalpha() and begun == [long] and long.isalpha()


def _dates(data: Dataset, column: Column) -> Iterator[Doubt]:
    assert isinstance(column.cells, pd.Categorical)
    try:
        days = data.dated(column).days
    except OrderQuestion:
        yield Doubt("date order", (column.name,))
        return
    found = column.categories
    days = days[column.cells.categories.get_indexer(pd.Index(found.values))]
    if (wrong := np.isnan(days)).any():
        yield _doubt("impossible dates", column, np.flatnonzero(wrong).tolist())
    if np.count_nonzero(~wrong) < 5:
        return
    low, high = np.nanquantile(days, [0.25, 0.75])
    reach, now = max(_TEN_YEARS, 5 * (high - low)), datetime.date.today()
    today = calendar.from_parts(*np.array([now.year, now.month, now.day], dtype=np.float64))
    odd = (days < low - reach) | (days > high + reach) | ((days > today + 1) & (high <= today))
    if odd.any():
        yield _doubt("unlikely dates", column, np.flatnonzero(odd).tolist())


def _repeats(data: Dataset) -> Iterator[Doubt]:
    """Where few answers are possible, many people give the same, and that is no fault."""
    columns, every = list(data.variables.values()), np.ones(len(data), dtype=np.bool_)
    named = [c for c in columns if c.meaning.kind == "identifier" or _IDENTIFIER.fullmatch(c.name)]
    identifiers = [c for c in named if len(c.categories) > 0.6 * len(data)]
    copies = are_surplus(alike(columns, every))
    is_varied = len(columns) > 3 and any(
        len(c.categories) > max(20, 0.6 * len(data)) for c in columns
    )
    if copies.any() and (identifiers or is_varied or (len(columns) > 20 and copies.mean() < 0.2)):
        yield Doubt("repeated rows", (), rows=int(copies.sum()))
    for column in identifiers:
        rows = ~copies & ~column.missing
        if (again := are_surplus(alike([column], rows))).any():
            places = np.unique(column.categories.codes[rows][again])[:_MOST_VALUES]
            values = tuple(column.categories.value(int(at)) for at in places)
            yield Doubt("repeated identifiers", (column.name,), values, int(again.sum()))
