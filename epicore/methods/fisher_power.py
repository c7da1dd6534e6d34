"""The power of Fisher's exact test, summed over every table that is not negligibly rare."""

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import special

from epicore.methods.tables import floats

Whole = NDArray[np.intp]


def fisher_power(p1: float, p2: float, n1: int, n2: int, lower: float, upper: float) -> float:
    """The chance that the count of group 2 lies in a tail no larger than `lower` or `upper`."""
    x1, x2 = _likely(n1, p1), _likely(n2, p2)
    totals = np.arange(x1[0] + x2[0], x1[-1] + x2[-1] + 1)
    least, most = _accepted(totals, n1, n2, lower, upper)
    at = x1[:, None] + x2 - totals[0]
    rejected = (x2 < least[at]) | (x2 > most[at])
    first = scipy.stats.binom.pmf(floats(x1), n1, p1)
    return min(float(first @ rejected @ scipy.stats.binom.pmf(floats(x2), n2, p2)), 1.0)


def _likely(n: int, p: float) -> Whole:
    reach = 8 * np.sqrt(n * p * (1 - p)) + 12
    return np.arange(max(int(n * p - reach), 0), min(int(n * p + reach), n) + 1)


def _accepted(totals: Whole, n1: int, n2: int, lower: float, upper: float) -> tuple[Whole, Whole]:
    """For each total of cases, the least and the most in group 2 that the test lets pass."""
    n, total = n1 + n2, totals[:, None]
    deviation = np.sqrt(floats(totals) * (n - totals) * n1 * n2 / float(n) ** 3).max()
    reach = int((7 - special.ndtri(min(max(lower, upper), 0.5))) * deviation) + 12
    x2 = total * n2 // n + np.arange(-reach, reach + 1)
    log_factorial = special.gammaln(np.arange(n + 1.0) + 1)
    cells = (x2, n2 - x2, total - x2, n1 - total + x2)
    weight = -sum(np.where(c < 0, np.inf, log_factorial[np.clip(c, 0, n)]) for c in cells)
    chance = special.softmax(weight, axis=1)
    # A tail that equals the level, such as 1/20, must not be lost to rounding.
    below = (chance.cumsum(axis=1) <= lower * (1 + 1e-9)).sum(axis=1)
    above = (chance[:, ::-1].cumsum(axis=1) <= upper * (1 + 1e-9)).sum(axis=1)
    return (x2[:, 0] + below) * bool(lower), x2[:, -1] - above if upper else totals
