"""Student's t for one mean or two, and the interval of a percentile.

They work from summaries or frequencies, which scipy's tests of raw values cannot take.
"""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np
from scipy import special

from epicore.methods.group_tests import FTest
from epicore.methods.summaries import Moments
from epicore.methods.tables import Estimate, Floats, quietly, t_quantile, tail_area


class TTest(NamedTuple):
    value: float
    error: float
    df: float

    def limits(self, level: float) -> Estimate:
        margin = t_quantile(level, self.df) * self.error if self.error > 0 else np.nan
        return Estimate(self.value, self.value - margin, self.value + margin)

    @property
    def statistic(self) -> float:
        return self.value / self.error if self.error > 0 else np.nan

    @property
    def p(self) -> float:
        return float(2 * special.stdtr(self.df, -abs(self.statistic)))


def one_mean(found: Moments, null: float = 0.0) -> TTest:
    return TTest(found.mean - null, found.sd / np.sqrt(found.size), found.size - 1)


@quietly
def two_means(first: Moments, second: Moments, variances: str = "equal") -> TTest:
    """The first less the second. Unequal variances take "satterthwaite"'s or "welch"'s df."""
    sizes, squares = np.array([first.size, second.size]), np.array([first.sd, second.sd]) ** 2
    if variances == "equal":
        df = sizes.sum() - 2
        variance = np.nansum((sizes - 1) * squares) / df * (1 / sizes).sum()
    else:
        parts, shift = squares / sizes, 1 if variances == "welch" else -1
        variance = parts.sum()
        df = variance**2 / (parts**2 / (sizes + shift)).sum() - 1 - shift
    return TTest(first.mean - second.mean, float(np.sqrt(variance)), float(df))


@quietly
def equal_means_welch(groups: list[Moments]) -> FTest:
    """Welch's (1951) analysis of variance, which lets the groups' variances differ."""
    sizes, means, sds = np.array(groups).T
    weights, df = sizes / sds**2, np.float64(len(groups) - 1)
    spread = ((1 - weights / weights.sum()) ** 2 / (sizes - 1)).sum() / (df * (df + 2))
    statistic = (
        weights @ (means - weights @ means / weights.sum()) ** 2 / df / (1 + 2 * (df - 1) * spread)
    )
    return FTest(
        statistic, df, float(special.fdtrc(df, 1 / (3 * spread), statistic)), 1 / (3 * spread)
    )


def percentile_limits(values: Floats, weights: Floats, percent: float, level: float) -> Estimate:
    """As Stata's centile: binomial limits, interpolated between ranks (Mood and Graybill 1963).

    A limit that lies beyond the smallest or the largest value is NaN.
    """
    order = np.argsort(values)
    reached, share = np.cumsum(weights[order]), percent / 100
    size = reached[-1]

    def at_rank(rank: float) -> float:
        ends = values[
            order[np.searchsorted(reached, np.clip([np.floor(rank), np.ceil(rank)], 1, size))]
        ]
        return float(ends[0] + rank % 1 * (ends[1] - ends[0]))

    def rank_below(share: float) -> float:
        def at_most(count: float) -> float:
            return (
                float(special.betainc(size - count, count + 1, 1 - share)) if count < size else 1.0
            )

        if at_most(0) > tail_area(level):
            return np.nan
        count = bisect_right(range(int(size)), tail_area(level), key=at_most) - 1
        return (
            count + 1 + (tail_area(level) - at_most(count)) / (at_most(count + 1) - at_most(count))
        )

    ranks = (size + 1) * share, rank_below(share), size + 1 - rank_below(1 - share)
    return Estimate(*(np.nan if np.isnan(rank) else at_rank(rank) for rank in ranks))


@quietly
def two_means_power(
    difference: Floats,
    sizes: Floats,
    sds: Floats,
    alpha: Floats,
    *,
    onesided: bool,
    is_known: bool,
    are_equal: bool,
) -> Floats:
    """Of the t test, or if the SDs are known of the z test. The first axis has the two groups."""
    parts = sds**2 / sizes
    shift, tail = abs(difference) / np.sqrt(parts.sum(axis=0)), alpha if onesided else alpha / 2
    df = (
        sizes.sum(axis=0) - 2
        if are_equal
        else parts.sum(axis=0) ** 2 / (parts**2 / (sizes - 1)).sum(axis=0)
    )
    if is_known:
        near, far = (special.ndtr(special.ndtri(tail) + sign * shift) for sign in (1, -1))
        return np.asarray(near + far * (not onesided))
    critical = special.stdtrit(df, tail)
    # Far out in a tail the noncentral t gives NaN, where the normal is as good.
    near, far = (
        np.where(
            np.isnan(area := special.nctdtr(df, -sign * shift, critical)),
            special.ndtr(critical + sign * shift),
            area,
        )
        for sign in (1, -1)
    )
    return np.where(
        (sizes.min(axis=0) > 1) & (df >= 1),
        near + far * (not onesided),
        np.where(np.isnan(shift), np.nan, alpha),
    )
