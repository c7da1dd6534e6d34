"""The test statistic of a 1:M matched design, after Dupont (1988).

Every argument is an array with one element for each design. An impossible design gives NaN.
"""

import numpy as np
import scipy

from epicore.methods.power import Moments
from epicore.methods.roots import bisect
from epicore.methods.tables import Counts, Floats, Mask, quietly


@quietly
def case_exposure(p0: Floats, ratio: Floats, correlation: Floats) -> Floats:
    """The probability p1 at which discordant pairs stand in the given ratio."""
    k = correlation * (ratio - 1)
    root = np.sqrt(k**2 + 4 * ratio)
    odds = p0 / (1 - p0) * np.where(k > 0, 2 * ratio / (root + k), (root - k) / 2) ** 2
    return np.asarray(odds / (1 + odds))


@quietly
def pair_probabilities(p0: Floats, ratio: Floats, correlation: Floats) -> Counts:
    """Both exposed, the case alone, the control alone, and neither."""
    p1 = case_exposure(p0, ratio, correlation)
    q1, q0 = 1 - p1, 1 - p0
    shared = correlation * np.sqrt(p1 * q1 * p0 * q0)
    return Counts(p1 * p0 + shared, p1 * q0 - shared, q1 * p0 - shared, q1 * q0 + shared)


def is_possible(p0: Floats, ratio: Floats, correlation: Floats) -> Mask:
    pairs = pair_probabilities(p0, ratio, correlation)
    return np.asarray((np.minimum(pairs.a, pairs.d) > -1e-15) & (correlation < 1))


def lowest_correlation(p0: Floats, ratio: Floats) -> Floats:
    return bisect(lambda correlation: is_possible(p0, ratio, correlation) - 0.5, -1.0, 0.0)


@quietly
def set_moments(p0: Floats, ratio: Floats, correlation: Floats, controls: Floats) -> Moments:
    """For one matched set. The mean grows with the square root of the number of sets."""
    pairs = pair_probabilities(p0, ratio, correlation)
    # One term for each design and each number m of exposed subjects in a discordant set.
    sizes = controls.astype(np.intp)
    row = np.repeat(np.arange(len(sizes)), sizes)
    m = np.arange(1.0, len(row) + 1) - (np.cumsum(sizes) - sizes)[row]
    size, theta = controls[row], ratio[row]
    # Rounding can take a probability just past its bounds.
    if_exposed, if_not = np.clip([pairs.a / pairs.m1, pairs.c / pairs.m0], 0, 1)[:, row]
    share = pairs.m1[row] * scipy.stats.binom.pmf(m - 1, size, if_exposed)
    share += pairs.m0[row] * scipy.stats.binom.pmf(m, size, if_not)
    null, alternative = m / (size + 1), m * theta / (m * theta + size - m + 1)
    terms = (alternative - null, null * (1 - null), alternative * (1 - alternative))
    shift, null_variance, variance = (np.bincount(row, share * term, len(sizes)) for term in terms)
    mean = np.where(is_possible(p0, ratio, correlation), shift, np.nan)
    return Moments(mean, np.sqrt(null_variance), np.sqrt(variance))


@quietly
def from_pilot(t: Counts) -> tuple[float, float, float]:
    """p0, the odds ratio and the correlation of exposure in a table of pairs."""
    correlation = (t.a * t.d - t.b * t.c) / np.sqrt(t.m1 * t.m0 * t.n1 * t.n0)
    return (t.n1 / t.total).item(), (t.b / t.c).item(), correlation.item()
