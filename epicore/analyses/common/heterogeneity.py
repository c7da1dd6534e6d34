"""The sentence that warns when one combined estimate hides strata that differ."""

from collections.abc import Sequence
from typing import cast

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.messages import Message, Text, msg, quoted
from epicore.methods import likelihood
from epicore.methods.homogeneity import wald_homogeneity
from epicore.methods.pooling import pool
from epicore.methods.tables import Counts, Floats, Mask, Rates, T, quietly
from epicore.presentation.findings import Kind, Quantity

_P_BELOW = 0.05
# In thinner strata, such as matched pairs, tests on fitted counts raise false alarms.
_LEAST_EXPECTED = 3
_MOST_STRATA = 1000


def disagreement(
    measure: Text, labels: Sequence[str], values: Floats, p: float, kind: Kind = Kind.RATIO
) -> tuple[Message, ...]:
    """One sentence or none. `p` tests homogeneity, and a stratum with no estimate is NaN."""
    if not p < _P_BELOW or np.isnan(values).all():
        return ()
    low, high = int(np.nanargmin(values)), int(np.nanargmax(values))
    if low == high:
        return ()
    gap = values[high] - values[low]
    return (
        msg(
            "The strata differ: the {measure} was {lowest} in {one} but {highest} in {other}, so "
            "read each stratum and not only the combined figure.",
            measure=measure,
            lowest=Quantity(values[low], kind, gap),
            highest=Quantity(values[high], kind, gap),
            one=quoted(labels[low]),
            other=quoted(labels[high]),
        ),
    )


def strata_disagreement(t: T, measure: Measure[T], labels: Sequence[str]) -> tuple[Message, ...]:
    """By the Wald test, or by the likelihood ratio where a zero cell hides a stratum from that."""
    effect = measure.effect(t)
    used, filled = effect.weighable, well_filled(t)
    if (filled & ~used).any() and 1 < filled.sum() <= _MOST_STRATA:
        used, test = filled, likelihood.homogeneity(cast(T, t.select(filled)), measure.most_likely)
    else:
        centre = measure.mantel_haenszel(t).effect if measure.is_ratio else pool(effect)
        test = wald_homogeneity(effect, centre)
    values = np.where(used, effect.value, np.nan)
    return disagreement(measure.term, labels, values, test.p, measure.kind)


@quietly
def well_filled(t: Counts | Rates) -> Mask:
    """The strata whose margins lead one to expect a few subjects in every cell."""
    outcome = t.m1 if isinstance(t, Rates) else np.minimum(t.m1, t.m0)
    return outcome * np.minimum(t.n1, t.n0) / t.total >= _LEAST_EXPECTED
