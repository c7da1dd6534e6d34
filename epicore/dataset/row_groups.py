"""The order of rows, and the groups that a by prefix makes of them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.methods.tables import Floats, floats

Rows = NDArray[np.intp]
SUMMARIES = ("total", "sum", "mean", "median", "min", "max", "count")


def sort_order(columns: Sequence[Column], descending: Sequence[bool] = ()) -> Rows:
    """By each column's own order of levels, with missing values last and ties as they were."""
    keys = []
    for at, column in enumerate(columns):
        codes = column.categories.codes.astype(np.intp)
        ranks = -codes if descending and descending[at] else codes
        keys.append(np.where(codes < 0, len(column.categories), ranks))
    return np.lexsort(keys[::-1])


def group_codes(data: Dataset, names: Sequence[str]) -> Rows:
    """Each row's group, in the order of the levels. Missing values form a group, as in Stata."""
    codes = np.zeros(len(data), dtype=np.intp)
    for column in map(data.variable, names):
        found = column.without_unsure().categories
        codes = pd.factorize(
            codes * (len(found) + 1) + found.codes % np.intp(len(found) + 1), sort=True
        )[0]
    return codes


def positions(data: Dataset) -> tuple[Rows, Rows]:
    """Each row's place in its group, from 1, and the size of that group. Groups are sorted."""
    codes = group_codes(data, data.grouped_by)
    sizes = np.bincount(codes)
    return np.arange(len(data)) - (np.cumsum(sizes) - sizes)[codes] + 1, sizes[codes]


def summarized(summary: str, values: Floats, groups: Rows, weights: Floats | None = None) -> Floats:
    """One of `SUMMARIES` for each group. As in Stata, missing values are passed over."""
    size, is_known = int(groups.max(initial=0)) + 1, ~np.isnan(values)
    values, groups = values[is_known], groups[is_known]
    weights = np.ones(len(values)) if weights is None else weights[is_known]
    counts, totals = (
        floats(np.bincount(groups, each, size)) for each in (weights, weights * values)
    )
    if summary in ("total", "sum", "count"):
        return counts if summary == "count" else totals
    found = np.full(size, np.nan)
    if summary == "mean":
        return floats(np.divide(totals, counts, out=found, where=counts > 0))
    if summary == "median":
        order = np.lexsort((values, groups))
        ends, middles = np.cumsum(weights[order]), (np.cumsum(counts) - counts / 2)[counts > 0]
        low, high = (
            values[order][np.searchsorted(ends, middles, side)] for side in ("left", "right")
        )
        found[counts > 0] = (low + high) / 2
        return found
    (np.fmin if summary == "min" else np.fmax).at(found, groups[weights > 0], values[weights > 0])
    return found
