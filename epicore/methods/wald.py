"""The five measures of effect, with their large-sample variances and Wald limits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epicore.methods.tables import (
    Counts,
    Estimates,
    Floats,
    Mask,
    Rates,
    floats,
    normal_quantile,
    quietly,
)


@dataclass(frozen=True, eq=False)
class Effect:
    """Estimates with their variances. A ratio's variance is that of its logarithm."""

    value: Floats
    variance: Floats
    is_ratio: bool

    @property
    @quietly
    def linear(self) -> Floats:
        """The estimates on the scale of their variances."""
        return np.log(self.value) if self.is_ratio else self.value

    @property
    def weighable(self) -> Mask:
        """Estimates that can be given an inverse-variance weight."""
        return np.isfinite(self.linear) & np.isfinite(self.variance) & (self.variance > 0)

    @quietly
    def limits(self, level: float) -> Estimates:
        """Wald limits; NaN where the estimate or its variance is unbounded."""
        defined = np.isfinite(self.linear) & np.isfinite(self.variance)
        margin = np.where(defined, normal_quantile(level) * np.sqrt(self.variance), np.nan)
        if self.is_ratio:
            return Estimates(self.value, self.value / np.exp(margin), self.value * np.exp(margin))
        return Estimates(self.value, self.value - margin, self.value + margin)


def ratio(value: ArrayLike, log_variance: ArrayLike) -> Effect:
    return Effect(floats(value), floats(log_variance), is_ratio=True)


def difference(value: ArrayLike, variance: ArrayLike) -> Effect:
    return Effect(floats(value), floats(variance), is_ratio=False)


@quietly
def rate_ratio(t: Rates) -> Effect:
    return ratio((t.a / t.n1) / (t.b / t.n0), 1 / t.a + 1 / t.b)


@quietly
def rate_difference(t: Rates) -> Effect:
    return difference(t.a / t.n1 - t.b / t.n0, t.a / t.n1**2 + t.b / t.n0**2)


@quietly
def risk_ratio(t: Counts) -> Effect:
    return ratio((t.a / t.n1) / (t.b / t.n0), t.c / (t.a * t.n1) + t.d / (t.b * t.n0))


@quietly
def risk_difference(t: Counts) -> Effect:
    return difference(t.a / t.n1 - t.b / t.n0, t.a * t.c / t.n1**3 + t.b * t.d / t.n0**3)


@quietly
def odds_ratio(t: Counts) -> Effect:
    """The cross-product ratio with Woolf's variance."""
    return ratio(t.a * t.d / (t.b * t.c), 1 / t.a + 1 / t.b + 1 / t.c + 1 / t.d)
