"""Limits that are derived from a test, or from the limits of another measure."""

from numpy.typing import ArrayLike

from epicore.methods import wald
from epicore.methods.cornfield import fitted_counts
from epicore.methods.exact import exact_limits
from epicore.methods.tables import Counts, Estimate, Estimates, floats, quietly


@quietly
def limits_from_test(effect: wald.Effect, chi_squared: ArrayLike, level: float) -> Estimates:
    """Miettinen's test-based limits, whose standard error is the estimate over its test's chi."""
    variance = effect.linear**2 / floats(chi_squared)
    return wald.Effect(effect.value, variance, effect.is_ratio).limits(level)


@quietly
def thomas_gart_limits(t: Counts, level: float) -> Estimate:
    """For one table's risk ratio: those of the tables fitted at the odds ratio's exact limits."""
    _, lower, upper = exact_limits(t, level)
    tables = (t, fitted_counts(t, lower), fitted_counts(t, upper))
    return Estimate(*(wald.risk_ratio(table).value.item() for table in tables))
