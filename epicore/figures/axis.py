"""A numeric axis: its range, its ticks, and what falls off its ends."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from epicore.figures.canvas import GRID, INK, wrapped
from epicore.messages import Text
from epicore.methods.tables import Floats, Mask, floats

MOST_TICKS = 8
# The leading digits of a log axis's ticks, from the finest set to the coarsest.
_STEPS = ((1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool

    @classmethod
    def around(
        cls,
        values: ArrayLike,
        *,
        log: bool,
        low: float | None,
        high: float | None,
        open_ends: bool = False,
    ) -> Self:
        """Holds all the values that it can show, unless its ends are given."""
        shown = floats(values)
        shown = shown[(abs(shown) < 1e200) & (shown > (1e-200 if log else -np.inf))]
        forward, back = (math.log10, lambda x: 10.0**x) if log else (float, float)
        start, end = (forward(shown.min()), forward(shown.max())) if len(shown) else (0.0, 0.0)
        margin = ((end - start) or abs(end) or 4) * (0.18 if open_ends else 0.07)
        start = start - margin if low is None or (log and low <= 0) else forward(low)
        end = end + margin if high is None or (log and high <= 0) else forward(high)
        if end <= start:
            start, end = (start, start + margin) if high is None else (end - margin, end)
        return cls(back(start), back(end), log)

    def holds(self, values: ArrayLike) -> Mask:
        return np.asarray((floats(values) >= self.low) & (floats(values) <= self.high))

    def share(self, values: ArrayLike) -> Floats:
        """How far along the axis each value lies, from 0 to 1."""
        places = np.r_[self.low, self.high, self.clipped(values)]
        places = np.log(places) if self.log else places
        return floats((places[2:] - places[0]) / ((places[1] - places[0]) or 1))

    def clipped(self, values: ArrayLike) -> Floats:
        return np.clip(floats(values), self.low, self.high)

    def layout(self, title: Text, most_ticks: int = MOST_TICKS) -> dict[str, Any]:
        ends = [math.log10(end) if self.log else end for end in (self.low, self.high)]
        return {
            "title": {"text": wrapped(title, 70), "standoff": 10},
            "type": "log" if self.log else "linear",
            "range": ends,
            "automargin": True,
            "showline": True,
            "linecolor": INK,
            "ticks": "outside",
            "gridcolor": GRID,
            "zeroline": False,
            "exponentformat": "power",
            "separatethousands": True,
            "minexponent": 6,
            **(self._log_ticks(most_ticks) if self.log else {}),
        }

    def _log_ticks(self, most: int) -> dict[str, Any]:
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        for steps in _STEPS:
            ticks = [
                tick
                for power in powers
                for step in steps
                if self.low <= (tick := step * 10.0**power) <= self.high
            ]
            if len(ticks) <= most:
                break
        if len(ticks) < 3 and steps is _STEPS[0]:
            return {}
        ticks = ticks[:: len(ticks) // (most + 1) + 1]
        return {
            "tickmode": "array",
            "tickvals": ticks,
            "ticktext": [f"{tick:,.6g}" for tick in ticks],
        }
