"""The power of a test in simulated studies, for designs with too many outcomes to list.

Each function takes one design, and starts from the same seed, so that a result can be reproduced.
`tail` is the level of the test on either side, and the answer is the share rejected on each.
"""

import numpy as np
import scipy
from scipy import special

from epicore.methods.power_enumerated import mid_p_deviate
from epicore.methods.power_moments import with_odds_ratio
from epicore.methods.tables import Counts, Floats, quietly

# The standard error of a power is then at most half a percentage point.
STUDIES = 10_000
_SEED = 1


def _rejected(deviates: Floats, tail: float) -> tuple[float, float]:
    z = -special.ndtri(tail)
    return float(np.mean(deviates < -z)), float(np.mean(deviates > z))


def _cases(sizes: Floats, p: Floats) -> Floats:
    drawn = np.random.default_rng(_SEED).binomial(sizes.astype(np.int64), p, (STUDIES, *p.shape))
    return np.asarray(drawn, float)


@quietly
def score_tails(p: Floats, sizes: Floats, scores: Floats, tail: float) -> tuple[float, float]:
    """The Mantel–Haenszel test for trend. `p` and `sizes` are by stratum, then by level."""
    cases, total = _cases(sizes, p), sizes.sum(axis=1)
    centred = scores - (sizes @ scores / total)[:, None]
    spread, events = (sizes * centred**2).sum(axis=1), cases.sum(axis=2)
    variance = (events * (total - events) * spread / total / np.maximum(total - 1, 1)).sum(axis=1)
    score = (cases * centred).sum(axis=(1, 2))
    return _rejected(np.where(variance > 0, score / np.sqrt(variance), 0.0), tail)


@quietly
def matched_tails(pair: Counts, sets: int, controls: int, tail: float) -> tuple[float, float]:
    """The Mantel–Haenszel test of matched sets, drawn from the model of Dupont (1988).

    `pair` holds the probabilities of a case and one control. They give the number exposed in a set,
    and their odds ratio gives the chance that the case is among those.
    """
    exposed = np.arange(controls + 2.0)
    share = pair.m1 * scipy.stats.binom.pmf(exposed - 1, controls, np.clip(pair.a / pair.m1, 0, 1))
    share += pair.m0 * scipy.stats.binom.pmf(exposed, controls, np.clip(pair.c / pair.m0, 0, 1))
    rng, null = np.random.default_rng(_SEED), exposed / (controls + 1)
    drawn = rng.multinomial(sets, share / share.sum(), STUDIES)
    cases = rng.binomial(drawn, with_odds_ratio(null, pair.b / pair.c)).sum(axis=1)
    return _rejected((cases - drawn @ null) / np.sqrt(drawn @ (null * (1 - null))), tail)


@quietly
def first_event_tails(
    hazards: Floats, sizes: Floats, null: float, tail: float
) -> tuple[float, float]:
    """The mid-p test of two rates, where people are followed to their first event or to time 1.

    The cases' times add up to a gamma variable with the right mean and variance, so that the work
    does not grow with the size of the study.
    """
    cases = _cases(sizes, -np.expm1(-hazards))
    # Below this the times are as good as uniform, and the formulas lose their digits.
    h = np.maximum(hazards, 1e-3)
    mean, variance = 1 / h - 1 / np.expm1(h), 1 / h**2 - 1 / (2 * np.sinh(h / 2)) ** 2
    of_cases = np.random.default_rng(_SEED + 1).gamma(cases * mean**2 / variance, variance / mean)
    (x, y), (time1, time2) = cases.T, (sizes - cases + of_cases).T
    return _rejected(mid_p_deviate(x, y, null * time2 / (time1 + null * time2)), tail)
