"""Least squares, by way of the likelihood that the fitter takes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from epicore.methods.regression.families import Family
from epicore.methods.regression.fitting import Fit
from epicore.methods.regression.models import Generalized
from epicore.methods.regression.sandwich import Sandwich
from epicore.methods.tables import Floats, Mask


@dataclass
class Gaussian(Family):
    """`cases` are the sums of the values. Any variance gives the same coefficients."""

    variance: float
    has_endless_scale = False

    def link(self, mean: float) -> float:
        return mean

    def mean(self, predictor: Floats) -> tuple[Floats, Floats]:
        return predictor, np.ones(len(predictor))

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        residuals = cases / sizes - predictor
        return (
            float(-(sizes @ residuals**2) / 2 / self.variance),
            sizes * residuals / self.variance,
            sizes / self.variance,
        )

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        return np.ones(len(cases), dtype=np.bool_)


class Linear(Generalized):
    """One step reaches the maximum, however far that is."""

    def adverse(self, predictor: Floats) -> Iterator[Floats]:
        yield from ()


def with_residual_variance(
    found: Fit, variance: float, size: float, sandwich: Sandwich | None
) -> Fit:
    """The fit of a `Gaussian` of that variance, with the one that its residuals show instead."""
    squares, df = -2 * found.log_likelihood * variance, size - found.rank
    is_exact = df < 1 or squares < 1e-20 * variance * size
    factor = np.nan if is_exact else (size - 1) / df if sandwich else squares / df / variance
    return replace(
        found,
        covariance=found.covariance * factor,
        log_likelihood=np.nan if is_exact else -size / 2 * (np.log(2 * np.pi * squares / size) + 1),
        df=sandwich.units - 1 if sandwich and sandwich.clusters is not None else df,
    )
