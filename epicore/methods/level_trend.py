"""The score test for trend over the levels of an exposure, in risks or in rates."""

import numpy as np

from epicore.methods.score import Score, trend_score
from epicore.methods.tables import ChiSquared, Floats, quietly


@quietly
def trend_test(scores: Floats, cases: Floats, sizes: Floats, *, has_time: bool) -> ChiSquared:
    """`cases` and `sizes` have a row for each level, and a column for each stratum."""
    level, stratum = np.nonzero(sizes)
    cells = scores[level], cases[level, stratum], sizes[level, stratum]
    if not has_time:
        return trend_score(stratum, sizes.shape[1], *cells).test()
    used = (np.count_nonzero(sizes, axis=0) > 1) & cases.any(axis=0)
    cases, shares = cases[:, used], sizes[:, used] / sizes[:, used].sum(axis=0)
    centred = scores[:, None] - scores @ shares
    spread = (shares * centred**2).sum(axis=0)
    return Score((cases * centred).sum(axis=0), cases.sum(axis=0) * spread).test()
