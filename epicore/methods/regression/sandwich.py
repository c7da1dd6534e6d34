"""Robust variances, which rest on the spread of the scores and not on the model's distribution."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from epicore.methods.regression.cox import ProportionalHazards
from epicore.methods.regression.matrix import Indices, Matrix
from epicore.methods.regression.models import Generalized
from epicore.methods.survey import ClusterSample
from epicore.methods.tables import Floats, Mask


@dataclass(frozen=True, eq=False)
class Sandwich:
    """What is taken as independent: clusters, or else rows, or else the subjects within rows."""

    # How many of those there are. The variance is scaled by units/(units − 1), as in Stata.
    units: float
    # Each row's cluster. The rows of one must lie together.
    clusters: Indices | None = None
    # How many equal observations each row adds up.
    copies: Floats | None = None
    # For a survey, whose clusters are then numbered as its design has them, in any order.
    design: ClusterSample | None = None

    @property
    def needs_rows(self) -> bool:
        """Whether adding up rows with the same terms would change it."""
        return self.clusters is not None or self.copies is not None

    def select(self, rows: Mask) -> Self:
        return replace(
            self,
            clusters=None if self.clusters is None else self.clusters[rows],
            copies=None if self.copies is None else self.copies[rows],
        )

    def covariance(
        self,
        model: Generalized | ProportionalHazards,
        x: Matrix,
        coefficients: Floats,
        bread: Floats,
    ) -> Floats:
        """`bread` turns a score into the change that it makes to the coefficients."""
        if self.design and self.clusters is not None:
            scores = np.vstack([each for _, each in self._by_row(model, x, coefficients)])
            return self.design.covariance(self.design.totals(self.clusters, scores) @ bread)
        total = np.zeros((bread.shape[1],) * 2)
        for scores in self._scores(model, x, coefficients):
            influence = scores @ bread
            total += influence.T @ influence
        return total * self.units / (self.units - 1)

    def _scores(
        self, model: Generalized | ProportionalHazards, x: Matrix, coefficients: Floats
    ) -> Iterator[Floats]:
        """In blocks, rows whose cross-products add up to those of the units' scores."""
        unfinished, last = np.zeros((1, x.width)), -1
        for rows, scores in self._by_row(model, x, coefficients):
            if self.clusters is None:
                yield scores
                continue
            # The last cluster of a block may go on in the next.
            clusters = np.r_[last, self.clusters[rows]]
            starts = np.flatnonzero(np.diff(clusters, prepend=-2))
            totals = np.add.reduceat(np.vstack([unfinished, scores]), starts)
            unfinished, last = totals[-1:], clusters[-1]
            yield totals[:-1]
        yield unfinished

    def _by_row(
        self, model: Generalized | ProportionalHazards, x: Matrix, coefficients: Floats
    ) -> Iterator[tuple[slice, Floats]]:
        if isinstance(model, ProportionalHazards):
            copies = 1 if self.copies is None else self.copies[:, None]
            yield slice(None), model.scores(x, coefficients) / np.sqrt(copies)
            return
        for rows, block in x.blocks():
            yield rows, block * self._sizes(model, rows, block @ coefficients)[:, None]

    def _sizes(self, model: Generalized, rows: slice, linear: Floats) -> Floats:
        cases, sizes = model.cases[rows], model.sizes[rows]
        predictor, contributions = model.with_offset(linear, rows), model.family.contributions
        if self.needs_rows:
            scores = contributions(cases, sizes, predictor)[1]
            return scores if self.copies is None else scores / np.sqrt(self.copies[rows])
        one = np.ones(len(cases))
        of_case, of_other = (contributions(one * y, one, predictor)[1] for y in (1, 0))
        return np.sqrt(cases * of_case**2 + (sizes - cases) * of_other**2)
