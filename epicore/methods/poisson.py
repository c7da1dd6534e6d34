"""Limits and a test for a count of events, and for rates made from counts."""

from typing import NamedTuple

import numpy as np
from scipy import special

from epicore.methods.tables import Estimates, Floats, floats, normal_quantile, quietly, tail_area
from epicore.methods.wald import difference, ratio


def exact_count_limits(count: Floats, level: float) -> Estimates:
    """Garwood's limits. At zero the upper one keeps its usual tail."""
    return _gamma_limits(count, count, count + 1, count + 1, level)


@quietly
def _gamma_limits(
    mean: Floats, variance: Floats, upper_mean: Floats, upper_variance: Floats, level: float
) -> Estimates:
    """Each limit is a quantile of the gamma distribution that has its mean and variance."""
    tail = tail_area(level)
    lower = variance / mean * special.gammaincinv(mean**2 / variance, tail)
    upper = upper_variance / upper_mean * special.gammainccinv(upper_mean**2 / upper_variance, tail)
    return Estimates(mean, np.where(mean > 0, lower, 0.0), upper)


@quietly
def count_over(count: Floats, size: Floats, level: float, *, exact: bool) -> Estimates:
    """A count over person-time, or over its expected value. Limits are exact, or by logarithms."""
    if exact:
        return Estimates(*(part / size for part in exact_count_limits(count, level)))
    return ratio(count / size, 1 / count).limits(level)


def exact_count_p(count: Floats, expected: Floats) -> Floats:
    """Twice the smaller tail, at most 1."""
    at_most = special.gammaincc(count + 1, expected)
    at_least = np.where(count > 0, special.gammainc(np.maximum(count, 1), expected), 1.0)
    return floats(np.minimum(2 * np.minimum(at_most, at_least), 1.0))


class Standardized(NamedTuple):
    """Directly standardized rates, with two kinds of limits."""

    error: Floats
    normal: Estimates
    gamma: Estimates


@quietly
def standardized_rates(
    cases: Floats, population: Floats, weights: Floats, level: float
) -> Standardized:
    """For a row a group and a column a stratum. A stratum with no population adds nothing.

    The normal limits are binomial, as Stata's are, so they need no more cases than people. The
    gamma limits are those of Fay and Feuer (1997).
    """
    each = np.where(population > 0, weights / weights.sum() / population, 0.0)
    rate, terms = (each * cases).sum(axis=1), each**2 * cases
    spared = np.where(population > 0, 1 - cases / population, 0.0)
    binomial = np.where((spared >= 0).all(axis=1), (terms * spared).sum(axis=1), np.nan)
    normal = difference(rate, binomial).limits(level)
    variance, most = terms.sum(axis=1), each.max(axis=1)
    return Standardized(
        np.sqrt(binomial),
        normal._replace(lower=np.maximum(normal.lower, 0.0)),
        _gamma_limits(rate, variance, rate + most, variance + most**2, level),
    )


@quietly
def standardized_rate_ratios(
    cases: Floats, population: Floats, weights: Floats, base: int, level: float
) -> Estimates:
    """Each group's standardized rate over one group's, with Poisson variances (Rothman 1986)."""
    each = np.where(population > 0, weights / population, 0.0)
    rates = (each * cases).sum(axis=1)
    log_variances = (each**2 * cases).sum(axis=1) / rates**2
    ratios, factor = (
        rates / rates[base],
        np.exp(normal_quantile(level) * np.sqrt(log_variances + log_variances[base])),
    )
    return Estimates(ratios, ratios / factor, ratios * factor)
