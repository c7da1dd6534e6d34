"""How often each interval for an odds ratio holds the true one, over every possible sample."""

from typing import NamedTuple

import numpy as np
import scipy

from epicore.messages import Message, msg
from epicore.methods import wald
from epicore.methods.association import pearson_statistics
from epicore.methods.cornfield import excess_and_variance
from epicore.methods.derived_limits import limits_from_test
from epicore.methods.tables import Counts, Floats, Mask, normal_quantile, quietly, tail_area

_NEGLIGIBLE = 1e-14


class Coverage(NamedTuple):
    # By the name of the interval.
    shares: dict[Message, float]
    # The probabilities of a sample with a zero cell, and of one with all or none exposed.
    zero_cell: float
    dropped: float
    samples: int


def _binomial(n: float, p: float) -> tuple[Floats, Floats]:
    x = np.arange(n + 1.0)
    probability = scipy.stats.binom.pmf(x, n, p)
    # One exposed or unexposed subject is always kept: without either, a sample is dropped.
    kept = np.convolve(probability > _NEGLIGIBLE, [1, 1, 1])[1:-1] > 0
    return x[kept], probability[kept]


def _conditional_below(joint: Floats) -> tuple[Floats, Floats]:
    """Given its total of exposed, each sample's probability, and that of fewer exposed cases."""
    rows, columns = np.indices(joint.shape)
    diagonals = np.zeros((len(joint), sum(joint.shape) - 1))
    diagonals[rows, rows + columns] = joint
    diagonals /= diagonals.sum(axis=0)
    equal = diagonals[rows, rows + columns].ravel()
    return equal, np.cumsum(diagonals, axis=0)[rows, rows + columns].ravel() - equal


@quietly
def coverage(p1: float, p2: float, n1: float, n2: float, level: float) -> Coverage:
    """An interval holds the true ratio when the test that it inverts does not reject that ratio."""
    (x1, of_cases), (x2, of_controls) = _binomial(n1, p1), _binomial(n2, p2)
    joint = np.outer(of_cases, of_controls)
    a, c = (grid.ravel() for grid in np.meshgrid(x1, x2, indexing="ij"))
    t = Counts(a, n1 - a, c, n2 - c)
    true, z, tail = p1 / (1 - p1) * (1 - p2) / p2, normal_quantile(level), tail_area(level)
    equal, below = _conditional_below(joint)
    excess, variance = excess_and_variance(t, true)
    sample, statistic = wald.odds_ratio(t), pearson_statistics(t)
    is_zero = ~sample.weighable

    def holds(lower: Floats, upper: Floats) -> Mask:
        return (lower <= true * (1 + 1e-12)) & (upper >= true * (1 - 1e-12))

    based = holds(*limits_from_test(sample, statistic, level)[1:])
    based = np.where(statistic == 0, holds(sample.value, sample.value), based)
    covered = {
        msg("Exact"): (below + equal >= tail) & (1 - below >= tail),
        msg("Mid-p"): abs(below + equal / 2 - 0.5) <= 0.5 - tail,
        msg("Cornfield"): abs(excess) <= z * np.sqrt(variance),
        msg("Cornfield, corrected"): abs(excess) - 0.5 <= z * np.sqrt(variance),
        msg("Woolf"): is_zero | holds(*sample.limits(level)[1:]),
        msg("Test-based"): np.where(is_zero, statistic <= z**2, based),
    }
    weights = joint.ravel() * t.informative
    kept = weights.sum()
    shares = {name: float(weights @ inside / kept) for name, inside in covered.items()}
    return Coverage(shares, float(weights @ is_zero / kept), max(float(1 - kept), 0.0), joint.size)
