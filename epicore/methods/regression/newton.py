"""Newton's method for the maximum of a concave log-likelihood, with step halving."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epicore.methods.regression.matrix import Matrix
from epicore.methods.regression.models import Model, Surface
from epicore.methods.tables import Floats

_MOST_STEPS = 200
_MOST_HALVINGS = 40
# How far one step may move a row's log odds or log rate against its own outcome.
_STRIDE = 5.0
# Bounds on twice the gain in log-likelihood that the next step promises.
_EXACT, _CREEPING, _CONVERGED = 1e-15, 1e-10, 1e-6


class Maximum(NamedTuple):
    coefficients: Floats
    covariance: Floats
    log_likelihood: float
    converged: bool
    # The step that was left untaken. It stays long where the likelihood is monotone.
    remainder: Floats


def maximize(model: Model, x: Matrix, mix: Floats | None) -> Maximum:
    """The columns lie within ±1. With a `mix`, the search runs on those combinations of them."""
    start = model.start(x)
    if mix is None:
        return _newton_raphson(model, x, start)
    found = _newton_raphson(model, replace(x, mix=mix), np.asarray(np.linalg.solve(mix, start)))
    return found._replace(
        coefficients=mix @ found.coefficients,
        covariance=mix @ found.covariance @ mix.T,
        remainder=mix @ found.remainder,
    )


def _newton_raphson(model: Model, x: Matrix, start: Floats) -> Maximum:
    at, here, before = start, model.surface(x, start), np.inf
    for steps_left in range(_MOST_STEPS, -1, -1):
        covariance = _inverse(here.information)
        step = covariance @ here.gradient
        decrement = float(here.gradient @ step)
        # Toward a maximum at infinity the decrement falls slowly, and never to nothing.
        if not steps_left or not decrement > _EXACT or before / 10 < decrement < _CREEPING:
            break
        if (higher := _advance(model, x, at, here, step)) is None:
            break
        (at, here), before = higher, decrement
    converged = decrement < _CONVERGED
    return Maximum(
        at + step if decrement < _EXACT else at, covariance, here.log_likelihood, converged, step
    )


def _advance(
    model: Model, x: Matrix, at: Floats, here: Surface, step: Floats
) -> tuple[Floats, Surface] | None:
    """The first of a step, its half, its quarter and so on that leads no lower."""
    step = step * _share_allowed(model, x, at, step)
    for _ in range(_MOST_HALVINGS):
        there = model.surface(x, at + step)
        # Near the top, rounding hides the gain, but a slope that still rises proves it.
        is_higher = there.log_likelihood >= here.log_likelihood - 1e-14 * abs(here.log_likelihood)
        if np.isfinite(there.log_likelihood) and (is_higher or there.gradient @ step >= 0):
            return at + step, there
        step = step / 2
    return None


def _share_allowed(model: Model, x: Matrix, at: Floats, step: Floats) -> float:
    """A gain in most rows can hide a few thrown so far that they hold no more information."""
    if abs(step).sum() <= _STRIDE:
        return 1.0
    excess = 1.0
    for both in model.adverse(x.times(np.column_stack([at, step]))):
        now, change = both[..., 0], both[..., 1]
        excess = float(np.max(change / np.maximum(_STRIDE, -now), initial=excess))
    return 1 / excess


def _inverse(information: Floats) -> Floats:
    """A direction with no information to speak of is given the least that rounding can show."""
    if not np.isfinite(information).all():
        return np.full_like(information, np.nan)
    size = np.sqrt(np.maximum(np.diag(information), 1e-200))
    values, vectors = np.linalg.eigh(information / size / size[:, None])
    vectors = vectors / size[:, None]
    return np.asarray(vectors / np.maximum(values, 1e-15) @ vectors.T)
