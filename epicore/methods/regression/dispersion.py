"""Whether counts vary more than a Poisson model allows.

Farrington CP (1996). On assessing goodness of fit of generalized linear models to sparse data.
Journal of the Royal Statistical Society B 58, 349–360.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from epicore.methods.regression.matrix import Indices
from epicore.methods.tables import Floats

# A row that is expected to have fewer cases than this was separated, and shows no spread.
_NONE_EXPECTED = 1e-7
# Below this ratio of variance to mean, standard errors are short by about a tenth at most.
_MATERIAL = 1.25
_ALPHA = 0.01


class RowCounts(NamedTuple):
    """Each row's own count and person-time, and how many equal rows it stands for."""

    cases: Floats
    times: Floats
    copies: Floats
    # Each row's place in the design matrix, if equal rows were added up for the fit.
    places: Indices | slice = slice(None)


def overdispersion(rows: RowCounts, log_rates: Floats, rank: int) -> float | None:
    """Pearson's χ² over its degrees of freedom, if that is clearly and materially above 1.

    Pearson's statistic is inflated by any event in a short stretch of time, so the judgement rests
    on Farrington's, which is not. Counts of 0 and 1 alone hold no evidence on their variance.
    """
    if rows.cases.max() <= 1:
        return None
    expected = rows.times * np.exp(log_rates)[rows.places]
    used = (expected > _NONE_EXPECTED) | (rows.cases > 0)
    residuals, expected, copies = (rows.cases - expected)[used], expected[used], rows.copies[used]
    df = copies.sum() - rank
    pearson = copies @ (residuals**2 / expected)
    farrington = pearson - copies @ (residuals / expected)
    if df < 1 or min(pearson, farrington) < _MATERIAL * df:
        return None
    return float(pearson / df) if special.chdtrc(df, farrington) < _ALPHA else None
