"""Large-sample tests that an effect is the same in every stratum."""

import numpy as np

from epicore.methods.cornfield import fitted_counts
from epicore.methods.tables import ChiSquared, Counts, chi_squared, quietly
from epicore.methods.wald import Effect, odds_ratio


@quietly
def wald_homogeneity(effect: Effect, common: Effect) -> ChiSquared:
    """Squared distances from the common estimate, over the strata that can be weighted."""
    usable = effect.weighable
    distances = (effect.linear[usable] - common.linear) ** 2 / effect.variance[usable]
    return chi_squared(distances.sum(), np.count_nonzero(usable) - 1)


@quietly
def breslow_day(t: Counts, common: float, *, tarone: bool = False) -> ChiSquared:
    """Observed against fitted counts at the common odds ratio, with Tarone's correction or not."""
    t = t.select(t.informative)
    df = len(t.a) - 1
    if not 0 < common < np.inf:
        return chi_squared(np.nan, df)
    fitted = fitted_counts(t, common)
    excess, variance = t.a - fitted.a, 1 / odds_ratio(fitted).variance
    correction = excess.sum() ** 2 / variance.sum() if tarone else 0.0
    return chi_squared((excess**2 / variance).sum() - correction, df)
