"""The exact engine against enumeration in whole numbers and fractions."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, inf, prod

import numpy as np
import pytest
from scipy import stats
from support import rates, row_of, weighted

import epicore


def stratum_weights(a, b, c, d):
    cases, n1, n0 = a + b, a + c, b + d
    return {
        k: comb(n1, k) * comb(n0, cases - k) for k in range(max(0, cases - n0), min(cases, n1) + 1)
    }


def rate_weights(a, b, n1, n0):
    return {k: comb(a + b, k) * n1**k * n0 ** (a + b - k) for k in range(a + b + 1)}


def total_weights(strata):
    total = {0: 1}
    for weights in strata:
        joined = Counter()
        for (i, one), (j, other) in product(total.items(), weights.items()):
            joined[i + j] += one * other
        total = joined
    return total


def distribution(weights, ratio):
    tilted = {k: weight * Fraction(ratio) ** k for k, weight in weights.items()}
    whole = sum(tilted.values())
    return {k: weight / whole for k, weight in tilted.items()}


def tail(weights, ratio, observed, side, share=1):
    found = distribution(weights, ratio)
    return float(
        share * found[observed] + sum(p for k, p in found.items() if (k - observed) * side > 0)
    )


def assert_limits(weights, observed, lower, upper, area, share):
    for limit, side, end, open_limit in ((lower, 1, min, 0), (upper, -1, max, inf)):
        if observed == end(weights):
            assert limit == open_limit
        else:
            assert tail(weights, limit, observed, side, share) == pytest.approx(area, rel=1e-8)


def random_strata(seed, is_rate):
    rng = np.random.default_rng(seed)
    while True:
        tables = rng.integers(0, rng.choice([2, 4, 9]), (rng.integers(1, 5), 4)).tolist()
        if is_rate:
            tables = [[a, b, 10 * c + 3, 7 * d + 5] for a, b, c, d in tables]
        strata = [(rate_weights if is_rate else stratum_weights)(*table) for table in tables]
        if len(total_weights(strata)) > 1:
            return tables, strata


def analysed(tables, is_rate, **options):
    if is_rate:
        return epicore.ir(rates(tables), "case", "exposed", "time", by="stratum", **options)
    return epicore.cc(weighted(tables), "case", "exposed", fweight="n", by="stratum", **options)


@pytest.mark.parametrize("is_rate", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_the_common_ratio_agrees_with_enumeration(seed, is_rate):
    tables, strata = random_strata(seed, is_rate)
    level = (80, 95, 99.9)[seed % 3]
    r = analysed(tables, is_rate, exact=True, level=level).r
    weights, observed = total_weights(strata), sum(table[0] for table in tables)
    area = (100 - level) / 200
    assert_limits(weights, observed, r["lb_exact"], r["ub_exact"], area, 1)
    assert_limits(weights, observed, r["lb_midp"], r["ub_midp"], area, Fraction(1, 2))
    if observed in (min(weights), max(weights)):
        assert r["cmle"] == (0 if observed == min(weights) else inf)
    else:
        mean = sum(k * p for k, p in distribution(weights, r["cmle"]).items())
        assert float(mean) == pytest.approx(observed, rel=1e-9)
    smaller = min(tail(weights, 1, observed, side) for side in (-1, 1))
    null = distribution(weights, 1)
    fisher = float(sum(p for p in null.values() if p <= null[observed]))
    assert r["p1_exact"] == pytest.approx(smaller, rel=1e-9)
    assert r["p_exact"] == pytest.approx(min(2 * smaller, 1) if is_rate else fisher, rel=1e-9)


@pytest.mark.parametrize("is_rate", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_each_stratum_has_limits_that_solve_its_tail_equations(seed, is_rate):
    tables, strata = random_strata(seed, is_rate)
    tables, strata = tables * 2, strata * 2
    result = analysed(tables, is_rate, allmethods=True)
    for at, (table, weights) in enumerate(zip(tables, strata, strict=True)):
        for method, share in (("Exact", 1), ("Mid-p", Fraction(1, 2)))[: 2 * (len(weights) > 1)]:
            row = row_of(result, "strata_conditional", term=str(at), method=method)
            assert_limits(weights, table[0], row.lower, row.upper, 0.025, share)


@pytest.mark.parametrize("is_rate", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_zelen_agrees_with_listing_every_set_of_tables(seed, is_rate):
    first, second = random_strata(seed, is_rate), random_strata(seed + 100, is_rate)
    tables, strata = (one[:3] + other[:2] for one, other in zip(first, second, strict=True))
    if sum(len(weights) > 1 for weights in strata) < 2:
        tables, strata = first[0] * 2, first[1] * 2
    observed = [table[0] for table in tables]

    def weight(counts):
        return prod(weights[k] for weights, k in zip(strata, counts, strict=True))

    sets = [weight(counts) for counts in product(*strata) if sum(counts) == sum(observed)]
    wanted = sum(each for each in sets if each <= weight(observed)) / sum(sets)
    found = row_of(
        analysed(tables, is_rate, allmethods=True), "homogeneity", method="Zelen's exact"
    )
    assert found.p == pytest.approx(wanted, rel=1e-8)


def test_a_simulated_zelen_test_says_so_and_repeats():
    tables = np.random.default_rng(1).integers(80, 140, (12, 4))
    first, again = (analysed(tables, False, allmethods=True) for _ in range(2))
    row = row_of(first, "homogeneity", method="Zelen's exact, simulated")
    assert row.p == row_of(again, "homogeneity", method="Zelen's exact, simulated").p
    # With strata this large the exact test is close to the large-sample one.
    assert row.p == pytest.approx(row_of(first, "homogeneity", method="Tarone").p, abs=0.02)
    assert 0 < row.standard_error < 0.01


def test_a_tiny_p_value_keeps_its_digits():
    table = (400, 30, 25, 500)
    wanted = tail(stratum_weights(*table), 1, 400, 1)
    assert wanted < 1e-150
    assert epicore.cci(*table, exact=True).r["p1_exact"] == pytest.approx(wanted, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(20))
def test_fishers_test_agrees_with_scipy(seed):
    a, b, c, d = np.random.default_rng(seed).integers([0, 1, 1, 0], 10 ** (1 + seed % 3))
    wanted = stats.fisher_exact([[a, b], [c, d]]).pvalue
    assert epicore.cci(a, b, c, d, exact=True).r["p_exact"] == pytest.approx(
        wanted, rel=1e-7, abs=0
    )
