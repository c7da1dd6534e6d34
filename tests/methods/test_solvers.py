"""Solvers on random sparse tables, against a profile likelihood searched on a grid."""

import numpy as np
import pytest
from scipy import special, stats

from epicore import InputError
from epicore.methods import likelihood, roots, score_limits
from epicore.methods.exact import Conditional
from epicore.methods.tables import Counts, Rates

FITS = {
    "rd": likelihood.risk_difference,
    "rr": likelihood.risk_ratio,
    "or": likelihood.odds_ratio,
    "ird": likelihood.rate_difference,
    "irr": likelihood.rate_ratio,
}


def profile(measure, tables, effects):
    """The log-likelihood at each effect, with each baseline found on ever finer grids."""
    e = np.asarray(effects, dtype=float)[:, None, None]
    a, b, c, d = tables.T[:, None, :, None]
    top = 20 if measure.startswith("i") else 1
    low = np.maximum(-e, 0) if measure.endswith("d") else 0 * e
    high = np.minimum({"rd": lambda: 1 - e, "rr": lambda: 1 / e}.get(measure, lambda: top)(), top)
    for _ in range(9):
        p0 = low + (high - low) * np.linspace(0, 1, 21)
        p1 = p0 + e if measure.endswith("d") else p0 * e
        p0, p1 = np.clip([p0, p1 / (1 - p0 + p1) if measure == "or" else p1], 0, None)
        height = special.xlogy(a, p1) + special.xlogy(b, p0)
        if measure.startswith("i"):
            height = height - c * p1 - d * p0
        else:
            height = height + sum(
                special.xlogy(n, np.maximum(1 - p, 0)) for n, p in ((c, p1), (d, p0))
            )
        best, step = height.argmax(axis=2, keepdims=True), (high - low) / 20
        low, high = low + step * np.maximum(best - 1, 0), low + step * np.minimum(best + 1, 20)
    return height.max(axis=2).sum(axis=1)


def sparse_tables(rng, measure):
    shape = (rng.integers(1, 5), 4)
    tables = rng.choice([0, 0, 0, 1, 1, 2, 5, 30], shape).astype(float)
    if measure.startswith("i"):
        tables[:, 2:] = rng.choice([3, 7.5, 40], (len(tables), 2))
    else:
        for row in tables:
            for group in (0, 1):
                row[group + 2 * rng.integers(2)] += not row[group::2].any()
    return tables


@pytest.mark.parametrize("measure", FITS)
def test_no_effect_on_a_grid_is_more_likely_than_the_estimate(measure):
    rng = np.random.default_rng(11)
    grid = np.linspace(-1, 1, 41)
    grid = {"rd": grid, "ird": 10 * grid}.get(measure, np.exp(6 * grid))
    checked = 0
    for _ in range(40 if measure == "rd" else 60):
        tables = sparse_tables(rng, measure)
        t = (Rates if measure.startswith("i") else Counts).of(*tables.T)
        found = FITS[measure](t).effect.value.item()
        if measure.endswith("d") or 0 < found < np.inf:
            near = np.clip(found + np.array([-1e-3, 1e-3]), grid[0], grid[-1])
            best, *others = profile(measure, tables, [found, *near, *grid])
            assert best >= max(others) - 1e-6, tables
            checked += 1
        else:
            rise = np.diff(profile(measure, tables, grid))
            assert found == 0 or (rise > -1e-6).all(), tables
            assert found == np.inf or (rise < 1e-6).all(), tables
    assert checked > 20


def test_a_stratum_with_a_difference_of_one_does_not_hold_the_estimate_there():
    t = Counts.of([12, 9, 1], [0, 0, 0], [28, 21, 0], [40, 35, 2])
    # The profile likelihood maximized in R.
    assert likelihood.risk_difference(t).effect.value == pytest.approx(0.30698, abs=1e-5)


@pytest.mark.parametrize("cases", [(0, 2), (2, 0), (1, 1), (1, 6)])
@pytest.mark.parametrize("time", [1e-7, 1e-3, 1e3, 1e7])
def test_fishers_rule_far_from_the_null(cases, time):
    expected = stats.binomtest(cases[0], sum(cases), time / (1 + time)).pvalue
    assert Conditional(Rates.of(*cases, time, 1)).two_sided() == pytest.approx(expected, rel=1e-6)


def test_a_difference_may_rightly_be_at_the_end_of_its_range():
    assert likelihood.risk_difference(Counts.of([1, 4], [0, 0], [0, 0], [2, 3])).effect.value == 1
    limits = score_limits.risk_difference_limits(Counts.of(0, 6, 5, 0), 95)
    assert limits.value == limits.lower == -1 < limits.upper < 0


@pytest.mark.parametrize(
    "search",
    [
        lambda: roots.root_between(lambda x: x - 5, 0, 1),
        lambda: roots.root_between(lambda x: x + 5, 0, 1),
        lambda: roots.root_between(lambda x: np.nan if 0 < x < 1 else x - 0.5, 0, 1),
        lambda: roots.log_root(lambda x: -1.0),
        lambda: roots.newton(lambda x: (x - 5, 1 + 0 * x), 0.5, 0, 1),
        lambda: roots.newton(lambda x: (1 + np.exp(x), np.exp(x)), 0, longest_step=2),
        lambda: roots.newton(lambda x: (x * np.nan, x), 0),
    ],
)
def test_a_search_with_no_root_says_so(search):
    with pytest.raises(InputError, match="did not converge"):
        search()
