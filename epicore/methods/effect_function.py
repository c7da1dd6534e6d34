"""Rothman's effect function: a weighted straight line through the strata's estimates."""

from typing import NamedTuple

import numpy as np

from epicore.methods.tables import ChiSquared, Floats, chi_squared, quietly
from epicore.methods.wald import Effect, difference


class Line(NamedTuple):
    intercept: Effect
    slope: Effect
    no_trend: ChiSquared
    departure: ChiSquared

    def at(self, x: Floats) -> Floats:
        return self.intercept.value + self.slope.value * x


@quietly
def weighted_line(x: Floats, y: Floats, variance: Floats) -> Line:
    """The variances are taken as known, so that the limits do not rest on the residuals."""
    weights = 1 / variance
    centre, mean = weights @ x / weights.sum(), weights @ y / weights.sum()
    spread = weights @ (x - centre) ** 2 if len(np.unique(x)) > 1 else np.nan
    slope = weights @ ((x - centre) * (y - mean)) / spread
    residuals = y - mean - slope * (x - centre)
    return Line(
        difference(mean - slope * centre, 1 / weights.sum() + centre**2 / spread),
        difference(slope, 1 / spread),
        chi_squared(slope**2 * spread),
        chi_squared(weights @ residuals**2, len(x) - 2),
    )
