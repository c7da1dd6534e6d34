"""The accuracy of a test. The cases are the diseased, and the exposed those who test positive."""

import numpy as np

from epicore.methods import score_limits, wald
from epicore.methods.cornfield import cornfield_limits
from epicore.methods.proportions import exact_proportion
from epicore.methods.tables import Counts, Estimate, quietly


def _ratio_tables(t: Counts) -> dict[str, Counts]:
    """A likelihood ratio is the risk ratio of a test result, the diseased against the rest."""
    return {"lrp": Counts(t.a, t.c, t.b, t.d), "lrn": Counts(t.b, t.d, t.a, t.c)}


def lacks_interval(ratio: Estimate) -> bool:
    """Whether zero cells leave a likelihood ratio with no Wald interval, or one of no width."""
    return not np.isnan(ratio.value) and not ratio.lower < ratio.upper


@quietly
def accuracy(t: Counts, level: float, prevalence: float | None = None) -> dict[str, Estimate]:
    """By Stata's names, as fractions. A known `prevalence` takes the place of the table's.

    The predictive values then take their limits from the likelihood ratios: from the Wald limits,
    or from the score limits where zero cells leave none.
    """
    shares = {
        "prev": (t.m1, t.total),
        "sens": (t.a, t.m1),
        "spec": (t.d, t.m0),
        "ppv": (t.a, t.n1),
        "npv": (t.d, t.n0),
    }
    found = {name: exact_proportion(*pair, level).only() for name, pair in shares.items()}
    tables = _ratio_tables(t)
    for name, table in tables.items():
        found[name] = wald.risk_ratio(table).limits(level).only()
    variance = t.a * t.b / t.m1**2 / (t.m1 - 1) + t.c * t.d / t.m0**2 / (t.m0 - 1)
    area = wald.difference((t.a / t.m1 + t.d / t.m0) / 2, variance / 4).limits(level).only()
    found["roc"] = Estimate(*np.clip(area, 0, 1).tolist())
    found["or"] = cornfield_limits(t, level).only()
    if prevalence is not None:
        ratios = found | {
            name: score_limits.risk_ratio_limits(table, level)
            for name, table in tables.items()
            if lacks_interval(found[name])
        }
        positive, negative = (
            prevalence / (1 - prevalence) * np.array(ratios[name], float) for name in tables
        )
        found["prev"] = Estimate(prevalence)
        found["ppv"] = Estimate(*(1 / (1 + 1 / positive)).tolist())
        found["npv"] = Estimate(*(1 / (1 + negative[[0, 2, 1]])).tolist())
    return found
