"""The power of a test of two counts, summed over every outcome that is not negligibly rare.

Every argument is an array with one element for each design. `tail` is the level of the test on
either side.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import special

from epicore.methods.tables import Floats, Mask, quietly

Rows = NDArray[np.intp]


class Tails(NamedTuple):
    """The chances that a test finds the second count too low, and too high."""

    lower: Floats
    upper: Floats

    def power(self, rises: Mask, *, onesided: bool) -> Floats:
        """A one-sided test looks on the side of the effect, which is the upper where it `rises`."""
        return np.where(rises, self.upper, self.lower) if onesided else self.lower + self.upper

    def turned(self, where: Mask) -> "Tails":
        return Tails(*np.where(where, self[::-1], self))


@quietly
def mid_p_tails(mean1: Floats, mean2: Floats, null_share: Floats, tail: Floats) -> Tails:
    """Two Poisson counts, by the mid-p test that the second has `null_share` of their total."""
    swapped = mean1 > mean2
    mean1, mean2 = np.minimum(mean1, mean2), np.maximum(mean1, mean2)
    share = np.where(swapped, 1 - null_share, null_share)
    row, x = _listed(*_likely(mean1))
    chance = np.exp(special.xlogy(x, mean1[row]) - mean1[row] - special.gammaln(x + 1))
    return _tails(
        row,
        chance,
        lambda y: mid_p_deviate(x, y, share[row]),
        tail,
        _likely(mean2[row]),
        lambda y: special.pdtr(y, mean2[row]),
    ).turned(swapped)


def mid_p_deviate(x: Floats, y: Floats, share: Floats) -> Floats:
    """The lower mid-p of `y` as a normal deviate, if `y` should be `share` of the total."""
    lower = _at_most(y, x + y, share) - scipy.stats.binom.pmf(y, x + y, share) / 2
    return np.asarray(special.ndtri(np.clip(lower, 0, 1)))


@quietly
def pearson_tails(p1: Floats, p2: Floats, n1: Floats, n2: Floats, tail: Floats) -> Tails:
    """Two binomial counts, by Pearson's test with no continuity correction."""
    swapped = n1 * p1 * (1 - p1) > n2 * p2 * (1 - p2)
    (p1, p2), (n1, n2) = (np.where(swapped, pair[::-1], pair) for pair in ((p1, p2), (n1, n2)))
    row, x = _listed(*_likely_of(n1, p1))
    p1, p2, n1, n2 = p1[row], p2[row], n1[row], n2[row]

    def deviate(y: Floats) -> Floats:
        pooled = (x + y) / (n1 + n2)
        return np.asarray((y / n2 - x / n1) / np.sqrt(pooled * (1 - pooled) * (1 / n1 + 1 / n2)))

    chance, window = scipy.stats.binom.pmf(x, n1, p1), _likely_of(n2, p2)
    return _tails(row, chance, deviate, tail, window, lambda y: _at_most(y, n2, p2)).turned(swapped)


@quietly
def mcnemar_tails(p12: Floats, p21: Floats, pairs: Floats, tail: Floats) -> Tails:
    """The two kinds of discordant pair, by McNemar's test with no continuity correction."""
    swapped = p12 > p21
    p12, p21 = np.minimum(p12, p21), np.maximum(p12, p21)
    row, x = _listed(*_likely_of(pairs, p12))
    chance = scipy.stats.binom.pmf(x, pairs[row], p12[row])
    rest, p = pairs[row] - x, (p21 / (1 - p12))[row]
    return _tails(
        row,
        chance,
        lambda y: (y - x) / np.sqrt(x + y),
        tail,
        _likely_of(rest, p),
        lambda y: _at_most(y, rest, p),
    ).turned(swapped)


def _likely(mean: Floats) -> tuple[Floats, Floats]:
    reach = 6 * np.sqrt(mean) + 6
    return np.maximum(np.floor(mean - reach), 0), np.ceil(mean + reach)


def _likely_of(size: Floats, p: Floats) -> tuple[Floats, Floats]:
    reach = 6 * np.sqrt(size * p * (1 - p)) + 6
    return np.maximum(np.floor(size * p - reach), 0), np.minimum(np.ceil(size * p + reach), size)


def _at_most(count: Floats, size: Floats, p: Floats) -> Floats:
    return np.where(count < size, special.betainc(size - count, count + 1, 1 - p), 1.0)


def _listed(least: Floats, most: Floats) -> tuple[Rows, Floats]:
    """Every count of every design, with the design that it belongs to."""
    lengths = (most - least + 1).astype(np.intp)
    row = np.repeat(np.arange(len(lengths)), lengths)
    return row, least[row] + np.arange(len(row)) - (np.cumsum(lengths) - lengths)[row]


def _tails(
    row: Rows,
    chance: Floats,
    deviate: Callable[[Floats], Floats],
    tail: Floats,
    window: tuple[Floats, Floats],
    at_most: Callable[[Floats], Floats],
) -> Tails:
    """Only the first count is listed. The normal deviate rises with the second, whose
    critical values are found by bisection, and a large group costs no more than a small one."""

    def chance_before(is_past: Callable[[Floats], Mask]) -> Floats:
        below, above = window[0] - 1, window[1] + 1
        for _ in range(int(np.log2((above - below).max())) + 1):
            middle = np.floor((below + above) / 2)
            past = is_past(np.nan_to_num(deviate(middle))) & (middle > below)
            below, above = np.where(past, below, middle), np.where(past, middle, above)
        return np.where(below < 0, 0.0, at_most(below))

    z = -special.ndtri(tail)[row]
    lower, upper = chance_before(lambda d: d >= -z), 1 - chance_before(lambda d: d > z)
    return Tails(*(np.bincount(row, chance * each).astype(float) for each in (lower, upper)))
