"""Direct pooling: the inverse-variance average of the strata's estimates."""

import numpy as np

from epicore.methods.tables import floats, quietly
from epicore.methods.wald import Effect


@quietly
def pool(effect: Effect) -> Effect:
    """Strata whose estimate or variance is 0 or unbounded have no weight, and are left out."""
    usable = effect.weighable
    weights = 1 / effect.variance[usable]
    mean = (weights * effect.linear[usable]).sum() / weights.sum()
    value = np.exp(mean) if effect.is_ratio else mean
    return Effect(floats(value), floats(1 / weights.sum()), effect.is_ratio)
