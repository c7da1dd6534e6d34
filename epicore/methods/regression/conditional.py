"""The conditional logistic likelihood, worked out for all sets of one shape at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from epicore.methods.regression.matrix import Indices, Matrix
from epicore.methods.regression.models import Surface
from epicore.methods.tables import Floats, Mask, distinct, floats

# A subject whose odds are this far, in logs, from all on the other side is fitted perfectly.
_CERTAIN = 14.0
_BATCH = 2_000_000


@dataclass(frozen=True, eq=False)
class MatchedSets:
    """One row a subject. `weights` are the same throughout a set, and count the set."""

    sets: Indices
    is_case: Mask
    weights: Floats

    def select(self, rows: Mask) -> Self:
        return type(self)(self.sets[rows], self.is_case[rows], self.weights[rows])

    @cached_property
    def shapes(self) -> list[tuple[Indices, int]]:
        """For each shape of set, its members' rows with the cases first, and how many are cases."""
        order = np.lexsort((~self.is_case, self.sets))
        sizes, cases = np.bincount(self.sets), np.bincount(self.sets, self.is_case).astype(np.intp)
        starts = np.cumsum(sizes) - sizes
        first, places = distinct(floats(sizes), floats(cases))
        return [
            (order[starts[places == at][:, None] + np.arange(sizes[one])], int(cases[one]))
            for at, one in enumerate(first)
            if 0 < cases[one] < sizes[one]
        ]

    def work(self, columns: int) -> float:
        """About the number of operations in one evaluation."""
        return sum(
            (len(rows) * min(cases, rows.shape[1] - cases) * (columns + 2) ** 2 + 5000.0)
            * rows.shape[1]
            for rows, cases in self.shapes
        )

    def informative(self, x: Matrix) -> Iterator[Floats]:
        """Differences from each set's first member: what is constant in a set drops out."""
        for rows, _ in self.shapes:
            gaps = x.whole[rows[:, 1:]] - x.whole[rows[:, :1]]
            yield gaps.reshape(gaps.shape[0] * gaps.shape[1], x.width)

    def start(self, x: Matrix) -> Floats:
        return np.zeros(x.width)

    def adverse(self, predictor: Floats) -> Iterator[Floats]:
        for rows, cases in self.shapes:
            yield predictor[rows[:, cases:]] - predictor[rows[:, :1]]
            yield predictor[rows[:, -1:]] - predictor[rows[:, :cases]]

    def surface(self, x: Matrix, coefficients: Floats) -> Surface:
        width = x.width
        log_likelihood, gradient, information = 0.0, np.zeros(width), np.zeros((width, width))
        for every, cases in self.shapes:
            # Choosing the controls is the same as choosing the cases, and quicker if fewer.
            sign = 1 if 2 * cases <= every.shape[1] else -1
            chosen = cases if sign > 0 else every.shape[1] - cases
            batches = min(len(every), len(every) * (chosen + 1) * width**2 // _BATCH + 1)
            for rows in np.array_split(every[:, ::sign], batches):
                members = sign * (x.whole[rows] - x.whole[rows[:, :1]])
                weights = self.weights[rows[:, 0]]
                observed = members[:, :chosen].sum(axis=1)
                log_total, mean, covariance = _subset_moments(members, coefficients, chosen)
                log_likelihood += weights @ (observed @ coefficients - log_total)
                gradient += weights @ (observed - mean)
                information += np.tensordot(weights, covariance, 1)
        return Surface(float(log_likelihood), gradient, information)

    def fitted_perfectly(self, predictor: Floats) -> Mask:
        perfect = np.zeros(len(predictor), dtype=np.bool_)
        for rows, cases in self.shapes:
            of_cases, of_controls = predictor[rows[:, :cases]], predictor[rows[:, cases:]]
            perfect[rows[:, :cases]] = of_cases - of_controls.max(axis=1, keepdims=True) > _CERTAIN
            perfect[rows[:, cases:]] = of_cases.min(axis=1, keepdims=True) - of_controls > _CERTAIN
        return perfect

    def is_possible(self, predictor: Floats) -> bool:
        return True


def _subset_moments(
    members: Floats, coefficients: Floats, chosen: int
) -> tuple[Floats, Floats, Floats]:
    """Over all ways to choose some members of each set: the log of their total odds, and the
    mean and covariance of the chosen members' sum.

    Members join one at a time. Each subset either takes the newcomer or does not, so the moments
    are those of a mixture of two known ones, and nothing can overflow.
    """
    sets, size, width = members.shape
    log_total = np.full((sets, chosen + 1), -np.inf)
    log_total[:, 0] = 0
    mean, covariance = (
        np.zeros((sets, chosen + 1, width)),
        np.zeros((sets, chosen + 1, width, width)),
    )
    for at in range(size):
        top, newcomer = min(at + 1, chosen), members[:, at, None]
        same, fewer = slice(1, top + 1), slice(0, top)
        taking = log_total[:, fewer] + newcomer @ coefficients
        log_total[:, same] = np.logaddexp(log_total[:, same], taking)
        share = np.exp(taking - log_total[:, same])[..., None]
        gap = mean[:, fewer] + newcomer - mean[:, same]
        between = ((1 - share) * gap)[..., None] * gap[..., None, :]
        covariance[:, same] += share[..., None] * (
            covariance[:, fewer] - covariance[:, same] + between
        )
        mean[:, same] += share * gap
    return log_total[:, chosen], mean[:, chosen], covariance[:, chosen]
