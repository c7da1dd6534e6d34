"""Each category's rate against that of a reference, crude and within strata."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.levels import Levels
from epicore.dataset.strata import Strata
from epicore.methods.score import Score, rate_score, trend_score
from epicore.methods.tables import Estimates, Floats, Rates


@dataclass(frozen=True, eq=False)
class RateRatios:
    """The reference has a ratio of 1, with no confidence interval and no test."""

    ratios: Estimates
    statistic: Floats
    p: Floats
    # None for two categories, or for more in no known order.
    trend: Score | None


def rate_ratios(
    levels: Levels,
    places: NDArray[np.intp],
    base: int,
    strata: Strata,
    amounts: tuple[Floats, Floats],
    level: float,
) -> RateRatios:
    """`places` gives each row's category, and `amounts` its events and time."""
    events, times = (strata.split_sum(places, len(levels), each) for each in amounts)
    scores = [
        rate_score(Rates(events[at], events[base], times[at], times[base])).summed()
        for at in range(len(levels))
    ]
    found = np.hstack([(*each.odds_ratio.limits(level), each.statistic, each.p) for each in scores])
    found[:, base] = 1, np.nan, np.nan, np.nan, np.nan
    trend = None
    if levels.scores is not None and len(levels) > 2:
        category, stratum = cells = np.nonzero(times)
        trend = trend_score(
            stratum,
            strata.count,
            levels.scores[category],
            events[cells],
            times[cells],
            is_time=True,
        ).summed()
    return RateRatios(Estimates(*found[:3]), found[3], found[4], trend)
