"""The distributions and links of the generalized linear models."""

from typing import Protocol

import numpy as np
from scipy import special

from epicore.methods.tables import Floats, Mask

# A risk whose logarithm is nearer to 0 than this is 1.
_CERTAIN = 1e-8


class Family(Protocol):
    """A distribution with its link. `sizes` are subjects or person-time."""

    # Whether a risk or a rate of 0 lies at an infinite predictor, so that terms can separate.
    has_endless_scale: bool = True

    def link(self, mean: float) -> float: ...

    def mean(self, predictor: Floats) -> tuple[Floats, Floats]:
        """The inverse of the link and its slope, which are here those of the logarithm."""
        return np.exp(predictor), np.exp(predictor)

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        """The log-likelihood, and each row's score and information for its own predictor."""

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        """The rows whose likelihood falls in the end, as their predictor rises."""

    def is_possible(self, predictor: Floats) -> bool:
        """Whether every row's mean is one that the distribution can have."""
        return True


class Logistic(Family):
    def link(self, mean: float) -> float:
        return float(special.logit(mean))

    def mean(self, predictor: Floats) -> tuple[Floats, Floats]:
        risks = special.expit(predictor)
        return risks, risks * (1 - risks)

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        # All is worked from the less likely outcome, so that neither tail loses digits.
        distance, is_high = abs(predictor), predictor > 0
        odds, unlikely = np.exp(-distance), np.where(is_high, sizes - cases, cases)
        expected = sizes * odds / (1 + odds)
        log_likelihood = -(sizes @ np.log1p(odds) + unlikely @ distance)
        return (
            float(log_likelihood),
            (unlikely - expected) * (1 - 2.0 * is_high),
            expected / (1 + odds),
        )

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        return cases < sizes


class LogBinomial(Family):
    """Risks on the log scale. The information is the observed one, as in Stata.

    Nothing in the likelihood stops a row of cases alone from passing a risk of 1, and a wall there
    could trap the search short of a maximum inside. So such a row may pass, at a cost. A maximum
    with no row past 1 is then the true one, and any other shows that there is none inside.
    """

    def link(self, mean: float) -> float:
        return float(np.log(mean))

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        others, excess = sizes - cases, np.maximum(predictor, 0)
        odds = np.where(others > 0, 1 / np.expm1(-predictor), 0)
        log_likelihood = cases @ (predictor - excess**2 / 2) - others @ np.log1p(odds)
        information = others * odds * (1 + odds) + cases * (excess > 0)
        return float(log_likelihood), cases * (1 - excess) - others * odds, information

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        return np.ones(len(cases), dtype=np.bool_)

    def is_possible(self, predictor: Floats) -> bool:
        return bool((predictor < -_CERTAIN).all())


class IdentityBinomial(Family):
    """Risks as they are. As in `LogBinomial`, a row may pass the bound that its outcomes allow."""

    has_endless_scale = False

    def link(self, mean: float) -> float:
        return mean

    def mean(self, predictor: Floats) -> tuple[Floats, Floats]:
        return predictor, np.ones(len(predictor))

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        others, excess = sizes - cases, predictor - np.clip(predictor, 0, 1)
        risks, rest = np.where(cases > 0, predictor, 1), np.where(others > 0, 1 - predictor, 1)
        log_likelihood = cases @ np.log(risks) + others @ np.log(rest) - sizes @ excess**2 / 2
        information = cases / risks**2 + others / rest**2 + sizes * (excess != 0)
        return float(log_likelihood), cases / risks - others / rest - sizes * excess, information

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        return np.ones(len(cases), dtype=np.bool_)

    def is_possible(self, predictor: Floats) -> bool:
        return bool(((predictor > _CERTAIN) & (predictor < 1 - _CERTAIN)).all())


class Poisson(Family):
    def link(self, mean: float) -> float:
        return float(np.log(mean))

    def contributions(
        self, cases: Floats, sizes: Floats, predictor: Floats
    ) -> tuple[float, Floats, Floats]:
        expected = sizes * np.exp(predictor)
        return float(cases @ predictor - expected.sum()), cases - expected, expected

    def has_room(self, cases: Floats, sizes: Floats) -> Mask:
        return np.ones(len(cases), dtype=np.bool_)
