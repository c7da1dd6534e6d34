"""The Kaplan–Meier estimate, its percentiles, and the log-rank test.

A row is at risk after its entry, and up to and including its exit. Kalbfleisch and Prentice (2002),
The Statistical Analysis of Failure Time Data, chapter 1.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from epicore.methods.tables import (
    ChiSquared,
    Estimate,
    Estimates,
    Floats,
    Mask,
    chi_squared,
    floats,
    normal_quantile,
    quietly,
)

Indices = NDArray[np.intp]


class Spells(NamedTuple):
    entries: Floats
    exits: Floats
    is_event: Mask
    weights: Floats

    def select(self, rows: Mask | Indices) -> Self:
        return type(self)(
            self.entries[rows], self.exits[rows], self.is_event[rows], self.weights[rows]
        )

    def at_risk(self, times: Floats) -> Floats:
        """For times in order. At time 0, those who start then are counted."""
        first, stop = (np.searchsorted(times, each, "right") for each in (self.entries, self.exits))
        first = np.where(self.entries == 0, 0, first)
        entering, leaving = (
            np.bincount(each, self.weights, len(times) + 1) for each in (first, stop)
        )
        return floats(np.cumsum(entering - leaving)[:-1])

    def events(self, times: Floats) -> Floats:
        """Those up to each time, since the time before."""
        places = np.searchsorted(times, self.exits[self.is_event])
        return floats(np.bincount(places, self.weights[self.is_event], len(times) + 1)[:-1])


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    spells: Spells
    level: float

    @cached_property
    def times(self) -> Floats:
        return np.unique(self.spells.exits[self.spells.is_event])

    @cached_property
    @quietly
    def curve(self) -> Estimates:
        """Just after each event time, with Greenwood's variance on the log–log scale."""
        at_risk, events = self.spells.at_risk(self.times), self.spells.events(self.times)
        survival = np.cumprod(1 - events / at_risk)
        error = np.sqrt(np.cumsum(events / at_risk / (at_risk - events))) / np.log(survival)
        powers = (np.exp(sign * normal_quantile(self.level) * error) for sign in (-1, 1))
        lower, upper = (np.where(survival > 0, survival**power, np.nan) for power in powers)
        return Estimates(floats(survival), lower, upper)

    def at(self, times: Floats) -> Estimates:
        """It is not known past the last exit, unless nobody is left."""
        places = np.searchsorted(self.times, times, "right")
        value, lower, upper = (
            np.r_[start, part][places]
            for start, part in zip((1, np.nan, np.nan), self.curve, strict=True)
        )
        is_known = (times <= self.spells.exits.max()) | (value == 0)
        return Estimates(*(np.where(is_known, part, np.nan) for part in (value, lower, upper)))

    def percentile(self, percent: float) -> Estimate:
        """The first time by which so many have had the event; and the same for each limit."""
        reached = (self.times[part <= 1 - percent / 100 + 1e-12] for part in self.curve)
        value, lower, upper = (float(times[0]) if len(times) else np.nan for times in reached)
        return Estimate(value, float(np.fmin(lower, value)), upper)

    @property
    def first_gap(self) -> float:
        """The first time after which nobody is left at risk until others enter, or NaN."""
        order = np.argsort(self.spells.entries)
        reach = np.maximum.accumulate(self.spells.exits[order])[:-1]
        gaps = reach[self.spells.entries[order][1:] > reach]
        emptied = self.times[(self.curve.value == 0) & (self.times < self.spells.exits.max())]
        return (
            float(np.min(np.r_[gaps, emptied], initial=np.inf))
            if len(gaps) or len(emptied)
            else np.nan
        )


class LogRank(NamedTuple):
    observed: Floats
    expected: Floats
    # The weighted excess of events in each group, with its covariance.
    excess: Floats
    covariance: Floats

    @property
    def test(self) -> ChiSquared:
        values, axes = np.linalg.eigh(self.covariance)
        kept = values > 1e-10 * max(values[-1], 1e-300)
        return chi_squared(
            float((self.excess @ axes[:, kept]) ** 2 @ (1 / values[kept])), kept.sum()
        )

    @quietly
    def trend(self, scores: Floats) -> ChiSquared:
        centred = scores - scores.mean()
        return chi_squared((centred @ self.excess) ** 2 / (centred @ self.covariance @ centred))


def log_rank(
    spells: Spells, groups: Indices, count: int, strata: Indices, *, wilcoxon: bool = False
) -> LogRank:
    """With `wilcoxon`, each time is weighted by its number at risk (Breslow 1970)."""
    # Laid end to end by rank, the strata share no time, and so no risk set.
    times = np.unique(spells.exits[spells.is_event])
    entries, exits = (
        floats(1 + strata * (len(times) + 1) + np.searchsorted(times, each, "right"))
        for each in spells[:2]
    )
    spells = spells._replace(entries=entries, exits=exits)
    times, own = (
        np.unique(exits[spells.is_event]),
        [spells.select(groups == at) for at in range(count)],
    )
    at_risk, events = (
        np.array([each.at_risk(times) for each in own]),
        np.array([each.events(times) for each in own]),
    )
    total, deaths = at_risk.sum(axis=0), events.sum(axis=0)
    shares, weights = at_risk / total, total if wilcoxon else np.ones(len(times))
    spread = weights**2 * deaths * (total - deaths) / np.maximum(total - 1, 1)
    covariance = np.diag(shares @ spread) - (shares * spread) @ shares.T
    return LogRank(
        events.sum(axis=1), shares @ deaths, (events - shares * deaths) @ weights, covariance
    )
