"""Exact limits and conditional estimates for each stratum on its own."""

from collections.abc import Callable, Sequence

import numpy as np

from epicore.methods import wald
from epicore.methods.exact.cells import Cells, Indices
from epicore.methods.exact.window import Window
from epicore.methods.tables import Counts, Estimates, Floats, Rates, distinct, quietly

# The numbers in all the windows together. This many take a few seconds.
_BUDGET = 20_000_000


def exact_limits(t: Counts | Rates, level: float, *, midp: bool = False) -> Estimates:
    """Limits around the sample odds ratio or rate ratio."""
    sample = wald.rate_ratio(t) if isinstance(t, Rates) else wald.odds_ratio(t)
    return Estimates(sample.value, *_solve(t, 2, lambda window: window.limits(level, midp=midp)))


def conditional_estimates(t: Counts | Rates) -> Floats:
    return _solve(t, 1, lambda window: [window.estimate()])[0]


def limits_are_affordable(t: Counts | Rates) -> bool:
    cells = Cells.of(t)
    if cells.widths(_reach(cells)).sum() > _BUDGET:
        cells, _ = _distinct_tables(cells)
    return bool(cells.widths(_reach(cells)).sum() <= _BUDGET)


def _reach(cells: Cells) -> Floats:
    """Covers the distribution at a 99.99% limit, four deviations away, to double precision."""
    return np.ceil(12 * cells.deviation + 45)


def _distinct_tables(cells: Cells) -> tuple[Cells, Indices]:
    """Person-time only scales a rate ratio, so it is left out here and put back later."""
    first, places = distinct(*cells.rising, *cells.falling)
    return Cells(cells.rising, cells.falling, np.zeros(len(cells))).select(first), places


@quietly
def _solve(
    t: Counts | Rates, count: int, solver: Callable[[Window], Sequence[Floats]]
) -> list[Floats]:
    every = Cells.of(t)
    cells, places = _distinct_tables(every)
    found, reach = np.empty((count, len(cells))), _reach(cells)
    for batch in cells.batches(reach):
        part = cells.select(batch)
        centre = part.log_ratio
        found[:, batch] = solver(
            Window(*part.log_weights(centre, reach[batch]), centre, part.deviation)
        )
    ratios = np.full((count, len(t.a)), np.nan)
    ratios[:, t.informative] = found[:, places] / np.exp(every.offset)
    return list(ratios)
