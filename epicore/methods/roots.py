"""Root finding for rising functions: many roots at once, or one of a costly function.

A search that finds no root raises `InputError`, so that its last try is never shown as a result.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from epicore.errors import InputError
from epicore.messages import msg
from epicore.methods.tables import Floats, floats, quietly

# Past this, the exponential of a log ratio is no use as a ratio.
_FARTHEST = 300.0
_FAILED = msg(
    "The search for an estimate or its confidence interval did not converge, so no result is "
    "given. Check the data for extreme values, merge sparse strata, or choose another method."
)


@quietly
def newton(
    function: Callable[[Floats], tuple[Floats, Floats]],
    start: ArrayLike,
    low: ArrayLike = -np.inf,
    high: ArrayLike = np.inf,
    *,
    tolerance: float = 1e-12,
    longest_step: float = np.inf,
) -> Floats:
    """`function` gives values and slopes. A step that leaves the bracket halves it instead."""
    x, below, above = floats(start), floats(low), floats(high)
    for _ in range(200):
        value, slope = function(x)
        below, above = np.where(value < 0, x, below), np.where(value > 0, x, above)
        step = np.clip(np.where(value == 0, 0.0, -value / slope), -longest_step, longest_step)
        step = np.where(np.isfinite(step), step, -np.sign(value))
        allowed = tolerance * np.maximum(abs(x), 1)
        settled = ~(abs(step) > allowed)
        inside = (x + step > below) & (x + step < above)
        x = np.where(inside | settled, x + step, (below + above) / 2)
        # A bracket that closes on one of its first ends has seen no change of sign.
        closed = (above - below <= allowed) & (below > floats(low)) & (above < floats(high))
        if np.isnan(x).any():
            break
        if (settled | closed).all():
            return x
    raise InputError(_FAILED)


@quietly
def bisect(
    function: Callable[[Floats], NDArray[np.floating[Any]]], low: ArrayLike, high: ArrayLike
) -> Floats:
    """For a maximum or an edge, which may rightly lie at an end: the point past which the function
    is positive. A caller that needs a root must know that the sign changes, or check."""
    below, above = floats(low), floats(high)
    for _ in range(64):
        middle = (below + above) / 2
        past = function(middle) > 0
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return (below + above) / 2


@quietly
def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """One root. The function may jump across zero, or be infinite at an end."""

    def checked(x: float) -> float:
        if np.isnan(value := function(x)):
            raise InputError(_FAILED)
        return float(np.clip(value, -1e100, 1e100))

    if checked(low) <= 0 <= checked(high):
        root, search = brentq(
            checked, low, high, xtol=1e-16 * (high - low), maxiter=500, full_output=True, disp=False
        )
        if search.converged:
            return float(root)
    raise InputError(_FAILED)


@quietly
def log_root(function: Callable[[float], float], start: float = 0.0) -> float:
    """The root of a function of a log ratio. The caller deals with ratios of 0 and infinity."""
    direction = -1.0 if function(start) > 0 else 1.0
    near, reach = start, 0.5
    while abs(far := start + direction * reach) < _FARTHEST:
        if function(far) * direction > 0:
            return root_between(function, *sorted((near, far)))
        near, reach = far, reach * 2
    raise InputError(_FAILED)
