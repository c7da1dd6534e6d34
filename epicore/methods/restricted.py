"""The most likely rates or risks of each stratum, given their ratio or their difference.

Each function returns them for the exposed and the unexposed, and with them the slope of the
profile log-likelihood: in the log of a ratio, or in a difference. A zero cell can put a fitted
value on its boundary, and the slope is then taken from the other group.
"""

from typing import NamedTuple

import numpy as np

from epicore.methods.roots import bisect
from epicore.methods.tables import Counts, Floats, Rates, quietly


class Fit(NamedTuple):
    exposed: Floats
    unexposed: Floats
    slope: Floats


def _over(count: Floats, share: Floats) -> Floats:
    """A quotient in which no count gives 0, whatever it is divided by."""
    return np.where(count > 0, count / share, 0.0)


@quietly
def at_rate_ratio(t: Rates, ratio: float) -> Fit:
    unexposed = t.m1 / (t.n1 * ratio + t.n0)
    slope = (t.a * t.n0 - t.b * t.n1 * ratio) / (t.n1 * ratio + t.n0)
    return Fit(ratio * unexposed, unexposed, slope)


@quietly
def at_rate_difference(t: Rates, difference: float) -> Fit:
    if difference < 0:
        mirrored = at_rate_difference(Rates(t.b, t.a, t.n0, t.n1), -difference)
        return Fit(mirrored.unexposed, mirrored.exposed, -mirrored.slope)
    middle = t.m1 - t.total * difference
    root = np.sqrt(middle**2 + 4 * t.total * t.b * difference)
    unexposed = np.where(
        middle > 0, (middle + root) / (2 * t.total), _over(2 * t.b * difference, root - middle)
    )
    return Fit(unexposed + difference, unexposed, _over(t.a, unexposed + difference) - t.n1)


@quietly
def at_risk_ratio(t: Counts, ratio: float) -> Fit:
    if ratio > 1:
        mirrored = at_risk_ratio(Counts(t.b, t.a, t.d, t.c), 1 / ratio)
        return Fit(mirrored.unexposed, mirrored.exposed, -mirrored.slope)
    one, other = ratio * (t.n1 + t.b), t.a + t.n0
    root = np.sqrt((one - other) ** 2 + 4 * ratio * t.c * t.d)
    unexposed = np.minimum(2 * t.m1 / (one + other + root), 1.0)
    exposed = ratio * unexposed
    return Fit(exposed, unexposed, t.a - _over(t.c * exposed, 1 - exposed))


@quietly
def at_risk_difference(t: Counts, difference: float) -> Fit:
    if difference < 0:
        mirrored = at_risk_difference(Counts(t.b, t.a, t.d, t.c), -difference)
        return Fit(mirrored.unexposed, mirrored.exposed, -mirrored.slope)

    if difference >= 1:
        # The risks can only be 1 and 0, which one exposed noncase or unexposed case rules out.
        slope = np.where(t.b + t.c > 0, -np.inf, np.minimum(t.a, t.d))
        return Fit(np.ones(len(t.a)), np.zeros(len(t.a)), slope)

    def slopes(risk: Floats) -> tuple[Floats, Floats]:
        exposed = _over(t.a, risk + difference) - _over(t.c, 1 - difference - risk)
        return exposed, _over(t.b, risk) - _over(t.d, 1 - risk)

    # The closed form for this cubic loses all its digits on rare outcomes.
    risk = bisect(lambda risk: -np.add(*slopes(risk)), np.zeros(len(t.a)), 1 - difference)
    of_exposed, of_unexposed = slopes(risk)
    slope = np.where(risk < 1 - difference - risk, of_exposed, -of_unexposed)
    return Fit(np.minimum(risk + difference, 1.0), risk, slope)
