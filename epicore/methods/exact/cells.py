"""A stratum's cells as they move with its exposed cases, and the weights of those moves."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from epicore.methods.cornfield import fitted_exposed_cases
from epicore.methods.tables import Counts, Floats, Mask, Rates, distinct, quietly

Indices = NDArray[np.intp]

# Strata are worked on in batches of about this many numbers, which bounds the memory.
_BATCH = 500_000


@dataclass(frozen=True, eq=False)
class Cells:
    """With one more exposed case, the `rising` cells gain one and the `falling` ones lose one.

    Each has a column for each stratum. `offset` is the log of a known factor in its ratio, such as
    the ratio of person-times.
    """

    rising: Floats
    falling: Floats
    offset: Floats

    @classmethod
    def of(cls, t: Counts | Rates, factor: Floats | None = None) -> Self:
        """The strata that have no empty margin. `factor` multiplies each one's ratio."""
        offset = np.log((np.ones(len(t.a)) if factor is None else factor)[t.informative])
        t = t.select(t.informative)
        if isinstance(t, Rates):
            return cls(t.a[None], t.b[None], offset + np.log(t.n1) - np.log(t.n0))
        return cls(np.array([t.a, t.d]), np.array([t.b, t.c]), offset)

    def __len__(self) -> int:
        return len(self.offset)

    def select(self, strata: Indices | Mask) -> Self:
        return type(self)(self.rising[:, strata], self.falling[:, strata], self.offset[strata])

    def shifted(self, moves: Floats) -> Self:
        return type(self)(self.rising + moves, self.falling - moves, self.offset)

    @property
    def room_below(self) -> Floats:
        return np.asarray(self.rising.min(axis=0))

    @property
    def room_above(self) -> Floats:
        return np.asarray(self.falling.min(axis=0))

    @property
    def deviation(self) -> Floats:
        """Roughly the standard deviation of the distribution that is centred on these cells."""
        return np.asarray((1 / (self.rising + 1) + 1 / (self.falling + 1)).sum(axis=0) ** -0.5)

    @property
    def log_ratio(self) -> Floats:
        """Roughly the log ratio that centres the distribution on these cells. Always finite."""
        return np.asarray(
            np.log((self.rising + 0.5) / (self.falling + 0.5)).sum(axis=0) - self.offset
        )

    def grouped(self) -> tuple[Self, Floats]:
        """Each distinct set of margins with its fewest exposed cases, and how often it occurs."""
        lowest = self.shifted(-self.room_below)
        first, places = distinct(*lowest.rising, *lowest.falling, self.offset)
        return lowest.select(first), np.bincount(places).astype(np.float64)

    def moves_to_centre(self, log_ratio: float) -> Floats:
        """The moves that bring each stratum to within one of its most probable table."""
        if len(self.rising) == 1:
            fitted = (self.rising[0] + self.falling[0]) * special.expit(log_ratio + self.offset)
        else:
            (a, d), (b, c) = self.rising, self.falling
            fitted = fitted_exposed_cases(Counts(a, b, c, d), np.exp(log_ratio + self.offset))
        return np.asarray(
            np.clip(np.rint(fitted - self.rising[0]), -self.room_below, self.room_above)
        )

    def widths(self, reach: Floats) -> Floats:
        return np.asarray(
            np.minimum(reach, self.room_below) + np.minimum(reach, self.room_above) + 1
        )

    def batches(self, reach: Floats) -> Iterator[Indices]:
        """The strata, in sets whose windows are about as wide."""
        if len(self) == 1:
            yield np.arange(1)
            return
        size = np.ceil(np.log2(self.widths(reach)))
        for power in np.unique(size):
            alike = np.flatnonzero(size == power)
            yield from np.array_split(
                alike, min(len(alike), int(len(alike) * 2**power / _BATCH) + 1)
            )

    @quietly
    def log_weights(self, log_ratio: Floats | float, reach: Floats) -> tuple[Floats, Floats]:
        """The moves within reach, and a row of their log weights, relative to no move, a stratum.

        Sums of the logs of ratios near 1 keep the digits that log-gamma loses on huge counts.
        """
        below, above = (
            int(np.minimum(reach, room).max()) for room in (self.room_below, self.room_above)
        )
        tilt = (log_ratio + self.offset)[:, None]
        weights = np.zeros((len(self), below + above + 1))
        weights[:, :below] = _walk(self.rising, self.falling, -tilt, below)[:, ::-1]
        weights[:, below + 1 :] = _walk(self.falling, self.rising, tilt, above)
        return np.arange(-below, above + 1.0), weights

    def log_weight_of(self, moves: Floats, log_ratio: float) -> Floats:
        """The log weight of one move for each stratum, however far, relative to no move."""
        factorials = _log_factorial_ratio(self.rising, moves) + _log_factorial_ratio(
            self.falling, -moves
        )
        return np.asarray(moves * (log_ratio + self.offset) - factorials.sum(axis=0))


def _walk(losing: Floats, gaining: Floats, tilt: Floats, length: int) -> Floats:
    steps = np.arange(length)
    ratios = np.maximum(losing[..., None] - steps, 0) / (gaining[..., None] + (steps + 1))
    return np.cumsum(np.log(ratios.prod(axis=0)) + tilt, axis=1)


@quietly
def _log_factorial_ratio(start: Floats, change: Floats) -> Floats:
    """log((start + change)! / start!), by Stirling's series where both are large."""
    end = start + change
    series = (start + 0.5) * np.log1p(change / start) + change * (np.log(end) - 1)
    direct = special.gammaln(end + 1) - special.gammaln(start + 1)
    return np.asarray(
        np.where(np.minimum(start, end) > 1e4, series + (1 / end - 1 / start) / 12, direct)
    )
