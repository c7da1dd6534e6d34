"""What errors in measuring exposure do to an odds ratio (Gart 1979, eq. 19), and the reverse."""

from typing import NamedTuple

import numpy as np

from epicore.methods.tables import Floats, quietly
from epicore.methods.wald import Effect, ratio


class Accuracy(NamedTuple):
    """Each has a row for the cases and a row for the controls."""

    sensitivity: Floats
    specificity: Floats

    @property
    def youden(self) -> Floats:
        return self.sensitivity + self.specificity - 1


def apparent_shares(true: Floats, accuracy: Accuracy) -> Floats:
    return true * accuracy.sensitivity + (1 - true) * (1 - accuracy.specificity)


@quietly
def corrected_shares(observed: Floats, accuracy: Accuracy) -> Floats:
    """A share outside 0 to 1 means that no true share could have given the observed one."""
    exposed, unexposed = observed - (1 - accuracy.specificity), accuracy.sensitivity - observed
    # A share that is really 0 or 1 must not land just beside it, nor be a zero with a minus sign.
    return np.select(
        [abs(exposed) < 1e-15, abs(unexposed) < 1e-15], [0.0, 1.0], exposed / accuracy.youden
    )


@quietly
def odds_ratio_of(shares: Floats) -> Floats:
    cases, controls = shares / (1 - shares)
    quotient: Floats = cases / controls
    return quotient


@quietly
def corrected_odds_ratio(observed: Floats, sizes: Floats, accuracy: Accuracy) -> Effect:
    """With Greenland's (1988) variance, for a sensitivity and specificity known without error."""
    true = corrected_shares(observed, accuracy)
    variance = observed * (1 - observed) / sizes / (accuracy.youden * true * (1 - true)) ** 2
    return ratio(odds_ratio_of(true), variance.sum(axis=0))
