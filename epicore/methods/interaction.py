"""The joint effect of two exposures, with Hosmer and Lemeshow's (1992) delta-method limits."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from epicore.methods import wald
from epicore.methods.tables import Floats, quietly

NEITHER, FIRST, SECOND, BOTH = range(4)


class Interaction(NamedTuple):
    reri: wald.Effect
    ap: wald.Effect
    s: wald.Effect
    mult: wald.Effect


@dataclass(frozen=True, eq=False)
class JointGroups:
    """The risk or odds with neither exposure, the first, the second and both."""

    values: Floats
    log_variances: Floats

    @classmethod
    @quietly
    def of(cls, cases: Floats, totals: Floats, *, odds: bool) -> Self:
        if odds:
            return cls(cases / (totals - cases), 1 / cases + 1 / (totals - cases))
        return cls(cases / totals, 1 / cases - 1 / totals)

    @quietly
    def ratio(self, group: int, reference: int) -> wald.Effect:
        return wald.ratio(
            self.values[group] / self.values[reference],
            self.log_variances[group] + self.log_variances[reference],
        )

    @quietly
    def interaction(self) -> Interaction:
        a, b, c = self.values[1:] / self.values[NEITHER]
        reri, separate = c - a - b + 1, a + b - 2
        known = np.isfinite(self.log_variances).all()

        def variance(*slopes: float) -> float:
            """From a measure's slope in the logarithm of each group's risk or odds."""
            return float(np.square(slopes) @ self.log_variances) if known else np.nan

        # Ratios that add up to exactly 2 can leave a trace of rounding.
        synergy = (c - 1) / separate if c > 1 and separate > 1e-13 else np.nan
        return Interaction(
            wald.difference(reri, variance(c - a - b, a, b, c)),
            wald.difference(reri / c, variance(1 / c, a / c, b / c, (a + b - 1) / c)),
            wald.ratio(
                synergy,
                variance(2 / separate - 1 / (c - 1), a / separate, b / separate, c / (c - 1)),
            ),
            wald.ratio(c / (a * b), variance(1, 1, 1, 1)),
        )
