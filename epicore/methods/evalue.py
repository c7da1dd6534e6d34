"""VanderWeele and Ding's E-value: the least unmeasured confounding that explains a ratio away."""

import math

import numpy as np

from epicore.methods.tables import Estimate, Floats


def away_from_one(ratio: float) -> float:
    """A protective ratio takes as much explaining as its inverse."""
    return math.inf if ratio == 0 else 1 / ratio if ratio < 1 else ratio


def e_value(risk_ratio: float) -> float:
    x = away_from_one(risk_ratio)
    return x + math.sqrt(x) * math.sqrt(x - 1)


def nearer_limit(ratio: Estimate) -> float:
    """The limit on the side of 1, or 1 itself if the interval reaches it."""
    if ratio.lower <= 1 <= ratio.value or ratio.value <= 1 <= ratio.upper:
        return 1.0
    return ratio.lower if ratio.value > 1 else ratio.upper if ratio.value < 1 else math.nan


def partner_needed(risk_ratio: float, with_exposure: Floats) -> Floats:
    """The confounder's ratio with the outcome that, beside each of these, explains it all."""
    x = away_from_one(risk_ratio)
    return np.asarray(x * ((with_exposure - 1) / (with_exposure - x)))
