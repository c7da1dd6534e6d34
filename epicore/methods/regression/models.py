"""What the fitter asks of a likelihood, and the generalized linear models."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, Self

import numpy as np

from epicore.methods.regression.families import Family
from epicore.methods.regression.matrix import Indices, Matrix
from epicore.methods.tables import Floats, Mask, floats

# A row is fitted perfectly when fewer cases than this separate the fit from a bound.
_PERFECT = 1e-7
# Or fewer than this share of all the cases, as rounding hides anything smaller.
_UNSEEN = 1e-13
_BLOCK = 8192


class Surface(NamedTuple):
    """The log-likelihood at some coefficients, with its gradient and its information."""

    log_likelihood: float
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
        """The linear functions of the predictor that cannot rise far without spoiling the fit.

        Its first column is the predictor now, and its second the change that a step would make.
        """

    def fitted_perfectly(self, predictor: Floats) -> Mask: ...

    def is_possible(self, predictor: Floats) -> bool: ...


@dataclass(frozen=True, eq=False)
class Generalized:
    """Cases among `sizes` subjects, or in that much person-time."""

    cases: Floats
    sizes: Floats
    family: Family
    # A part of each row's predictor that is known already.
    offset: Floats | None = None
    # Whether the variance comes from the expected information, and not the observed.
    expected_information: bool = False

    def select(self, rows: Mask | Indices) -> Self:
        offset = None if self.offset is None else self.offset[rows]
        return replace(self, cases=self.cases[rows], sizes=self.sizes[rows], offset=offset)

    def pooled(self, places: Indices) -> Self:
        """With the rows of each place added up."""
        assert self.offset is None
        cases, sizes = (floats(np.bincount(places, each)) for each in (self.cases, self.sizes))
        return replace(self, cases=cases, sizes=sizes)

    def with_offset(self, predictor: Floats, rows: slice = slice(None)) -> Floats:
        return predictor if self.offset is None else predictor + self.offset[rows]

    def as_expected(self, x: Matrix, coefficients: Floats) -> Self:
        """With the cases that it predicts, whose observed information is the expected one."""
        return replace(
            self, cases=self.sizes * self.family.mean(self.with_offset(x.times(coefficients)))[0]
        )

    def average(self, x: Matrix, coefficients: Floats) -> tuple[float, Floats]:
        """The mean prediction over its subjects, and its gradient in the coefficients."""
        total, gradient = 0.0, np.zeros(x.width)
        for rows, block in x.blocks():
            means, slopes = self.family.mean(self.with_offset(block @ coefficients, rows))
            total += float(self.sizes[rows] @ means)
            gradient += (self.sizes[rows] * slopes) @ block
        return total / self.sizes.sum(), gradient / self.sizes.sum()

    def informative(self, x: Matrix) -> Iterator[Floats]:
        return (block for _, block in x.blocks())

    def start(self, x: Matrix) -> Floats:
        """The overall risk or rate in every row."""
        start = np.zeros(x.width)
        if x.width and not x.columns[0]:
            start[0] = self.family.link(self.cases.sum() / self.sizes.sum())
            if self.offset is not None:
                is_inside = self.family.is_possible(start[0] + self.offset - self.offset.mean())
                start[0] -= self.offset.mean() if is_inside else self.offset.max()
        return np.nan_to_num(start, posinf=0, neginf=0)

    def surface(self, x: Matrix, coefficients: Floats) -> Surface:
        log_likelihood, gradient, information = 0.0, np.zeros(x.width), np.zeros((x.width, x.width))
        for rows, block in x.blocks():
            part, scores, weights = self.family.contributions(
                self.cases[rows], self.sizes[rows], self.with_offset(block @ coefficients, rows)
            )
            weighted = block * np.sqrt(weights)[:, None]
            log_likelihood += part
            gradient += scores @ block
            information += weighted.T @ weighted
        return Surface(log_likelihood, gradient, information)

    def adverse(self, predictor: Floats) -> Iterator[Floats]:
        if self.offset is not None:
            predictor = predictor + np.outer(self.offset, (1, 0))
        yield predictor[self.family.has_room(self.cases, self.sizes)]
        yield -predictor[self.cases > 0]

    def fitted_perfectly(self, predictor: Floats) -> Mask:
        perfect = (self.cases == 0) | ~self.family.has_room(self.cases, self.sizes)
        if not self.family.has_endless_scale:
            return np.zeros(len(perfect), dtype=np.bool_)
        least = max(_PERFECT, _UNSEEN * self.cases.sum())
        for rows in (slice(at, at + _BLOCK) for at in range(0, len(perfect), _BLOCK)):
            _, scores, _ = self.family.contributions(
                self.cases[rows], self.sizes[rows], self.with_offset(predictor[rows], rows)
            )
            perfect[rows] &= abs(scores) < least
        return np.asarray(perfect)

    def is_possible(self, predictor: Floats) -> bool:
        return self.family.is_possible(self.with_offset(predictor))
