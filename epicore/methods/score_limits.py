"""Score tests of a given rate ratio or risk ratio, and Miettinen–Nurminen (1985) limits."""

import numpy as np

from epicore.methods import restricted, wald
from epicore.methods.association import mantel_haenszel_test
from epicore.methods.roots import log_root, root_between
from epicore.methods.tables import (
    ChiSquared,
    Counts,
    Estimate,
    Rates,
    chi_squared,
    normal_quantile,
    quietly,
)


@quietly
def rate_ratio_test(t: Rates, ratio: float, *, corrected: bool = False) -> ChiSquared:
    return mantel_haenszel_test(Rates(t.a, t.b, t.n1 * ratio, t.n0), corrected=corrected)


@quietly
def _ratio_deviate(t: Counts, ratio: float) -> float:
    """With the factor T/(T − 1), so that at a ratio of 1 this is the Mantel–Haenszel chi."""
    p1, p0, _ = restricted.at_risk_ratio(t, ratio)
    variance = p1 * (1 - p1) / t.n1 + ratio**2 * p0 * (1 - p0) / t.n0
    weight = np.where(variance > 0, ratio * p0 / variance, 0.0)
    score = (weight * (t.a / t.n1 - ratio * t.b / t.n0)).sum()
    return float(score / np.sqrt((weight**2 * variance * t.total / (t.total - 1)).sum()))


def risk_ratio_test(t: Counts, ratio: float) -> ChiSquared:
    return chi_squared(_ratio_deviate(t.select((t.n1 > 0) & (t.n0 > 0)), ratio) ** 2)


@quietly
def risk_ratio_limits(t: Counts, level: float) -> Estimate:
    """For one table."""
    value, z = wald.risk_ratio(t).value.item(), normal_quantile(level)
    if np.isnan(value):
        return Estimate(value)

    def lower(table: Counts) -> np.float64:
        if not table.a.any():
            return np.float64(0)
        root = log_root(lambda x: z - np.nan_to_num(_ratio_deviate(table, float(np.exp(x)))))
        return np.float64(np.exp(root))

    return Estimate(value, float(lower(t)), float(1 / lower(Counts(t.b, t.a, t.d, t.c))))


@quietly
def risk_difference_limits(t: Counts, level: float) -> Estimate:
    """For one table."""
    value, z = wald.risk_difference(t).value.item(), normal_quantile(level)
    if np.isnan(value):
        return Estimate(value)

    def lower(table: Counts, observed: float) -> float:
        def distance(difference: float) -> float:
            p1, p0, _ = restricted.at_risk_difference(table, difference)
            variance = (
                (p1 * (1 - p1) / table.n1 + p0 * (1 - p0) / table.n0) * t.total / (t.total - 1)
            )
            gap = observed - difference
            return z - min(gap / np.sqrt(variance.item()), 1e9) if gap else z

        return root_between(distance, -1.0, observed) if observed > -1 else -1.0

    return Estimate(value, lower(t, value), -lower(Counts(t.b, t.a, t.d, t.c), -value))


def bounded_risk_ratio(t: Counts, found: Estimate, level: float) -> Estimate:
    """A ratio of 0 or infinity has no Wald interval, and takes the score interval."""
    return risk_ratio_limits(t, level) if found.value in (0, np.inf) else found
