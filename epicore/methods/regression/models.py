"""The three likelihoods, each on rows that are distinct patterns of the terms."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from typing import NamedTuple, Protocol, Self

import numpy as np
from scipy import special

from epicore.methods.tables import Floats, Mask

# A row is fitted perfectly when fewer cases than this separate the fit from a bound.
_PERFECT = 1e-7


class Surface(NamedTuple):
    """The log-likelihood at some coefficients, with its gradient and its information."""

    height: float
    gradient: Floats
    information: Floats


class Model(Protocol):
    def select(self, rows: Mask) -> Self: ...

    def informative(self, x: Floats) -> Floats:
        """The part of the columns that the likelihood depends on."""

    def maximize(self, x: Floats) -> Floats: ...

    def surface(self, x: Floats, coefficients: Floats) -> Surface: ...

    def fitted_perfectly(self, predictor: Floats) -> Mask: ...


@contextmanager
def hushed() -> Iterator[None]:
    """statsmodels warns of separation and slow convergence, which are checked for afterward."""
    # Importing it turns its warnings on, so that has to come first.
    import_module("statsmodels.tools.sm_exceptions")
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


@dataclass(frozen=True, eq=False)
class Generalized:
    """Cases among `sizes` subjects, or for a Poisson model in that much person-time."""

    cases: Floats
    sizes: Floats
    is_poisson: bool

    def select(self, rows: Mask) -> Self:
        return type(self)(self.cases[rows], self.sizes[rows], self.is_poisson)

    def informative(self, x: Floats) -> Floats:
        return x

    def maximize(self, x: Floats) -> Floats:
        from statsmodels.genmod.families import Binomial, Poisson
        from statsmodels.genmod.generalized_linear_model import GLM

        if self.is_poisson:
            model = GLM(self.cases, x, Poisson(), exposure=self.sizes, hasconst=True)
            start = self.cases + 0.5
        else:
            model = GLM(
                np.column_stack([self.cases, self.sizes - self.cases]), x, Binomial(), hasconst=True
            )
            start = (self.cases + 0.5) / (self.sizes + 1)
        # Started from the observed rates, as statsmodels' own start can diverge on rare outcomes.
        predictor = np.log(start / self.sizes) if self.is_poisson else special.logit(start)
        root = np.sqrt(start if self.is_poisson else self.sizes * start * (1 - start))
        first = np.linalg.lstsq(x * root[:, None], predictor * root)[0]
        return np.asarray(model.fit(first, maxiter=50, tol=1e-11).params)

    def _expected(self, predictor: Floats) -> tuple[Floats, Floats]:
        """The fitted cases, and the share of each row left to be noncases."""
        if self.is_poisson:
            return self.sizes * np.exp(predictor), np.ones(len(predictor))
        return self.sizes * special.expit(predictor), special.expit(-predictor)

    def surface(self, x: Floats, coefficients: Floats) -> Surface:
        predictor = x @ coefficients
        expected, spared = self._expected(predictor)
        if self.is_poisson:
            height = self.cases @ predictor - expected.sum()
        else:
            height = self.cases @ special.log_expit(predictor) + (
                self.sizes - self.cases
            ) @ special.log_expit(-predictor)
        return Surface(
            float(height), x.T @ (self.cases - expected), x.T @ (x * (expected * spared)[:, None])
        )

    def fitted_perfectly(self, predictor: Floats) -> Mask:
        expected, spared = self._expected(predictor)
        # The floor is that of the fitting routine, which keeps a probability off 0 and 1.
        near = np.maximum(_PERFECT, 0 if self.is_poisson else self.sizes * 1e-13)
        all_cases = (
            (self.cases == self.sizes) & (self.sizes * spared < near) & (not self.is_poisson)
        )
        return np.asarray(((self.cases == 0) & (expected < near)) | all_cases)
