"""The risk ratio from a case–control table and the frequency of the disease (Gart 1979, eq. 3)."""

from epicore.methods.tables import Counts, quietly
from epicore.methods.wald import Effect, ratio


@quietly
def implied_risk_ratio(t: Counts, frequency: float) -> Effect:
    """The variance, by the delta method, takes the frequency as known."""
    p1, p0 = t.a / t.m1, t.c / t.m0
    exposed = p1 * frequency + p0 * (1 - frequency)
    spread = exposed * (1 - exposed)
    by_cases, by_controls = 1 / (p1 * (1 - p1)) - frequency / spread, (1 - frequency) / spread
    variance = by_cases**2 * p1 * (1 - p1) / t.m1 + by_controls**2 * p0 * (1 - p0) / t.m0
    return ratio(p1 / (1 - p1) * (1 - exposed) / exposed, variance)
