"""Fisher's test of an r × c table that is too large to enumerate, from random tables."""

from typing import NamedTuple

import numpy as np
import scipy
from scipy import special

from epicore.methods.tables import Floats

_MOST_TABLES, _BATCH = 100_000, 1_000
# In cells drawn, which keeps a test to a few seconds.
_MOST_WORK = 20_000_000
_SEED, _TIE = 1, 1e-7


class SimulatedP(NamedTuple):
    p: float
    # The Monte Carlo standard error of p.
    error: float
    tables: int


def simulated_fisher(table: Floats) -> SimulatedP | None:
    """The share of random tables with these margins that are no likelier than this one.

    The table counts as one of them, so p is never 0. The margins are sorted and the seed is fixed,
    so p is the same for any order of the rows or columns, and for the transposed table. None if
    even a thousand tables would take too long.
    """
    # Drawing a cell takes steps in proportion to its standard deviation.
    work = table.size * (1 + np.sqrt(table.mean()) / 10)
    if not (batches := int(min(_MOST_TABLES, _MOST_WORK / work) // _BATCH)):
        return None
    margins = sorted(sorted(int(n) for n in table.sum(axis=axis) if n) for axis in (0, 1))
    random = scipy.stats.random_table(*margins, seed=np.random.default_rng(_SEED))
    observed = special.gammaln(np.sort(table, axis=None) + 1).sum()
    as_rare = sum(
        int((special.gammaln(drawn + 1).sum(axis=(1, 2)) >= observed - _TIE).sum())
        for drawn in (random.rvs(_BATCH, method="patefield") for _ in range(batches))
    )
    tables = batches * _BATCH
    p = (as_rare + 1) / (tables + 1)
    return SimulatedP(p, float(np.sqrt(p * (1 - p) / tables)), tables)
