"""Limits for one proportion, and for one mean."""

import numpy as np
from scipy import special

from epicore.methods.tables import Estimates, Floats, normal_quantile, quietly, tail_area


@quietly
def proportion_error(count: Floats, size: Floats) -> Floats:
    return np.asarray(np.sqrt(count * (size - count) / size**3))


@quietly
def exact_proportion(count: Floats, size: Floats, level: float) -> Estimates:
    """Clopper and Pearson's limits. At either end, the other limit keeps its usual tail."""
    tail, rest = tail_area(level), size - count
    lower = np.where(count > 0, special.betaincinv(count, rest + 1, tail), 0.0)
    upper = np.where(rest > 0, special.betainccinv(count + 1, rest, tail), 1.0)
    return Estimates(*(np.where(size > 0, part, np.nan) for part in (count / size, lower, upper)))


@quietly
def wilson_proportion(count: Floats, size: Floats, level: float) -> Estimates:
    z = normal_quantile(level)
    margin = z * np.sqrt(count * (size - count) / size + z**2 / 4)
    lower, upper = ((count + z**2 / 2 + side * margin) / (size + z**2) for side in (-1, 1))
    return Estimates(
        count / size, np.where(count > 0, lower, 0.0), np.where(count < size, upper, 1.0)
    )


@quietly
def mean_limits(mean: Floats, error: Floats, size: Floats, level: float) -> Estimates:
    """From Student's t distribution."""
    margin = -special.stdtrit(size - 1, tail_area(level)) * error
    return Estimates(mean, mean - margin, mean + margin)
