"""Variances for stratified cluster samples, by Taylor linearization.

Heeringa, West and Berglund (2017), Applied Survey Data Analysis; Rao and Scott (1984).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from epicore.methods.group_tests import FTest
from epicore.methods.tables import Estimate, Floats, floats, quietly, t_quantile

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class ClusterSample:
    """Every cluster of the sample, whether or not it holds a row of the subpopulation."""

    # Each cluster's stratum.
    strata: Indices
    # The share of each stratum's clusters that were sampled, or 0 if that is negligible.
    fractions: Floats
    # What a stratum with one cluster adds: "missing", "certainty", "scaled" or "centered".
    single: str
    df: float

    @cached_property
    def sizes(self) -> Floats:
        return floats(np.bincount(self.strata, None, len(self.fractions)))

    @property
    def lonely(self) -> NDArray[np.bool_]:
        """The strata whose variance cannot be estimated."""
        return np.asarray((self.sizes == 1) & (self.fractions < 1))

    def totals(self, clusters: Indices, values: Floats) -> Floats:
        """`values` has a column for each quantity, and so does the result."""
        return np.column_stack([np.bincount(clusters, each, len(self.strata)) for each in values.T])

    def covariance(self, totals: Floats) -> Floats:
        """Of the sums of these totals, which have a row for each cluster."""
        sizes, lonely = self.sizes, self.lonely
        means = np.column_stack(
            [np.bincount(self.strata, each, len(sizes)) / np.maximum(sizes, 1) for each in totals.T]
        )
        factors = (1 - self.fractions) * sizes / np.maximum(sizes - 1, 1)
        if self.single == "centered":
            means[lonely] = totals.mean(axis=0)
        elif self.single == "scaled" and not lonely.all():
            factors *= len(sizes) / np.count_nonzero(~lonely)
        elif self.single != "certainty" and lonely.any():
            factors *= np.nan
        deviations = totals - means[self.strata]
        return np.asarray(deviations.T * factors[self.strata] @ deviations)


class SurveyEstimate(NamedTuple):
    value: float
    error: float
    # Against a simple random sample of as many rows from the same group.
    design_effect: float

    def limits(self, level: float, df: float) -> Estimate:
        margin = t_quantile(level, df) * self.error if self.error > 0 else np.nan
        return Estimate(self.value, self.value - margin, self.value + margin)

    @quietly
    def logit_limits(self, level: float, df: float) -> Estimate:
        margin = t_quantile(level, df) * np.float64(self.error) / (self.value * (1 - self.value))
        ends = special.expit(special.logit(self.value) + np.array([-margin, margin]))
        return Estimate(self.value, *(ends if margin > 0 else (np.nan, np.nan)))


@quietly
def estimate(
    sample: ClusterSample,
    clusters: Indices,
    weights: Floats,
    values: Floats,
    denominators: Floats | None,
) -> SurveyEstimate:
    """The weighted total of `values`, or its ratio to that of `denominators`, in some rows."""
    size, total = weights.sum(), weights @ values
    value, linear = total, values
    if denominators is not None:
        value = total / (weights @ denominators)
        linear = (values - value * denominators) / (weights @ denominators)
    variance = sample.covariance(sample.totals(clusters, (weights * linear)[:, None])).item()
    simple = (
        size * (weights @ (linear - weights @ linear / size) ** 2) / np.float64(len(values) - 1)
    )
    if sample.fractions.any() and size > len(values):
        simple *= 1 - len(values) / size
    # What rounding leaves of a variance of zero must not pass for an interval.
    variance *= not variance < 1e-20 * simple
    return SurveyEstimate(float(value), float(np.sqrt(variance)), float(variance / simple))


@quietly
def rao_scott(
    sample: ClusterSample, clusters: Indices, weights: Floats, rows: Indices, columns: Indices
) -> FTest:
    """The second-order correction of Pearson's χ², as an F test. Each row and column must occur."""
    height, width = int(rows.max()) + 1, int(columns.max()) + 1
    cells, count = height * width, len(sample.strata)
    if min(height, width) < 2:
        return FTest(np.nan, np.nan, np.nan, np.nan)
    totals = np.bincount(
        clusters * cells + rows * width + columns, weights / weights.sum(), count * cells
    ).reshape(count, cells)
    shares = totals.sum(axis=0)
    covariance = sample.covariance(floats(totals - np.outer(totals.sum(axis=1), shares)))
    table = shares.reshape(height, width)
    expected = np.outer(table.sum(axis=1), table.sum(axis=0))
    pearson = len(weights) * ((table - expected) ** 2 / expected).sum()
    contrasts = np.kron(*(np.eye(size)[:, 1:] - 1 / size for size in (height, width)))
    scaled = contrasts * np.where(shares > 0, 1 / shares, 0)[:, None]
    effects = len(weights) * np.linalg.pinv(contrasts.T @ scaled) @ (scaled.T @ covariance @ scaled)
    df = np.trace(effects) ** 2 / np.trace(effects @ effects)
    statistic = pearson / np.trace(effects)
    return FTest(statistic, df, float(special.fdtrc(df, df * sample.df, statistic)), df * sample.df)


@quietly
def equal_means(
    sample: ClusterSample, clusters: Indices, weights: Floats, values: Floats, groups: Indices
) -> FTest:
    """The adjusted Wald test that the groups, each of which must occur, have one mean."""
    sizes = np.bincount(groups, weights)
    means, df = np.bincount(groups, weights * values) / sizes, len(sizes) - 1
    linear = weights * (values - means[groups]) / sizes[groups]
    totals = np.bincount(
        clusters * len(sizes) + groups, linear, len(sample.strata) * len(sizes)
    ).reshape(-1, len(sizes))
    covariance, gaps = (
        sample.covariance(floats(totals[:, 1:] - totals[:, :1])) if df else np.full((1, 1), np.nan),
        means[1:] - means[0],
    )
    if (
        sample.df < df
        or not np.isfinite(covariance).all()
        or np.linalg.matrix_rank(covariance) < df
    ):
        return FTest(np.nan, np.nan, np.nan, np.nan)
    residual = sample.df - df + 1
    statistic = gaps @ np.linalg.solve(covariance, gaps) * residual / (df * sample.df)
    return FTest(statistic, df, float(special.fdtrc(df, residual, statistic)), residual)
