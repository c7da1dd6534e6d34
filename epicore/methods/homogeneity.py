"""Large-sample tests that an effect is the same in every stratum."""

import numpy as np

from epicore.methods.cornfield import excess_and_variance
from epicore.methods.tables import ChiSquared, Counts, Floats, chi_squared, quietly
from epicore.methods.wald import Effect


@quietly
def wald_homogeneity(effect: Effect, common: Effect) -> ChiSquared:
    """Squared distances from the common estimate, over the strata that can be weighted."""
    usable = effect.weighable
    distances = (effect.linear[usable] - common.linear) ** 2 / effect.variance[usable]
    return chi_squared(distances.sum(), np.count_nonzero(usable) - 1)


@quietly
def breslow_day(
    t: Counts, common: float, *, tarone: bool = False, offset: Floats | float = 1.0
) -> ChiSquared:
    """Observed against fitted counts at the common odds ratio, with Tarone's correction or not.

    At the maximum-likelihood estimate this is the Bartlett–Norton test. `offset` is a known
    factor in each stratum's odds ratio.
    """
    df = np.count_nonzero(t.informative) - 1
    if not 0 < common < np.inf:
        return chi_squared(np.nan, df)
    excess, variance = (part[t.informative] for part in excess_and_variance(t, common * offset))
    correction = excess.sum() ** 2 / variance.sum() if tarone else 0.0
    return chi_squared((excess**2 / variance).sum() - correction, df)
