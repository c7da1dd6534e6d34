"""The mean, spread and percentiles of some numbers, each of which may count several times."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from epicore.methods.tables import Floats, floats, quietly


class Moments(NamedTuple):
    size: float
    mean: float
    sd: float


@quietly
def moments(values: Floats, weights: Floats | None) -> Moments:
    weights = np.ones(len(values)) if weights is None else weights
    size = weights.sum()
    mean = values @ weights / size
    variance = (values - mean) ** 2 @ weights / (size - 1) if size > 1 else np.nan
    return Moments(float(size), float(mean), float(np.sqrt(variance)))


def percentiles(values: Floats, weights: Floats | None, percents: ArrayLike) -> Floats:
    """As Stata defines them: on a step of the distribution, halfway between its two values."""
    if not len(values):
        return floats(percents) * np.nan
    order = np.argsort(values)
    reached = 100 * np.cumsum(np.ones(len(values)) if weights is None else weights[order])
    wanted = floats(percents) * (reached[-1] / 100)
    below, above = (np.searchsorted(reached, wanted, side) for side in ("left", "right"))
    return floats((values[order[below]] + values[order[np.minimum(above, len(order) - 1)]]) / 2)
