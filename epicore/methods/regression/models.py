"""What the fitter asks of a likelihood, and the generalized linear models."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, Self

import numpy as np
from scipy import special

from epicore.methods.regression.matrix import Matrix
from epicore.methods.tables import Floats, Mask

# A row is fitted perfectly when fewer cases than this separate the fit from a bound.
_PERFECT = 1e-7
# Or fewer than this share of all the cases, as rounding hides anything smaller.
_UNSEEN = 1e-13


class Surface(NamedTuple):
    """The log-likelihood at some coefficients, with its gradient and its information."""

    height: float
    gradient: Floats
    information: Floats


class Model(Protocol):
    def select(self, rows: Mask) -> Self: ...

    def informative(self, x: Matrix) -> Iterator[Floats]:
        """In blocks, the part of the columns that the likelihood depends on."""

    def start(self, x: Matrix) -> Floats:
        """Coefficients at which the likelihood is finite."""

    def surface(self, x: Matrix, coefficients: Floats) -> Surface: ...

    def adverse(self, predictor: Floats) -> Iterator[Floats]:
        """The linear functions of the predictor that cannot rise far without spoiling the fit."""

    def fitted_perfectly(self, predictor: Floats) -> Mask: ...


class Family(Protocol):
    """A distribution with its link. `sizes` are subjects or person-time."""

    def link(self, mean: float) -> float: ...

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        """The log-likelihood, and each row's score and information for its own predictor."""

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        """The rows that could have had more cases."""


class Logistic:
    def link(self, mean: float) -> float:
        return float(special.logit(mean))

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        # All is worked from the less likely outcome, so that neither tail loses digits.
        distance, is_high = abs(predictor), predictor > 0
        odds, unlikely = np.exp(-distance), np.where(is_high, sizes - cases, cases)
        expected = sizes * odds / (1 + odds)
        height = -(sizes @ np.log1p(odds) + unlikely @ distance)
        return float(height), (unlikely - expected) * (1 - 2.0 * is_high), expected / (1 + odds)

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        return cases < sizes


class Poisson:
    def link(self, mean: float) -> float:
        return float(np.log(mean))

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        expected = sizes * np.exp(predictor)
        return float(cases @ predictor - expected.sum()), cases - expected, expected

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        return np.ones(len(cases), dtype=np.bool_)


@dataclass(frozen=True, eq=False)
class Generalized:
    """Cases among `sizes` subjects, or in that much person-time."""

    cases: Floats
    sizes: Floats
    family: Family

    def select(self, rows: Mask) -> Self:
        return replace(self, cases=self.cases[rows], sizes=self.sizes[rows])

    def informative(self, x: Matrix) -> Iterator[Floats]:
        return (block for _, block in x.blocks())

    def start(self, x: Matrix) -> Floats:
        """The overall risk or rate in every row."""
        start = np.zeros(x.width)
        if x.width and not x.columns[0]:
            start[0] = self.family.link(self.cases.sum() / self.sizes.sum())
        return np.nan_to_num(start, posinf=0, neginf=0)

    def surface(self, x: Matrix, coefficients: Floats) -> Surface:
        height, gradient, information = 0.0, np.zeros(x.width), np.zeros((x.width, x.width))
        for rows, block in x.blocks():
            part, scores, weights = self.family.contributions(
                self.cases[rows], self.sizes[rows], block @ coefficients
            )
            weighted = block * np.sqrt(weights)[:, None]
            height += part
            gradient += scores @ block
            information += weighted.T @ weighted
        return Surface(height, gradient, information)

    def adverse(self, predictor: Floats) -> Iterator[Floats]:
        yield predictor[self.family.has_room(self.cases, self.sizes)]
        yield -predictor[self.cases > 0]

    def fitted_perfectly(self, predictor: Floats) -> Mask:
        at_bound = (self.cases == 0) | ~self.family.has_room(self.cases, self.sizes)
        _, scores, _ = self.family.contributions(self.cases, self.sizes, predictor)
        return np.asarray(at_bound & (abs(scores) < max(_PERFECT, _UNSEEN * self.cases.sum())))
