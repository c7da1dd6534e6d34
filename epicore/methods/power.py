"""The normal equation for power, and the searches for a size or an effect that satisfy it.

Every argument is an array with one element for each design. What cannot be found is NaN.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from epicore.methods.roots import bisect
from epicore.methods.tables import Floats, Mask, quietly

# Power need not rise all the way with either, so both are scanned before a root is sought.
_LOG_SIZES = np.log(np.append(np.geomspace(1e-12, 1e12, 49), [1e20, 1e50, 1e100]))
_DISTANCES = np.append(0.0, np.geomspace(1e-3, np.log(1e6), 40))
# A whole number that rounding has left a hair off must not move by one.
_FORGIVEN = 1e-12


class Moments(NamedTuple):
    """A statistic's mean, its deviations with no effect and with one, and its correction."""

    mean: Floats
    null_deviation: Floats
    deviation: Floats
    correction: Floats | float = 0.0


class Search(NamedTuple):
    """A root, and the range of power seen on the way."""

    root: Floats
    lowest: Floats
    highest: Floats


def round_up(size: Floats) -> Floats:
    return np.ceil(size * (1 - _FORGIVEN))


def round_down(size: Floats) -> Floats:
    return np.floor(size * (1 + _FORGIVEN))


def critical_value(alpha: Floats, *, onesided: bool) -> Floats:
    return np.asarray(-special.ndtri(alpha if onesided else alpha / 2))


@quietly
def normal_power(moments: Moments, alpha: Floats, *, onesided: bool) -> Floats:
    """A one-sided test is taken to be on the side of the effect."""
    mean, z = abs(moments.mean), critical_value(alpha, onesided=onesided)
    critical = z * moments.null_deviation + moments.correction
    far = 0.0 if onesided else special.ndtr((-mean - critical) / moments.deviation)
    return np.asarray(special.ndtr((mean - critical) / moments.deviation) + far)


@quietly
def size_for(power_at: Callable[[Floats], Floats], power: Floats) -> Search:
    """The size, not rounded, past which the power is never less than that wanted."""
    powers = np.array([power_at(np.full(len(power), np.exp(step))) for step in _LOG_SIZES])
    enough = len(_LOG_SIZES) - np.argmax((powers < power)[::-1], axis=0)
    last = len(_LOG_SIZES) - 1
    root = np.exp(
        bisect(
            lambda log_size: power_at(np.exp(log_size)) - power,
            _LOG_SIZES[enough - 1],
            _LOG_SIZES[np.minimum(enough, last)],
        )
    )
    found = (enough <= last) & (abs(power_at(root) - power) < 1e-7)
    return Search(np.where(found, root, np.nan), np.fmin.reduce(powers, axis=0), powers[-1])


@quietly
def distance_for(
    power_at: Callable[[Floats], Floats], is_possible: Callable[[Floats], Mask], power: Floats
) -> Search:
    """The least distance from no effect, as a log ratio, that has the power."""
    every = np.arange(len(power))
    steps = np.repeat(_DISTANCES[:, None], len(power), axis=1)
    possible = np.array([is_possible(step) for step in steps])
    # Where the possible effects end, the last of them may be the one that has the power.
    beyond = len(steps) - np.argmax(possible[::-1], axis=0)
    if (ends := beyond < len(steps)).any():
        beyond = np.minimum(beyond, len(steps) - 1)
        edge = bisect(lambda x: 0.5 - is_possible(x), _DISTANCES[beyond - 1], _DISTANCES[beyond])
        steps[beyond, every] = np.where(ends, edge * (1 - _FORGIVEN), _DISTANCES[beyond])
    powers = np.array([np.where(is_possible(step), power_at(step), np.nan) for step in steps])
    first = np.argmax(powers >= power, axis=0)
    root = bisect(lambda x: power_at(x) - power, steps[first - 1, every], steps[first, every])
    found = (first > 0) & is_possible(root) & (abs(power_at(root) - power) < 1e-7)
    return Search(np.where(found, root, np.nan), powers[0], np.fmax.reduce(powers, axis=0))
