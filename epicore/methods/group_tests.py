"""Tests that a number is distributed alike in several groups. Each value may count many times."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from epicore.methods.tables import ChiSquared, Floats, chi_squared, quietly

Indices = NDArray[np.intp]


class FTest(NamedTuple):
    statistic: float
    df: float
    p: float
    residual_df: float


def _squares(values: Floats, groups: Indices, weights: Floats) -> tuple[float, float, int]:
    """The sums of squares between the groups and within them, and the number of groups."""
    # From one of the values, those that are all alike give exactly 0.
    values = values - values[0]
    sizes = np.bincount(groups, weights)
    means = (np.bincount(groups, weights * values) / sizes)[groups]
    between = weights @ (means - weights @ values / sizes.sum()) ** 2
    return between, weights @ (values - means) ** 2, int(np.count_nonzero(sizes))


@quietly
def equal_means(values: Floats, groups: Indices, weights: Floats) -> FTest:
    """One-way analysis of variance, which for two groups is Student's t test."""
    between, within, count = _squares(values, groups, weights)
    df, residual = np.float64(count - 1), weights.sum() - count
    statistic = between / df / (within / residual) if df and residual else np.nan
    return FTest(statistic, df, float(special.fdtrc(df, residual, statistic)), residual)


@quietly
def kruskal_wallis(values: Floats, groups: Indices, weights: Floats) -> ChiSquared:
    """With the correction for ties."""
    places = np.unique(values, return_inverse=True)[1]
    ties = np.bincount(places, weights)
    between, within, count = _squares((np.cumsum(ties) - ties / 2)[places], groups, weights)
    return chi_squared((weights.sum() - 1) * between / (between + within), count - 1)


def chance_of_larger(values: Floats, groups: Indices, weights: Floats) -> float:
    """That a value of group 0 is above one of group 1, with half of the ties."""
    places = np.unique(values, return_inverse=True)[1]
    first, second = (np.bincount(places, weights * (groups == at)) for at in (0, 1))
    return float(first @ (np.cumsum(second) - second / 2) / first.sum() / second.sum())
