"""Mantel–Haenszel common ratios and differences. Strata with zero cells count like any other."""

from typing import NamedTuple

import numpy as np

from epicore.methods.tables import Counts, Floats, Rates, quietly
from epicore.methods.wald import Effect, difference, ratio


class Combined(NamedTuple):
    """A common estimate, and each stratum's weight in it."""

    effect: Effect
    weights: Floats


def _per_total(t: Counts | Rates) -> Floats:
    """One over each stratum's total, or 0 for a stratum with nothing in it."""
    return np.where(t.total > 0, 1 / t.total, 0.0)


@quietly
def rate_ratio(t: Rates) -> Combined:
    """With the variance of Greenland and Robins (1985)."""
    share = _per_total(t)
    above, below = (t.a * (t.n0 * share)).sum(), t.b * (t.n1 * share)
    variance = (t.m1 * (t.n1 * share) * (t.n0 * share)).sum() / (above * below.sum())
    return Combined(ratio(above / below.sum(), variance), below)


@quietly
def risk_ratio(t: Counts) -> Combined:
    """With the variance of Greenland and Robins (1985), in a form with no subtraction."""
    share = _per_total(t)
    above, below = (t.a * t.n0 * share).sum(), t.b * t.n1 * share
    variance = ((t.a * t.d * t.n1 + t.b * t.c * t.n0) * share**2).sum() / (above * below.sum())
    return Combined(ratio(above / below.sum(), variance), below)


@quietly
def cross_products(t: Counts) -> tuple[Floats, Floats]:
    """Each stratum's term in the numerator of the odds ratio, and in its denominator."""
    share = _per_total(t)
    return t.a * t.d * share, t.b * t.c * share


@quietly
def odds_ratio(t: Counts) -> Combined:
    """With the variance of Robins, Breslow and Greenland (1986)."""
    r, s = cross_products(t)
    share = _per_total(t)
    p, q = (t.a + t.d) * share, (t.b + t.c) * share
    above, below = r.sum(), s.sum()
    variance = (
        (p * r).sum() / above**2
        + (p * s + q * r).sum() / (above * below)
        + (q * s).sum() / below**2
    ) / 2
    return Combined(ratio(above / below, variance), s)


@quietly
def rate_difference(t: Rates) -> Combined:
    """With the variance of Greenland and Robins (1985)."""
    share = _per_total(t)
    exposed, unexposed = t.n1 * share, t.n0 * share
    weights = t.n1 * unexposed
    value = (t.a * unexposed - t.b * exposed).sum() / weights.sum()
    variance = (t.a * unexposed**2 + t.b * exposed**2).sum() / weights.sum() ** 2
    return Combined(difference(value, variance), weights)


@quietly
def risk_difference(t: Counts) -> Combined:
    """With the variance of Sato (1989), which holds for a few large strata and many small ones."""
    share = _per_total(t)
    weights = t.n1 * t.n0 * share
    value = ((t.a * t.n0 - t.b * t.n1) * share).sum() / weights.sum()
    p = (t.n1**2 * t.b - t.n0**2 * t.a + t.n1 * t.n0 * (t.n0 - t.n1) / 2) * share**2
    q = (t.a * t.d + t.b * t.c) * share / 2
    variance = np.maximum(value * p.sum() + q.sum(), 0) / weights.sum() ** 2
    return Combined(difference(value, variance), weights)
