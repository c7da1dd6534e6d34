"""Every stratum's distribution at one log ratio."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from epicore.methods.exact import convolution
from epicore.methods.exact.cells import Cells, Indices
from epicore.methods.exact.convolution import NEGLIGIBLE, Distribution
from epicore.methods.tables import Floats, quietly


class Batch(NamedTuple):
    """Some strata's probabilities of each move from their centres, a row each."""

    strata: Indices
    moves: Floats
    probabilities: Floats
    # The log probability of the centre itself.
    log_centre: Floats


def reach_of(centres: Cells) -> Floats:
    """How far from its centre a distribution has terms that are not negligible."""
    return np.ceil(17 * centres.deviation + 50)


@dataclass(frozen=True, eq=False)
class Tilted:
    """`lowest` holds distinct margins, each with its fewest exposed cases and some `copies`.

    Counts here are exposed cases above those fewest.
    """

    lowest: Cells
    copies: Floats
    log_ratio: float

    @cached_property
    def centres(self) -> Floats:
        return self.lowest.moves_to_centre(self.log_ratio)

    @cached_property
    @quietly
    def batches(self) -> list[Batch]:
        centred = self.lowest.shifted(self.centres)
        reach, found = reach_of(centred), []
        for strata in centred.batches(reach):
            moves, log_weights = centred.select(strata).log_weights(self.log_ratio, reach[strata])
            weights = np.exp(log_weights)
            weights[weights < NEGLIGIBLE] = 0
            sums = weights.sum(axis=1)
            found.append(Batch(strata, moves, weights / sums[:, None], -np.log(sums)))
        return found

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and the variance of the total, which need no convolution."""
        mean, variance = self.copies @ self.centres, 0.0
        for strata, moves, probabilities, _ in self.batches:
            means = probabilities @ moves
            mean += self.copies[strata] @ means
            variance += float(self.copies[strata] @ (probabilities @ moves**2 - means**2))
        return float(mean), float(variance)

    @cached_property
    def log_peak(self) -> float:
        """The log probability that every stratum is at its centre."""
        return float(sum(self.copies[batch.strata] @ batch.log_centre for batch in self.batches))

    def log_probability(self, counts: Floats) -> float:
        """The log probability that all copies of each stratum have the count given for it."""
        centred = self.lowest.shifted(self.centres)
        away = centred.log_weight_of(counts - self.centres, self.log_ratio)
        return float(self.copies @ away) + self.log_peak

    def log_odds_against(self, other: "Tilted", total: Floats | float) -> Floats:
        """The log of how much more probable a total is here than at another log ratio."""
        at_centres = self.log_peak - other.log_probability(self.centres)
        further = np.asarray(total - self.copies @ self.centres)
        return np.asarray(at_centres + (self.log_ratio - other.log_ratio) * further)

    @cached_property
    def total(self) -> Distribution:
        moves = convolution.total(
            part
            for strata, moves, probabilities, _ in self.batches
            for part in convolution.partial_totals(moves[0], probabilities, self.copies[strata])
        )
        return Distribution(moves.first + float(self.copies @ self.centres), moves.probabilities)
