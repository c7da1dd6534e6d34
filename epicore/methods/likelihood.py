"""Unconditional maximum likelihood: a common effect, with a free baseline in each stratum.

Each profile log-likelihood is concave, so the estimate is where its slope changes sign. That
also finds solutions on a boundary. Variances come from the expected information.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np
from scipy import special

from epicore.methods import restricted, wald
from epicore.methods.cornfield import excess_and_variance, fitted_counts
from epicore.methods.restricted import Fit
from epicore.methods.roots import log_root, root_between
from epicore.methods.tables import (
    ChiSquared,
    Counts,
    Floats,
    Rates,
    T,
    chi_squared,
    merged,
    quietly,
)


class Likelihood(NamedTuple):
    effect: wald.Effect
    # Twice the log-likelihood lost by having one effect in place of one for each stratum.
    deviance: float


def _fitted(t: T, fit: Fit) -> T:
    a, b = t.n1 * fit.exposed, t.n0 * fit.unexposed
    if isinstance(t, Rates):
        return cast(T, Rates(a, b, t.n1, t.n0))
    return cast(T, Counts(a, b, t.n1 * (1 - fit.exposed), t.n0 * (1 - fit.unexposed)))


@quietly
def _likelihood(t: T, fitted: T, value: float, measure: Callable[[T], wald.Effect]) -> Likelihood:
    each = measure(fitted)
    variance = 1 / np.nansum(1 / each.variance)
    cells = "abcd" if isinstance(t, Counts) else "ab"
    deviance = 2 * sum(
        special.kl_div(getattr(t, cell), getattr(fitted, cell)).sum() for cell in cells
    )
    # With every fitted value of a stratum on a boundary, the information is unbounded.
    make = wald.ratio if each.is_ratio else wald.difference
    return Likelihood(make(value, variance if variance > 0 else np.nan), float(deviance))


def _unbounded(above: Floats, below: Floats) -> Likelihood | None:
    """The estimate, if no stratum pulls the ratio one way, or none the other."""
    if above.any() and below.any():
        return None
    value = np.inf if above.any() else 0.0 if below.any() else np.nan
    return Likelihood(wald.ratio(value, np.nan), np.nan)


def _common_ratio(
    t: T, at: Callable[[T, float], Fit], measure: Callable[[T], wald.Effect]
) -> Likelihood:
    t = merged(t)
    if found := _unbounded(t.a, t.b):
        return found
    log_ratio = log_root(lambda x: -at(t, float(np.exp(x))).slope.sum())
    # A stratum in which all are cases puts a corner in the likelihood at exactly 1.
    ratio = 1.0 if abs(log_ratio) < 1e-14 else float(np.exp(log_ratio))
    return _likelihood(t, _fitted(t, at(t, ratio)), ratio, measure)


def _common_difference(
    t: T, at: Callable[[T, float], Fit], measure: Callable[[T], wald.Effect]
) -> Likelihood:
    t = merged(t)
    each = measure(t).value
    if not len(each):
        return Likelihood(wald.difference(np.nan, np.nan), np.nan)
    difference = float(each[0])
    if np.ptp(each):
        # The maximum lies among the strata's own estimates. Beyond them the slope's sign is plain.
        margin = np.ptp(each) + (t.m1 / t.total).max()
        bound = 1.0 if isinstance(t, Counts) else np.inf
        low, high = max(each.min() - margin, -bound), min(each.max() + margin, bound)
        found = root_between(lambda x: -at(t, x).slope.sum(), low, high)
        # A stratum with no cases puts a corner in the likelihood at exactly 0.
        difference = 0.0 if abs(found) < 1e-15 * (high - low) else found
    fit = at(t, difference)
    # Bisection stops a hair short of a boundary.
    fit = fit._replace(
        **{side: np.where(x < 1e-18, 0.0, x) for side, x in zip(Fit._fields[:2], fit, strict=False)}
    )
    return _likelihood(t, _fitted(t, fit), difference, measure)


def rate_ratio(t: Rates) -> Likelihood:
    return _common_ratio(t, restricted.at_rate_ratio, wald.rate_ratio)


def rate_difference(t: Rates) -> Likelihood:
    return _common_difference(t, restricted.at_rate_difference, wald.rate_difference)


def risk_ratio(t: Counts) -> Likelihood:
    return _common_ratio(t, restricted.at_risk_ratio, wald.risk_ratio)


def risk_difference(t: Counts) -> Likelihood:
    return _common_difference(t, restricted.at_risk_difference, wald.risk_difference)


def odds_ratio(t: Counts, offset: Floats | None = None) -> Likelihood:
    """`offset` is a known factor in each stratum's odds ratio."""
    if offset is None:
        t = merged(t)
    factor = np.ones(len(t.a)) if offset is None else offset
    t, factor = t.select(t.informative), factor[t.informative]
    if found := _unbounded(t.a * t.d, t.b * t.c):
        return found
    ratio = float(np.exp(log_root(lambda x: -excess_and_variance(t, np.exp(x) * factor)[0].sum())))
    return _likelihood(t, fitted_counts(t, ratio * factor), ratio, wald.odds_ratio)


def homogeneity(t: T, fit: Callable[[T], Likelihood]) -> ChiSquared:
    """The likelihood-ratio test, among the strata that have no empty margin."""
    t = cast(T, t.select(t.informative))
    return chi_squared(fit(t).deviance, len(t.a) - 1)
