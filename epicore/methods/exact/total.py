"""Exact inference on a common ratio, from the total of exposed cases over the strata."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epicore.methods.exact.cells import Cells
from epicore.methods.exact.tilted import Tilted, reach_of
from epicore.methods.exact.window import Window
from epicore.methods.roots import newton
from epicore.methods.tables import Counts, Estimate, Floats, Rates, floats, quietly

# The numbers in all the strata's windows together. This many take a few seconds.
_BUDGET = 6_000_000
# Log probabilities this close are a tie that rounding has parted.
TIE = 1e-7


@dataclass(frozen=True)
class Tails:
    """The probabilities of a total below the observed one, equal to it, and above it."""

    below: float
    equal: float
    above: float

    @property
    def lower(self) -> float:
        return min(self.below + self.equal, 1.0)

    @property
    def upper(self) -> float:
        return min(self.above + self.equal, 1.0)

    @property
    def lower_midp(self) -> float:
        return self.below + self.equal / 2

    @property
    def upper_midp(self) -> float:
        return self.above + self.equal / 2

    @property
    def smaller(self) -> float:
        return min(self.lower, self.upper)

    @property
    def smaller_midp(self) -> float:
        return min(self.lower_midp, self.upper_midp)

    @property
    def doubled(self) -> float:
        return min(2 * self.smaller, 1.0)

    @property
    def doubled_midp(self) -> float:
        return min(2 * self.smaller_midp, 1.0)


class Conditional:
    """The distribution is built once, at the ratio that centres it on the observed total.

    There all its terms are positive and none that matters underflows. Limits and tail areas at
    other ratios come from tilting it. `factor` is a known factor in each stratum's ratio.
    """

    def __init__(self, t: Counts | Rates, factor: Floats | None = None) -> None:
        self.cells = Cells.of(t, factor)
        self.is_binomial = isinstance(t, Rates)
        self.lowest, self.copies = self.cells.grouped()
        self.observed = float(self.cells.room_below.sum())
        self.highest = float(self.copies @ self.lowest.room_above)
        self._tilts: dict[float, Tilted] = {}

    def at(self, log_ratio: float) -> Tilted:
        if log_ratio not in self._tilts:
            # Only the latest few are kept, as each may be large.
            self._tilts = dict(list(self._tilts.items())[-1:])
            self._tilts[log_ratio] = Tilted(self.lowest, self.copies, log_ratio)
        return self._tilts[log_ratio]

    def _tilt_until(
        self, distance: Callable[[Tilted], tuple[float, float]], start: float, *ends: float
    ) -> Tilted:
        """`distance` is in standard deviations, with its slope. A twentieth of one will do."""

        def settling(log_ratio: Floats) -> tuple[Floats, Floats]:
            value, slope = distance(self.at(log_ratio.item()))
            return floats(0.0 if abs(value) < 0.05 else value), floats(slope)

        return self.at(newton(settling, start, *ends, longest_step=3).item())

    @cached_property
    def centred(self) -> Tilted:
        # A total at an end of its range has no finite estimate, so aim a little inside.
        aim = min(max(self.observed, 0.25), self.highest - 0.25)

        def distance(tilted: Tilted) -> tuple[float, float]:
            mean, variance = tilted.moments
            deviation = np.sqrt(max(variance, 1e-12))
            return (mean - aim) / deviation, deviation

        start = np.average(self.cells.log_ratio, weights=self.cells.deviation**2)
        return self._tilt_until(distance, float(start))

    @cached_property
    @quietly
    def window(self) -> Window:
        total = self.centred.total
        deviation = np.sqrt(self.centred.moments[1] + 0.5)
        return Window(
            total.counts - self.observed,
            np.log(total.probabilities)[None],
            floats(self.centred.log_ratio),
            floats(deviation),
        )

    def estimate(self, level: float, *, midp: bool = False) -> Estimate:
        """The conditional maximum-likelihood ratio, with Fisher or mid-p limits."""
        if not len(self.cells):
            return Estimate(np.nan)
        lower, upper = self.window.limits(level, midp=midp)
        return Estimate(self.window.estimate().item(), lower.item(), upper.item())

    @quietly
    def _log_probabilities(self, source: Tilted, null: Tilted) -> Floats:
        """At the null, those of the totals that lie in the window of the source."""
        total = source.total
        return np.asarray(np.log(total.probabilities) - source.log_odds_against(null, total.counts))

    @quietly
    def tails(self, ratio: float = 1.0) -> Tails:
        if not len(self.cells):
            return Tails(0.0, 1.0, 0.0)
        moves, null = self.window.moves, self.at(float(np.log(ratio)))
        probabilities = np.exp(self._log_probabilities(self.centred, null))
        equal = min(float(probabilities[moves == 0].sum()), 1.0)
        # The window holds all of the tail that leads away from the null. The other is the rest.
        is_high = self.centred.log_ratio > null.log_ratio
        far = float(probabilities[moves > 0 if is_high else moves < 0].sum())
        near = max(1 - far - equal, 0.0) * (self.observed != (0 if is_high else self.highest))
        return Tails(near, equal, far) if is_high else Tails(far, equal, near)

    @quietly
    def two_sided(self, ratio: float = 1.0) -> float:
        """Fisher's rule: the probability of all totals that are no more probable than this one."""
        if not len(self.cells):
            return 1.0
        moves, null = self.window.moves, self.at(float(np.log(ratio)))
        own = self._log_probabilities(self.centred, null)
        bound = own[moves == 0].item() + TIE
        divergence = self._divergence(self.centred, null)
        if divergence < 0.5:
            return min(float(np.exp(own[own <= bound]).sum()), 1.0)
        side = np.sign(self.centred.log_ratio - null.log_ratio)
        p = float(np.exp(own[moves * side >= 0]).sum())
        end = self.lowest.room_above * (side < 0)
        at_end = null.log_probability(end)
        if p == 0 or at_end > bound or self.copies @ end == self.observed:
            return min(p, 1.0)
        # No distribution lies farther from the null than the one that is all at the end.
        opposite = self._opposite(null, min(divergence, max(-at_end, 0.0)), side)
        other = self._log_probabilities(opposite, null)
        beyond = ((opposite.total.counts - self.observed) * side < 0) & (other <= bound)
        return min(p + float(np.exp(other[beyond]).sum()), 1.0)

    @staticmethod
    def _divergence(tilted: Tilted, null: Tilted) -> float:
        return max(tilted.log_odds_against(null, tilted.moments[0]).item(), 0.0)

    def _opposite(self, null: Tilted, divergence: float, side: float) -> Tilted:
        """The distribution as far from the null as the observed one, on its other side."""

        def distance(tilted: Tilted) -> tuple[float, float]:
            far = np.sqrt(2 * self._divergence(tilted, null))
            slope = abs(tilted.log_ratio - null.log_ratio) * tilted.moments[1] / max(far, 1e-9)
            return side * (np.sqrt(2 * divergence) - far), slope

        ends = (-np.inf, null.log_ratio) if side > 0 else (null.log_ratio, np.inf)
        return self._tilt_until(distance, 2 * null.log_ratio - self.centred.log_ratio, *ends)

    @quietly
    def p_value_function(self, ratios: Floats) -> Floats:
        """Two-sided mid-p values, for ratios within about the 99.99% limits."""
        window = self.window
        lower_tail = np.heaviside(-window.moves, 0.5)
        lower = np.empty(len(ratios))
        for at, tilt in enumerate(np.log(ratios) - window.log_ratio):
            log_weights = window.log_weights[0] + tilt * window.moves
            weights = np.exp(log_weights - log_weights.max())
            lower[at] = weights @ lower_tail / weights.sum()
        return np.asarray(2 * np.minimum(lower, 1 - lower))


def tail_probabilities(t: Counts | Rates, ratio: float = 1.0) -> Tails:
    return Conditional(t).tails(ratio)


def is_affordable(conditional: Conditional) -> bool:
    """Judged at the widest that each stratum's distribution can be."""
    lowest = conditional.lowest
    widest = lowest.shifted(np.floor(lowest.room_above / 2))
    return bool(widest.widths(reach_of(widest)).sum() <= _BUDGET)
