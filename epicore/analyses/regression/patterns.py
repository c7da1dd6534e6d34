"""The rows of a model that have the same values, and can be added up before it is fitted."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.methods.regression.matrix import Indices

_FIRST_LOOK = 50_000


def patterns(variables: Sequence[NDArray[Any]], length: int) -> tuple[Indices, Indices] | None:
    """A row for each distinct pattern of values, and each row's place among those.

    None if so many rows differ that adding up equal ones would save nothing.
    """
    if not variables:
        return np.zeros(1, dtype=np.intp), np.zeros(length, dtype=np.intp)
    if length > 2 * _FIRST_LOOK:
        places, count = _places([values[:: length // _FIRST_LOOK] for values in variables])
        if count > 0.99 * len(places):
            return None
    places, count = _places(variables)
    rows = np.empty(count, dtype=np.intp)
    rows[places] = np.arange(length)
    return rows, places


def _places(variables: Sequence[NDArray[Any]]) -> tuple[Indices, int]:
    places, count = _numbered(variables[0])
    for values in variables[1:]:
        if count * len(values) >= 2**62:
            places, count = _numbered(places)
        codes, width = _numbered(values)
        places, count = places * width + codes, count * width
    return _numbered(places) if len(variables) > 1 else (places, count)


def _numbered(values: NDArray[Any]) -> tuple[Indices, int]:
    """Each value's place among the distinct ones, and how many those are."""
    # A table made for a million values would not stay in the processor's cache.
    places, distinct = pd.factorize(values, size_hint=1024)
    return places, len(distinct)
