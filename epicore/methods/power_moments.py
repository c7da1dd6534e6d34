"""The mean and deviations of each planned test's statistic. Group 1 is the reference.

The last axis runs over designs. Where there are strata or levels, the first runs over those.
"""

import numpy as np
from scipy import special

from epicore.methods.power import Moments, critical_value
from epicore.methods.tables import Floats


def with_odds_ratio(p: Floats, ratio: Floats) -> Floats:
    return ratio * p / (1 - p + ratio * p)


def two_proportions(p1: Floats, p2: Floats, n1: Floats, n2: Floats, *, corrected: bool) -> Moments:
    pooled, spread = (n1 * p1 + n2 * p2) / (n1 + n2), 1 / n1 + 1 / n2
    variance = p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2
    null_variance = pooled * (1 - pooled) * spread
    return Moments(p2 - p1, np.sqrt(null_variance), np.sqrt(variance), corrected * spread / 2)


def likelihood_ratio(p1: Floats, p2: Floats, n1: Floats, n2: Floats) -> Moments:
    pooled = (n1 * p1 + n2 * p2) / (n1 + n2)
    first, second = (
        special.kl_div(p, pooled) + special.kl_div(1 - p, 1 - pooled) for p in (p1, p2)
    )
    one = np.ones_like(pooled)
    return Moments(np.sqrt(2 * np.maximum(n1 * first + n2 * second, 0)), one, one)


def stratified(p1: Floats, ratio: Floats, n: Floats, share: Floats, *, corrected: bool) -> Moments:
    """Woolson, Bean and Rojas (1986). `share` is the part of each stratum that is in group 2."""
    p2, weight = with_odds_ratio(p1, ratio), n * share * (1 - share)
    pooled = (1 - share) * p1 + share * p2
    terms = p2 - p1, pooled * (1 - pooled), share * p1 * (1 - p1) + (1 - share) * p2 * (1 - p2)
    mean, null_variance, variance = ((weight * term).sum(axis=0) for term in terms)
    return Moments(mean, np.sqrt(null_variance), np.sqrt(variance), corrected / 2)


def trend(p: Floats, n: Floats, scores: Floats, correction: float) -> Moments:
    """Nam (1987), with the probabilities as they are given and not from a fitted line."""
    pooled = (n * p).sum(axis=0) / n.sum(axis=0)
    centred = scores - (n * scores).sum(axis=0) / n.sum(axis=0)
    terms = (p - pooled) * centred, pooled * (1 - pooled) * centred**2, p * (1 - p) * centred**2
    mean, null_variance, variance = ((n * term).sum(axis=0) for term in terms)
    return Moments(mean, np.sqrt(null_variance), np.sqrt(variance), correction)


def pairs(p12: Floats, p21: Floats, n: Floats) -> Moments:
    """Connor (1987)."""
    discordant, mean = p12 + p21, p21 - p12
    return Moments(mean, np.sqrt(discordant / n), np.sqrt((discordant - mean**2) / n))


def rate_difference(r1: Floats, r2: Floats, time1: Floats, time2: Floats) -> Moments:
    deviation = np.sqrt(r1 / time1 + r2 / time2)
    return Moments(r2 - r1, deviation, deviation)


def rate_score(r1: Floats, r2: Floats, time1: Floats, time2: Floats, null: Floats) -> Moments:
    """The null variance is that at the rates which fit best with a ratio of `null`."""
    pooled = (r1 * time1 + r2 * time2) / (time1 + null * time2)
    null_variance = pooled * (null / time2 + null**2 / time1)
    variance = r2 / time2 + null**2 * r1 / time1
    return Moments(r2 - null * r1, np.sqrt(null_variance), np.sqrt(variance))


def rate_ratio(r1: Floats, r2: Floats, time1: Floats, time2: Floats, null: Floats) -> Moments:
    deviation = np.sqrt(1 / (r1 * time1) + 1 / (r2 * time2))
    return Moments(np.log(r2 / r1 / null), deviation, deviation)


def textbook_sizes(
    p1: Floats, p2: Floats, k: Floats, alpha: Floats, power: Floats, *, onesided: bool
) -> dict[str, Floats]:
    """The size of group 2 by Kelsey and by Fleiss, not rounded. Group 1 is `k` times as large."""
    z, z_power, gap = critical_value(alpha, onesided=onesided), special.ndtri(power), abs(p2 - p1)
    pooled = (p2 + k * p1) / (1 + k)
    null_variance, variance = (k + 1) * pooled * (1 - pooled), k * p2 * (1 - p2) + p1 * (1 - p1)
    fleiss = (z * np.sqrt(null_variance) + z_power * np.sqrt(variance)) ** 2 / (k * gap**2)
    return {
        "kelsey": (z + z_power) ** 2 * null_variance / (k * gap**2),
        "fleiss": fleiss,
        "fleiss_cc": fleiss / 4 * (1 + np.sqrt(1 + 2 * (k + 1) / (fleiss * k * gap))) ** 2,
    }
