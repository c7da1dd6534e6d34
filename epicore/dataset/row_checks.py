"""Doubts about whole rows: duplicates, and identifiers that come again."""

import math
import re
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from epicore.dataset.categories import tally
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.doubts import Doubt, Twins
from epicore.dataset.duplicates import alike, are_surplus
from epicore.dataset.follow_up import is_split, source_rows
from epicore.methods.tables import Mask

# Comparing rows needs every column, so a larger file is searched only on request.
UNASKED_CELLS = 5_000_000
_IDENTIFIER = re.compile(
    r"(?i)((case|record|patient|person|subject|participant|study|response|unique)[ _.]?)?"
    r"(id|key|identifier)|(case|record|patient|study)[ _.]?(no|nr|number)"
)
# A column tells people apart if it has this many values for each row.
_DISTINCT = 0.6
# Duplicates are suspect if chance would give less than this share of them.
_BY_CHANCE = 0.05
_MOST_VALUES = 20
_found: WeakKeyDictionary[Dataset, Twins] = WeakKeyDictionary()


def is_identifier(data: Dataset, name: str) -> bool:
    return name in data.review.identifiers or bool(_IDENTIFIER.fullmatch(name))


def with_twins(data: Dataset) -> Dataset:
    """The data with their duplicates on record, unless they are too large to search unasked."""
    if data.review.twins is not None:
        return data
    twins = _twins(data, at_any_size=False)
    return data if twins is None else replace(data, review=replace(data.review, twins=twins))


def _is_large(data: Dataset) -> bool:
    return len(data) * len(data.columns) > UNASKED_CELLS


def _twins(data: Dataset, *, at_any_size: bool) -> Twins | None:
    if data.review.twins is not None:
        return data.review.twins
    if _is_large(data) and not at_any_size:
        return None
    if data not in _found:
        _found[data] = _search(data)
    return _found[data]


def _search(data: Dataset) -> Twins:
    columns, rows = list(data.variables.values()), _first_pieces(data)
    if any(column.typed for column in columns):
        return Twins()
    groups = alike(columns, rows)
    sizes = np.bincount(groups)
    if len(sizes) == len(groups):
        return Twins()
    has_twin, surplus = sizes[groups] > 1, len(groups) - len(sizes)
    # Where few answers are possible, many people give the same, and that is no fault.
    is_varied = len(columns) > 3 and any(
        len(column.categories) > max(20, _DISTINCT * len(groups)) for column in columns
    )
    is_wide = len(columns) > 20 and surplus < 0.2 * len(groups)
    by_chance = math.comb(len(groups), 2) * math.prod(map(_chance_of_agreeing, columns))
    are_suspect = (is_varied or is_wide) and by_chance < _BY_CHANCE * surplus
    are_suspect |= any(_tells_apart(data, column, len(sizes)) for column in columns)
    return Twins(source_rows(data)[rows][has_twin], groups[has_twin], are_suspect)


def _chance_of_agreeing(column: Column) -> float:
    """That two rows taken at random hold the same value, or both lack one."""
    found = column.categories
    counts = np.append(tally(found.codes, len(found)), np.count_nonzero(column.missing))
    return float(np.sum((counts / counts.sum()) ** 2))


def _tells_apart(data: Dataset, column: Column, people: int) -> bool:
    return is_identifier(data, column.name) and len(column.categories) > _DISTINCT * people


def _first_pieces(data: Dataset) -> Mask:
    """Split follow-up has several rows for each row of the source."""
    return ~are_surplus(source_rows(data)) if is_split(data) else np.ones(len(data), np.bool_)


def row_doubts(data: Dataset, *, at_any_size: bool = False) -> list[Doubt]:
    """Those that are open. Once the duplicates are on record, only identifiers are looked at."""
    if (twins := _twins(data, at_any_size=at_any_size)) is None:
        return []
    names = [name for name in data.columns if is_identifier(data, name)]
    if not (len(twins.rows) or names):
        return []
    numbers, rows = source_rows(data), _first_pieces(data)
    places = np.where(rows, pd.Index(twins.rows).get_indexer(pd.Index(numbers)), -1)
    surplus = np.zeros(len(data), dtype=np.bool_)
    surplus[places >= 0] = are_surplus(twins.groups[places[places >= 0]])
    rows &= ~surplus
    columns = [data.variables[name] for name in names]
    identifiers = [c for c in columns if not c.typed and _tells_apart(data, c, int(rows.sum()))]
    found = []
    if surplus.any() and (twins.are_suspect or identifiers):
        found.append(Doubt("repeated rows", (), (), int(surplus.sum()), numbers[surplus]))
    for column in identifiers:
        known = rows & ~column.missing
        if (again := are_surplus(alike([column], known))).any():
            codes = np.unique(column.categories.codes[known][again])[:_MOST_VALUES]
            values = tuple(column.categories.value(int(at)) for at in codes)
            where = numbers[known][again]
            found.append(Doubt("repeated identifiers", (column.name,), values, len(where), where))
    accepted = data.review.accepted
    return [doubt for doubt in found if ("".join(doubt.columns), None) not in accepted]
