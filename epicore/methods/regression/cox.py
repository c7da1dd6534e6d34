"""Cox's partial likelihood, with strata, delayed entry, and Breslow's or Efron's rule for ties.

Therneau and Grambsch (2000), Modeling Survival Data, chapters 3, 4 and 6.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from epicore.methods.regression.matrix import Indices, Matrix
from epicore.methods.regression.models import Surface
from epicore.methods.tables import Floats, Mask, floats


class _RiskSets(NamedTuple):
    """The event times are numbered through the strata. A row is at risk from `first` to `stop`."""

    first: Indices
    stop: Indices
    times: int
    # The rows that end in an event, and the number of each one's time.
    event_rows: Indices
    event_times: Indices
    # For each factor of the likelihood: its time, its power, and the share of the tied rows gone.
    factor_times: Indices
    powers: Floats
    shares: Floats


class _Sums(NamedTuple):
    """At each event time. `inverse[j]` adds up shareʲ/risk, and `squared[j]` shareʲ/risk²."""

    risks: Floats
    log_likelihood: float
    at_risk: Floats
    tied: Floats
    inverse: list[Floats]
    squared: list[Floats]


@dataclass(frozen=True, eq=False)
class ProportionalHazards:
    entries: Floats
    exits: Floats
    is_event: Mask
    weights: Floats
    strata: Indices
    efron: bool = False

    def select(self, rows: Mask | Indices) -> Self:
        arrays = (self.entries, self.exits, self.is_event, self.weights, self.strata)
        return type(self)(*(each[rows] for each in arrays), self.efron)  # type: ignore[arg-type, call-arg]

    @cached_property
    def sets(self) -> _RiskSets:
        rows = np.flatnonzero(self.is_event)
        times = np.unique(self.exits[rows])
        first, stop = (
            self.strata * (len(times) + 1) + np.searchsorted(times, each, "right")
            for each in (self.entries, self.exits)
        )
        keys = np.unique(stop[rows])
        first, stop = (np.searchsorted(keys, each, "right") for each in (first, stop))
        deaths = np.bincount(stop[rows] - 1, self.weights[rows])
        places, powers, shares = np.arange(len(keys)), floats(deaths), np.zeros(len(keys))
        if self.efron:
            places = np.repeat(places, deaths.astype(np.intp))
            ranks = np.arange(len(places)) - (np.cumsum(deaths) - deaths)[places]
            powers, shares = np.ones(len(places)), ranks / deaths[places]
        return _RiskSets(first, stop, len(keys), rows, stop[rows] - 1, places, powers, shares)

    def informative(self, x: Matrix) -> Iterator[Floats]:
        """Differences within each run of risk sets that share rows: the rest drops out."""
        sets = self.sets
        rows = np.flatnonzero(sets.stop > sets.first)
        first, last = sets.first[rows], sets.stop[rows] - 1
        spanning = np.cumsum(
            np.bincount(first, None, sets.times) - np.bincount(last, None, sets.times)
        )
        runs = np.cumsum(np.r_[0, spanning[:-1] == 0])[first]
        member = np.zeros(sets.times, dtype=np.intp)
        member[runs] = rows
        yield (x.whole.T.take(rows, axis=1) - x.whole.T.take(member[runs], axis=1)).T

    def start(self, x: Matrix) -> Floats:
        return np.zeros(x.width)

    def adverse(self, predictor: Floats) -> Iterator[Floats]:
        centred = predictor - predictor[self.is_event].mean(axis=0)
        yield centred
        yield -centred[self.is_event]

    def fitted_perfectly(self, predictor: Floats) -> Mask:
        """A monotone likelihood spoils no single row. The fitter sees it by its last step."""
        return np.zeros(len(predictor), dtype=np.bool_)

    def is_possible(self, predictor: Floats) -> bool:
        return True

    def surface(self, x: Matrix, coefficients: Floats) -> Surface:
        columns, sums = x.whole.T, self._sums(x, coefficients)
        expected = sums.risks * self._during(sums.inverse[0], sums.inverse[1])
        information = (columns * expected) @ columns.T - (
            sums.at_risk * sums.squared[0]
        ) @ sums.at_risk.T
        if self.efron:
            mixed = (sums.at_risk * sums.squared[1]) @ sums.tied.T
            information += mixed + mixed.T - (sums.tied * sums.squared[2]) @ sums.tied.T
        return Surface(
            sums.log_likelihood, columns @ (self.weights * self.is_event - expected), information
        )

    def schoenfeld_residuals(self, x: Matrix, coefficients: Floats) -> Floats:
        """A row for each row that ends in an event: its terms, less their mean in the risk set."""
        sets, sums = self.sets, self._sums(x, coefficients)
        deaths = np.bincount(sets.factor_times, sets.powers)
        means = (sums.at_risk * sums.inverse[0] - sums.tied * sums.inverse[1]) / deaths
        return np.asarray(x.whole[sets.event_rows] - means.T[sets.event_times])

    def scores(self, x: Matrix, coefficients: Floats) -> Floats:
        """Each row's part of the gradient, for the robust variance of Lin and Wei (1989)."""
        sums, (plain, once, twice) = (found := self._sums(x, coefficients)), found.squared
        hazards, scores = (
            self._during(sums.inverse[0], sums.inverse[1]),
            np.empty((x.length, x.width)),
        )
        for at, (at_risk, tied) in enumerate(zip(sums.at_risk, sums.tied, strict=True)):
            means = self._during(at_risk * plain - tied * once, at_risk * once - tied * twice)
            scores[:, at] = sums.risks * (means - x.whole[:, at] * hazards)
        rows = self.sets.event_rows
        scores[rows] += self.weights[rows, None] * self.schoenfeld_residuals(x, coefficients)
        return scores

    def _sums(self, x: Matrix, coefficients: Floats) -> _Sums:
        sets, predictor = self.sets, x.whole @ coefficients
        is_used, rows = sets.stop > sets.first, sets.event_rows
        # Relative to the highest in its stratum, no risk overflows or is lost beside another's.
        highest = np.full(self.strata.max() + 1, -np.inf)
        np.maximum.at(highest, self.strata, np.where(is_used, predictor, -np.inf))
        predictor = np.where(is_used, predictor - highest[self.strata], -np.inf)
        risks = self.weights * np.exp(predictor)
        at_risk, tied = np.zeros((2, x.width + 1, sets.times))
        for at, column in enumerate([1.0, *x.whole.T]):
            amounts = risks * column
            changes = np.bincount(sets.stop, amounts, sets.times + 1).astype(np.longdouble)
            if self._enter_late:
                changes -= np.bincount(sets.first, amounts, sets.times + 1)
            at_risk[at] = np.cumsum(changes[:0:-1])[::-1]
            if self.efron:
                tied[at] = np.bincount(sets.event_times, amounts[rows], sets.times)
        totals = at_risk[0, sets.factor_times] - sets.shares * tied[0, sets.factor_times]

        def by_time(power: int, order: int) -> Floats:
            return floats(
                np.bincount(sets.factor_times, sets.powers * sets.shares**power / totals**order)
            )

        return _Sums(
            risks,
            float(self.weights[rows] @ predictor[rows] - sets.powers @ np.log(totals)),
            at_risk[1:],
            tied[1:],
            [by_time(power, 1) for power in range(2)],
            [by_time(power, 2) for power in range(3)],
        )

    @cached_property
    def _enter_late(self) -> bool:
        return bool(self.sets.first.any())

    def _during(self, amounts: Floats, spared: Floats) -> Floats:
        """Each row's sum over its event times, less what it is spared at its own event."""
        sets, totals = self.sets, np.r_[0, np.cumsum(amounts, dtype=np.longdouble)]
        found = (totals[sets.stop] - totals[sets.first]).astype(np.float64)
        found[sets.event_rows] -= spared[sets.event_times]
        return floats(found)


def proportionality_tests(
    residuals: Floats, times: Floats, weights: Floats, covariance: Floats
) -> tuple[Floats, Floats, float]:
    """Grambsch and Therneau's (1994) tests of a slope in the scaled Schoenfeld residuals.

    Returns each coefficient's correlation with time, its χ², and the χ² of all together.
    """
    events = weights.sum()
    centred = times - weights @ times / events
    spread, slope = weights @ centred**2, (weights * centred) @ residuals
    scaled = residuals @ covariance
    scaled -= weights @ scaled / events
    correlations = covariance @ slope / np.sqrt(spread * (weights @ scaled**2))
    each = events * (covariance @ slope) ** 2 / (np.diag(covariance) * spread)
    return correlations, each, float(events * slope @ covariance @ slope / spread)
