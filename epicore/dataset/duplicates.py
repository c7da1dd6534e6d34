"""Rows that are alike in some columns."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.column import Column
from epicore.methods.tables import Mask


def alike(columns: Sequence[Column], rows: Mask) -> NDArray[np.intp]:
    """For each of these rows, a number that it shares with its copies. Missing equals missing."""
    groups = np.zeros(np.count_nonzero(rows), dtype=np.intp)
    for column in columns:
        if groups.max(initial=0) == len(groups) - 1:
            break
        cells = column.cells.codes if isinstance(column.cells, pd.Categorical) else column.cells
        # One day, or one answer, may be written in several ways.
        cells = column.categories.codes if column.is_date or column.respelt else cells
        codes, found = pd.factorize(cells[rows])
        groups = pd.factorize(groups * (len(found) + 1) + codes + 1)[0]
    return groups


def are_surplus(groups: NDArray[np.intp]) -> Mask:
    """Every copy but the first."""
    return pd.Series(groups).duplicated().to_numpy()
