"""Cornfield's method: the table with the observed margins and a given odds ratio."""

import numpy as np
from numpy.typing import ArrayLike

from epicore.methods.roots import log_root, newton
from epicore.methods.tables import (
    ChiSquared,
    Counts,
    Estimates,
    Floats,
    chi_squared,
    floats,
    merged,
    normal_quantile,
    quietly,
)
from epicore.methods.wald import odds_ratio


@quietly
def _corner(row: Floats, column: Floats, total: Floats, ratio: Floats) -> Floats:
    """The root of the quadratic for one cell, in forms that never subtract near-equal terms."""
    rest = total - row - column
    middle = rest + ratio * (row + column)
    spread = row * (total - row) + column * (total - column)
    root = np.sqrt(rest**2 + (ratio * (row - column)) ** 2 + 2 * ratio * spread)
    cell = np.where(
        middle > 0, 2 * ratio * row * column / (middle + root), (root - middle) / (2 * (1 - ratio))
    )
    return np.where(np.isinf(ratio) | (total == 0), np.minimum(row, column), cell)


def fitted_exposed_cases(t: Counts, ratio: ArrayLike) -> Floats:
    return _corner(t.m1, t.n1, t.total, floats(ratio))


@quietly
def fitted_counts(t: Counts, ratio: ArrayLike) -> Counts:
    """Each cell is solved for apart, so that a tiny one keeps its digits beside huge ones."""
    m1, m0, n1, n0, total, psi = t.m1, t.m0, t.n1, t.n0, t.total, floats(ratio)
    return Counts(
        fitted_exposed_cases(t, psi),
        _corner(m1, n0, total, 1 / psi),
        _corner(m0, n1, total, 1 / psi),
        _corner(m0, n0, total, psi),
    )


@quietly
def excess_and_variance(t: Counts, ratio: ArrayLike) -> tuple[Floats, Floats]:
    """Each stratum's exposed cases less those fitted, and the variance of that difference."""
    fitted = fitted_counts(t, ratio)
    cells = np.array([fitted.a, fitted.b, fitted.c, fitted.d])
    # The four differences are equal, and the smallest cell gives it most precisely.
    excesses = (np.array([t.a, t.b, t.c, t.d]) - cells) * [[1], [-1], [-1], [1]]
    excess = np.take_along_axis(excesses, cells.argmin(axis=0)[None], axis=0)[0]
    return excess, 1 / odds_ratio(fitted).variance


@quietly
def cornfield_test(t: Counts, ratio: ArrayLike, *, corrected: bool = False) -> ChiSquared:
    """The test of a common odds ratio that Cornfield's limits invert."""
    excess, variance = (part[t.informative].sum() for part in excess_and_variance(t, ratio))
    return chi_squared(np.maximum(abs(excess) - corrected / 2, 0.0) ** 2 / variance)


@quietly
def _lower_limits(t: Counts, z: float, correction: float) -> Floats:
    limits = np.where(t.informative, 0.0, np.nan)
    bounded = t.informative & (np.minimum(t.a, t.d) > 0)
    t = t.select(bounded)

    def distance(shift: Floats) -> tuple[Floats, Floats]:
        a, b, c, d = 1 / (t.a - shift), 1 / (t.b + shift), 1 / (t.c + shift), 1 / (t.d - shift)
        root = np.sqrt(a + b + c + d)
        bend = (a**2 - b**2 - c**2 + d**2) / (2 * root)
        return (shift - correction) * root - z, root + (shift - correction) * bend

    room = np.minimum(t.a, t.d)
    guess = correction + z / np.sqrt(sum(1 / (cell + 1) for cell in (t.a, t.b, t.c, t.d)))
    shift = newton(distance, np.minimum(guess, 0.9 * room), correction, room)
    limits[bounded] = (t.a - shift) * (t.d - shift) / ((t.b + shift) * (t.c + shift))
    return limits


@quietly
def cornfield_limits(t: Counts, level: float, *, corrected: bool = False) -> Estimates:
    """Each stratum's own limits. With a zero cell they are open on one side."""
    z, correction = normal_quantile(level), corrected / 2
    upper = 1 / _lower_limits(Counts(t.b, t.a, t.d, t.c), z, correction)
    return Estimates(odds_ratio(t).value, _lower_limits(t, z, correction), upper)


@quietly
def cornfield_gart_limits(
    t: Counts, level: float, *, corrected: bool = False
) -> tuple[float, float]:
    """Gart's (1970) extension to a common odds ratio."""
    t = merged(t.select(t.informative))
    if not len(t.a):
        return np.nan, np.nan

    def lower(table: Counts) -> np.float64:
        def distance(log_ratio: float) -> float:
            excess, variance = excess_and_variance(table, np.exp(log_ratio))
            return float(
                normal_quantile(level) - (excess.sum() - corrected / 2) / np.sqrt(variance.sum())
            )

        return np.exp(log_root(distance)) if (table.a * table.d).any() else np.float64(0)

    return float(lower(t)), float(1 / lower(Counts(t.b, t.a, t.d, t.c)))
