"""Binomial probabilities, without the cost of importing scipy.stats."""

import numpy as np
from scipy import special

from epicore.methods.tables import Floats


def binomial_probability(count: Floats, size: Floats | float, p: Floats | float) -> Floats:
    p = np.clip(p, 0, 1)
    log_ways = -np.log(size + 1) - special.betaln(count + 1, size - count + 1)
    return np.asarray(
        np.exp(log_ways + special.xlogy(count, p) + special.xlog1py(size - count, -p))
    )
