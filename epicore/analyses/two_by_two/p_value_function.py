"""The p-value of every ratio, which shows all confidence intervals at once."""

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.messages import msg
from epicore.methods import score_limits
from epicore.methods.exact import Conditional
from epicore.methods.mantel_haenszel import risk_ratio
from epicore.methods.tables import Counts, Estimate, Floats, T, tail_area
from epicore.presentation.comparisons import Frequency
from epicore.presentation.plots import Chart, Series

_WIDEST_LEVEL = 99.9
_MOST_STRATA = 100_000


def p_value_function(
    t: T, measure: Measure[T], conditional: Conditional | None, level: float
) -> tuple[Chart, ...]:
    if isinstance(t, Counts) and measure.frequency is Frequency.RISK:
        name, method, one = msg("Risk ratio"), msg("Score test"), len(t.a) == 1
        span = (
            score_limits.risk_ratio_limits(t, _WIDEST_LEVEL)
            if one
            else risk_ratio(t).effect.limits(_WIDEST_LEVEL).only()
        )
        ratios = _ratios(span) if len(t.a) <= _MOST_STRATA else np.empty(0)
        p = np.array([score_limits.risk_ratio_test(t, ratio).p for ratio in ratios])
    elif conditional is not None and len(conditional.cells):
        name, method = (
            msg("Incidence-rate ratio") if conditional.is_binomial else msg("Odds ratio"),
            msg("Mid-p"),
        )
        ratios = _ratios(conditional.estimate(_WIDEST_LEVEL, midp=True))
        p = conditional.p_value_function(ratios)
    else:
        return ()
    chart = Chart(
        msg("P-value function ({method})", method=method),
        name,
        msg("Two-sided p-value"),
        (Series(method, ratios, p, "line"),),
        log_x=True,
        reference_x=1.0,
        reference_y=2 * tail_area(level),
        comparison=True,
    )
    return (chart,) if len(ratios) else ()


def _ratios(span: Estimate) -> Floats:
    """Between the limits; on an open side, a long way from the other one."""
    lower = span.lower if span.lower > 0 else span.upper / 1e3
    upper = span.upper if span.upper < np.inf else lower * 1e3
    return np.geomspace(lower, upper, 161) if 0 < lower < upper < np.inf else np.empty(0)
