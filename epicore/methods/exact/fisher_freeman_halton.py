"""Fisher's exact test of an r × c table.

Columns are filled one at a time. What is left to fill depends only on the sorted remaining row
totals, the "state", so partial tables that share one are merged. A partial table is settled as soon
as all its completions, or none, are at most as likely as the observed table.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from epicore.methods.tables import Floats, distinct, floats

Indices = NDArray[np.intp]

# The numbers that may be listed, which keeps a test to a few seconds.
_MOST_WORK = 24_000_000
_TIE = 1e-7


class _TooLarge(Exception):
    pass


class _Stage(NamedTuple):
    """The ways to fill one column, in the order of the states that they start from."""

    ways_of_state: Indices
    weight: Floats
    leads_to: Indices
    states: Floats


class _Budget:
    def __init__(self, width: int) -> None:
        self.left = _MOST_WORK / (width + 2)

    def spread(self, counts: NDArray[np.generic]) -> tuple[Indices, Indices]:
        """For so many copies of each item: each copy's item, and its number among them."""
        self.left -= floats(counts).sum()
        if self.left < 0:
            raise _TooLarge
        whole = counts.astype(np.intp)
        items = np.repeat(np.arange(len(whole)), whole)
        return items, np.arange(len(items)) - (np.cumsum(whole) - whole)[items]


def fisher_two_way(table: Floats) -> float | None:
    """The two-sided p-value, or None if it would take too long."""
    table = table.T if table.shape[0] > table.shape[1] else table
    rows, columns = np.sort(table.sum(axis=1))[None], np.sort(table.sum(axis=0))
    budget, stages, states = _Budget(len(table)), [], rows
    try:
        for total in columns[:-1]:
            stages.append(_fill(states, total, budget))
            states = stages[-1].states
        threshold = _weight(table.ravel()) + _TIE
        return _tail(stages, columns, float(threshold), float(_whole(rows, columns)[0]), budget)
    except _TooLarge:
        return None


def _weight(cells: Floats) -> Floats:
    """The logarithm of a table's probability is its weight, plus a constant."""
    return np.asarray(-special.gammaln(cells + 1).sum(axis=-1))


def _whole(states: Floats, columns: Floats) -> Floats:
    """The logarithm of the summed weights of all the ways to finish each state."""
    return np.asarray(special.gammaln(columns.sum() + 1) + _weight(states) + _weight(columns))


def _fill(states: Floats, total: float, budget: _Budget) -> _Stage:
    start, cells = np.arange(len(states)), np.empty((len(states), 0))
    for row in range(states.shape[1] - 1):
        left = total - cells.sum(axis=1)
        least = np.maximum(left - states[:, row + 1 :].sum(axis=1)[start], 0)
        ways, extra = budget.spread(np.minimum(left, states[start, row]) - least + 1)
        start, cells = start[ways], np.column_stack([cells[ways], least[ways] + extra])
    cells = np.column_stack([cells, total - cells.sum(axis=1)])
    after = np.sort(states[start] - cells, axis=1)
    first, leads_to = distinct(*after.T)
    return _Stage(np.bincount(start), _weight(cells), leads_to, after[first])


def _tail(
    stages: list[_Stage], columns: Floats, threshold: float, constant: float, budget: _Budget
) -> float:
    starts = [np.cumsum(stage.ways_of_state) - stage.ways_of_state for stage in stages]
    # The least and the most weight that each state can still add.
    bounds = [(_weight(stages[-1].states),) * 2]
    for stage, start in zip(stages[:0:-1], starts[:0:-1], strict=True):
        least, most = (stage.weight + bound[stage.leads_to] for bound in bounds[0])
        bounds.insert(0, (np.minimum.reduceat(least, start), np.maximum.reduceat(most, start)))
    p, state, weight, copies = 0.0, np.zeros(1, np.intp), np.zeros(1), np.ones(1)
    for at, (stage, start, (least, most)) in enumerate(zip(stages, starts, bounds, strict=True)):
        paths, number = budget.spread(stage.ways_of_state[state])
        ways = start[state[paths]] + number
        state, weight, copies = (
            stage.leads_to[ways],
            weight[paths] + stage.weight[ways],
            copies[paths],
        )
        counts = weight + most[state] <= threshold
        rest = _whole(stage.states, columns[at + 1 :]) - constant
        p += float(np.exp(np.log(copies[counts]) + weight[counts] + rest[state[counts]]).sum())
        is_open = ~counts & (weight + least[state] <= threshold)
        first, places = distinct(floats(state[is_open]), weight[is_open].round(10))
        state, weight = state[is_open][first], weight[is_open][first]
        copies = floats(np.bincount(places, copies[is_open]))
    return min(p, 1.0)
