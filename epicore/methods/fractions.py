"""Attributable fractions for a ratio of 1 or more, and prevented fractions for one below 1."""

from typing import NamedTuple

import numpy as np

from epicore.methods.tables import Counts, Estimate, Rates, quietly


class Fractions(NamedTuple):
    prevented: bool
    exposed: Estimate
    population: float


@quietly
def fractions(t: Counts | Rates, ratio: Estimate, *, case_control: bool = False) -> Fractions:
    """In a case–control study, the controls give the population's share of exposed."""
    if ratio.value < 1:
        share = t.c / t.m0 if case_control and isinstance(t, Counts) else t.n1 / t.total
        exposed = Estimate(1 - ratio.value, 1 - ratio.upper, 1 - ratio.lower)
        return Fractions(True, exposed, exposed.value * share.item())
    exposed = Estimate(*(1 - 1 / np.array(ratio)).tolist())
    return Fractions(False, exposed, exposed.value * (t.a / t.m1).item())
