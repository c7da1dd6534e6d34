"""Cohen's kappa, and the area under a ROC curve."""

from typing import NamedTuple

import numpy as np
from scipy import special

from epicore.methods.tables import Estimate, Floats, normal_quantile, quietly


class Kappa(NamedTuple):
    estimate: Estimate
    observed: float
    expected: float
    # For the test of no agreement beyond chance.
    null_error: float

    @property
    def z(self) -> float:
        return self.estimate.value / self.null_error if self.null_error > 1e-9 else np.nan

    @property
    def p(self) -> float:
        """One-sided, as in Stata."""
        return float(special.ndtr(-self.z))


def agreement_weights(scores: Floats, power: int) -> Floats:
    """Linear for a power of 1, and quadratic for 2. With 0, only the same rating agrees."""
    gaps = abs(scores[:, None] - scores) / (np.ptp(scores) or 1)
    return np.asarray(1 - gaps**power if power else gaps == 0, dtype=np.float64)


@quietly
def kappa(counts: Floats, weights: Floats, level: float) -> Kappa:
    """With the variances of Fleiss, Cohen and Everitt (1969)."""
    size, shares = counts.sum(), counts / counts.sum()
    rows, columns = shares.sum(axis=1), shares.sum(axis=0)
    chance, margins = np.outer(rows, columns), (weights @ columns)[:, None] + rows @ weights
    observed, expected = (weights * shares).sum(), (weights * chance).sum()
    value, scale = (observed - expected) / (1 - expected), size * (1 - expected) ** 2
    variance = (
        (shares * (weights - margins * (1 - value)) ** 2).sum()
        - (value - expected * (1 - value)) ** 2
    ) / scale
    at_null = ((chance * (weights - margins) ** 2).sum() - expected**2) / scale
    margin = normal_quantile(level) * np.sqrt(variance) if variance > 1e-14 else np.nan
    return Kappa(
        Estimate(value, *np.clip([value - margin, value + margin], -1, 1)),
        observed,
        expected,
        float(np.sqrt(at_null)),
    )


class Roc(NamedTuple):
    """At each value as a cut-off, from the lowest: that value or more is a positive test."""

    sensitivity: Floats
    specificity: Floats
    area: Estimate
    error: float


@quietly
def roc(diseased: Floats, healthy: Floats, level: float) -> Roc:
    """From the counts at each value, with the variance of DeLong and others (1988)."""
    cases, others = diseased.sum(), healthy.sum()
    above, below = (cases - np.cumsum(diseased)) / cases, (np.cumsum(healthy) - healthy) / others
    of_cases, of_others = below + healthy / others / 2, above + diseased / cases / 2
    area = diseased @ of_cases / cases
    variance = diseased @ (of_cases - area) ** 2 / (cases * (cases - 1)) + healthy @ (
        of_others - area
    ) ** 2 / (others * (others - 1))
    margin = normal_quantile(level) * np.sqrt(variance) if variance > 1e-20 else np.nan
    return Roc(
        above + diseased / cases,
        below,
        Estimate(area, *np.clip([area - margin, area + margin], 0, 1)),
        float(np.sqrt(variance)),
    )
