"""Power, sample size and detectable odds ratio of a 1:M matched design, after Dupont (1988).

Every argument is an array with one element for each design. An impossible design gives NaN.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from epicore.methods.binomial import binomial_probability
from epicore.methods.roots import bisect
from epicore.methods.tables import Counts, Floats, Mask, quietly

# The odds ratio is sought on these log ratios first, because power need not rise all the way.
_SEARCH = np.append(0.0, np.geomspace(1e-3, np.log(1e6), 40))


class Moments(NamedTuple):
    """For one matched set: the shift in the mean, and the deviations at the null and at θ."""

    shift: Floats
    null_deviation: Floats
    deviation: Floats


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


@dataclass(frozen=True, eq=False)
class Design:
    p0: Floats
    controls: Floats
    correlation: Floats
    alpha: Floats
    onesided: bool

    def select(self, rows: NDArray[np.intp] | Mask) -> Self:
        parts = (self.p0, self.controls, self.correlation, self.alpha)
        p0, controls, correlation, alpha = (part[rows] for part in parts)
        return type(self)(p0, controls, correlation, alpha, self.onesided)

    @property
    def z(self) -> Floats:
        return np.asarray(-special.ndtri(self.alpha if self.onesided else self.alpha / 2))

    @quietly
    def moments(self, ratio: Floats) -> Moments:
        pairs = pair_probabilities(self.p0, ratio, self.correlation)
        # One term for each design and each number m of exposed subjects in a discordant set.
        sizes = self.controls.astype(np.intp)
        row = np.repeat(np.arange(len(sizes)), sizes)
        m = np.arange(1.0, len(row) + 1) - (np.cumsum(sizes) - sizes)[row]
        size, theta = self.controls[row], ratio[row]
        share = pairs.m1[row] * binomial_probability(m - 1, size, (pairs.a / pairs.m1)[row])
        share += pairs.m0[row] * binomial_probability(m, size, (pairs.c / pairs.m0)[row])
        null, alternative = m / (size + 1), m * theta / (m * theta + size - m + 1)
        terms = (alternative - null, null * (1 - null), alternative * (1 - alternative))
        shift, null_variance, variance = (
            np.bincount(row, share * term, len(sizes)) for term in terms
        )
        size_of_shift = np.where(is_possible(self.p0, ratio, self.correlation), abs(shift), np.nan)
        return Moments(size_of_shift, np.sqrt(null_variance), np.sqrt(variance))

    @quietly
    def _power(self, moments: Moments, cases: Floats) -> Floats:
        """A one-sided test is taken to be on the side of the odds ratio."""
        mean, critical = moments.shift * np.sqrt(cases), self.z * moments.null_deviation
        far = 0.0 if self.onesided else special.ndtr((-mean - critical) / moments.deviation)
        return np.asarray(special.ndtr((mean - critical) / moments.deviation) + far)

    def power(self, ratio: Floats, cases: Floats) -> Floats:
        return self._power(self.moments(ratio), cases)

    @quietly
    def cases(self, ratio: Floats, power: Floats) -> Floats:
        """Not rounded. NaN also where the formula gives this power with no cases at all."""
        moments = self.moments(ratio)
        one_tail = (
            special.ndtri(power) * moments.deviation + self.z * moments.null_deviation
        ) / moments.shift
        root = bisect(lambda root: self._power(moments, root**2) - power, 0.0, abs(one_tail))
        return np.where(
            (self._power(moments, np.zeros(1)) < power) & np.isfinite(one_tail), root**2, np.nan
        )

    @quietly
    def detectable_ratio(
        self, cases: Floats, power: Floats, *, upper: bool
    ) -> tuple[Floats, Floats]:
        """The ratio nearest 1 that has the power, and the highest power seen in the search."""
        sign = 1 if upper else -1

        def power_at(distance: Floats) -> Floats:
            return self.power(np.exp(sign * distance), cases)

        powers = np.array([power_at(np.full(len(cases), step)) for step in _SEARCH])
        possible = ~np.isnan(powers)
        # Where the possible odds ratios end, the last of them may be the one that has the power.
        last = len(_SEARCH) - 1 - np.argmax(possible[::-1], axis=0)
        steps = np.repeat(_SEARCH[:, None], len(cases), axis=1)
        if (ending := np.flatnonzero(last < len(_SEARCH) - 1)).size:
            part, before = self.select(ending), last[ending]
            edge = bisect(
                lambda x: 0.5 - is_possible(part.p0, np.exp(sign * x), part.correlation),
                _SEARCH[before],
                _SEARCH[before + 1],
            ) * (1 - 1e-12)
            steps[before + 1, ending] = edge
            powers[before + 1, ending] = part.power(np.exp(sign * edge), cases[ending])
        first, every = np.argmax(powers >= power, axis=0), np.arange(len(cases))
        distance = bisect(
            lambda x: power_at(x) - power, steps[first - 1, every], steps[first, every]
        )
        found = (first > 0) & (abs(power_at(distance) - power) < 1e-7)
        return np.where(found, np.exp(sign * distance), np.nan), np.fmax.reduce(powers, axis=0)


@quietly
def from_pilot(t: Counts) -> tuple[float, float, float]:
    """p0, the odds ratio and the correlation of exposure in a table of pairs."""
    correlation = (t.a * t.d - t.b * t.c) / np.sqrt(t.m1 * t.m0 * t.n1 * t.n0)
    return (t.n1 / t.total).item(), (t.b / t.c).item(), correlation.item()
