"""Large-sample tests that exposure and outcome are unrelated."""

import numpy as np

from epicore.methods.tables import ChiSquared, Counts, Floats, Rates, chi_squared, quietly


@quietly
def pearson_statistics(t: Counts) -> Floats:
    return (t.a * t.d - t.b * t.c) ** 2 * t.total / (t.m1 * t.m0 * t.n1 * t.n0)


def pearson(t: Counts) -> ChiSquared:
    """Pearson's test of one table, with no continuity correction."""
    return chi_squared(pearson_statistics(t).item())


@quietly
def null_score(t: Counts | Rates) -> tuple[Floats, Floats]:
    """Each stratum's exposed cases less those expected, and the variance of that difference."""
    if isinstance(t, Rates):
        exposed, unexposed = t.n1 / t.total, t.n0 / t.total
        excess, variance = t.a * unexposed - t.b * exposed, t.m1 * exposed * unexposed
    else:
        excess = (t.a * t.d - t.b * t.c) / t.total
        variance = t.m1 * t.m0 * t.n1 * t.n0 / (t.total**2 * (t.total - 1))
    return np.where(t.informative, excess, 0.0), np.where(t.informative, variance, 0.0)


@quietly
def mantel_haenszel_test(t: Counts | Rates, *, corrected: bool = False) -> ChiSquared:
    excess, variance = null_score(t)
    distance = np.maximum(abs(excess.sum()) - (0.5 if corrected else 0.0), 0.0)
    return chi_squared(distance**2 / variance.sum())
