"""Matched pairs: `a` both exposed, `b` the case alone, `c` the control alone, `d` neither."""

import numpy as np

from epicore.methods.tables import ChiSquared, Counts, Estimate, Rates, chi_squared, quietly
from epicore.methods.wald import difference, ratio


def discordant(t: Counts) -> Rates:
    """The discordant pairs, whose split is binomial like that of cases in equal person-time."""
    return Rates.of(t.b, t.c, 1, 1)


@quietly
def mcnemar(t: Counts) -> ChiSquared:
    return chi_squared(((t.b - t.c) ** 2 / (t.b + t.c)).item())


@quietly
def proportion_difference(t: Counts, level: float) -> Estimate:
    """With Fleiss's continuity correction of one pair."""
    variance = ((t.a + t.d) * (t.b + t.c) + 4 * t.b * t.c) / t.total**3
    value, lower, upper = difference((t.b - t.c) / t.total, variance).limits(level).only()
    correction = np.divide(1, t.total).item()
    return Estimate(value, lower - correction, upper + correction)


@quietly
def proportion_ratio(t: Counts, level: float) -> Estimate:
    return ratio(t.m1 / t.n1, (t.b + t.c) / (t.m1 * t.n1)).limits(level).only()


@quietly
def relative_difference(t: Counts, level: float) -> Estimate:
    b, c, d = t.b, t.c, t.d
    variance = ((b + c + d) * (b * c + b * d + c * d) - b * c * d) / (b + d) ** 4
    return difference((b - c) / (b + d), variance).limits(level).only()


@quietly
def proportions_exposed(t: Counts) -> tuple[float, float]:
    """Among the cases, and among the controls."""
    return (t.m1 / t.total).item(), (t.n1 / t.total).item()
