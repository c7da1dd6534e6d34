"""Whether one model's columns can all be made from another's, without keeping the data."""

import numpy as np

from epicore.methods.regression.matrix import Indices, Matrix
from epicore.methods.tables import Floats

_MOST_ROWS = 10_000
# More than any model has columns.
_LINES = 1009
# Wide enough for a column that was worked out from others in single precision.
_SPANNED = 1e-5


def rows_to_sketch(length: int) -> Indices:
    return np.arange(0, length, length // _MOST_ROWS + 1)


def sketch(x: Matrix) -> Floats:
    """Fixed mixtures of the rows. What holds between the columns holds between their sketches."""
    weights = np.random.default_rng(0).uniform(1, 2, x.length)
    rows = x.standardized()[0].whole * weights[:, None]
    lines = np.zeros((min(_LINES, x.length), x.width))
    for start in range(0, x.length, _LINES):
        part = rows[start : start + _LINES]
        lines[: len(part)] += part
    return lines


def spans(larger: Floats, smaller: Floats) -> bool:
    """For the sketches of two matrices on the same rows, each with an intercept."""
    rest = smaller - larger @ np.linalg.lstsq(larger, smaller)[0]
    return bool((np.linalg.norm(rest, axis=0) <= _SPANNED * np.linalg.norm(smaller, axis=0)).all())
