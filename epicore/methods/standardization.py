"""Standardized ratios and differences: weighted averages of the strata's rates, risks or odds."""

from typing import Literal

import numpy as np

from epicore.methods.tables import Counts, Floats, Rates, quietly
from epicore.methods.wald import Effect, difference, ratio

# Internal weights come from the exposed and external ones from the unexposed.
Standard = Literal["internal", "external"] | Floats


def group_weights(t: Counts | Rates, standard: Standard) -> Floats:
    """Weights for rates and risks: person-time, or subjects."""
    if isinstance(standard, str):
        return t.n1 if standard == "internal" else t.n0
    return standard


def control_weights(t: Counts, standard: Standard) -> Floats:
    """Weights for odds: controls."""
    if isinstance(standard, str):
        return t.c if standard == "internal" else t.d
    return standard


def _averages(t: Counts | Rates, standard: Standard) -> list[tuple[np.float64, np.float64]]:
    """The standardized rate or risk of the exposed, then of the unexposed, with its variance."""
    weights = group_weights(t, standard)
    t, share = t.select(weights > 0), weights[weights > 0] / weights.sum()
    averages = []
    for cases, size in ((t.a, t.n1), (t.b, t.n0)):
        spared = (size - cases) / size if isinstance(t, Counts) else 1.0
        variance = share**2 * cases * spared / size**2
        averages.append(((share * cases / size).sum(), variance.sum()))
    return averages if len(share) else [(np.float64(np.nan), np.float64(np.nan))] * 2


@quietly
def standardized_ratio(t: Counts | Rates, standard: Standard) -> Effect:
    (exposed, variance1), (unexposed, variance0) = _averages(t, standard)
    return ratio(exposed / unexposed, variance1 / exposed**2 + variance0 / unexposed**2)


@quietly
def standardized_difference(t: Counts | Rates, standard: Standard) -> Effect:
    (exposed, variance1), (unexposed, variance0) = _averages(t, standard)
    return difference(exposed - unexposed, variance1 + variance0)


def _weighted_odds(cases: Floats, controls: Floats, weights: Floats) -> Floats:
    # Where the weight is the number of controls it cancels, even when that number is 0.
    if weights is controls:
        return cases
    return np.where(weights > 0, weights * cases / controls, 0.0)


@quietly
def standardized_odds_ratio(t: Counts, standard: Standard) -> Effect:
    """Greenland's (1986) estimate, whose variance is weighted by the numerator's terms alone."""
    weights = control_weights(t, standard)
    above, below = _weighted_odds(t.a, t.c, weights), _weighted_odds(t.b, t.d, weights)
    spread = np.where(above > 0, above**2 * (1 / t.a + 1 / t.b + 1 / t.c + 1 / t.d), 0.0)
    return ratio(above.sum() / below.sum(), spread.sum() / above.sum() ** 2)


@quietly
def delta_odds_ratio(t: Counts, *, internal: bool) -> Effect:
    """The same estimate with Rothman's variance, which takes observed and expected cases apart."""
    observed, cases, weights, controls = (t.a, t.b, t.c, t.d) if internal else (t.b, t.a, t.d, t.c)
    expected = _weighted_odds(cases, controls, weights)
    spread = np.where(expected > 0, expected**2 * (1 / cases + 1 / weights + 1 / controls), 0.0)
    variance = 1 / observed.sum() + spread.sum() / expected.sum() ** 2
    return ratio((observed.sum() / expected.sum()) ** (1 if internal else -1), variance)


@quietly
def expected_cases(t: Counts | Rates, *, by_odds: bool) -> float:
    """The exposed cases expected at the unexposed group's rates, risks or odds."""
    exposed, unexposed = (t.c, t.d) if by_odds and isinstance(t, Counts) else (t.n1, t.n0)
    return float(np.where(exposed > 0, exposed * t.b / unexposed, 0.0).sum())
