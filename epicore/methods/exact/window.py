"""Estimates and limits from the part of a distribution that lies around the observed count."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from epicore.methods.roots import newton
from epicore.methods.tables import Floats, normal_quantile, quietly, tail_area


@dataclass(frozen=True, eq=False)
class Window:
    """A row of log weights for each distribution, taken at its `log_ratio`.

    `moves` are counts less the observed one. Any other log ratio only tilts the weights.
    """

    moves: Floats
    log_weights: Floats
    log_ratio: Floats
    deviation: Floats

    def estimate(self) -> Floats:
        """The conditional maximum-likelihood ratio, at which the mean move is 0."""
        return self._balance(np.maximum(self.moves, 0), np.maximum(-self.moves, 0), 0.0, 0.0)

    def limits(self, level: float, *, midp: bool = False) -> tuple[Floats, Floats]:
        odds, z = float(special.logit(tail_area(level))), normal_quantile(level)
        upper_tail = np.heaviside(self.moves, 0.5 if midp else 1.0)
        lower_tail = np.heaviside(-self.moves, 0.5 if midp else 1.0)
        return (
            self._balance(upper_tail, 1 - upper_tail, odds, -z),
            self._balance(1 - lower_tail, lower_tail, -odds, z),
        )

    @quietly
    def _balance(self, above: Floats, below: Floats, log_odds: float, guess: float) -> Floats:
        """The ratio at which two weighted sums have the given log odds: a nearly straight line."""
        terms = np.stack([above, below, above * self.moves, below * self.moves], axis=1)
        # At an end of its range, the observed count alone gives a tail of a half or more.
        possible = np.isfinite(self.log_weights)
        has_above = possible[:, self.moves > 0].any(axis=1) | (log_odds < 0)
        has_below = possible[:, self.moves < 0].any(axis=1) | (log_odds > 0)
        solvable = has_above & has_below
        log_weights = self.log_weights[solvable]

        def imbalance(tilt: Floats) -> tuple[Floats, Floats]:
            up, down, up_moves, down_moves = (
                np.exp(log_weights + tilt[:, None] * self.moves) @ terms
            ).T
            return np.log(up / down) - log_odds, up_moves / up - down_moves / down

        ratios = np.where(has_above, 0.0, np.inf)
        # Newton's error is about the square of its last step.
        tilt = newton(imbalance, guess / self.deviation[solvable], tolerance=1e-9, longest_step=2)
        ratios[solvable] = np.exp(self.log_ratio[solvable] + tilt)
        return ratios
