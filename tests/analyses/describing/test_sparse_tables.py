"""Simulated p-values for large tables, and predictive values with zero cells."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from support import in_words

import epicore
from epicore.methods.exact import fisher_freeman_halton
from epicore.methods.exact.simulated import simulated_fisher

# Job satisfaction by income, from Agresti (2002). R's fisher.test gives 0.7827.
JOB = np.array([[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]], float)


def test_a_simulated_p_is_near_the_exact_one_whatever_the_order():
    found = simulated_fisher(JOB)
    assert found.p == pytest.approx(0.7827, abs=3 * found.error)
    assert found.error == pytest.approx(np.sqrt(0.7827 * 0.2173 / 100_000), rel=0.01)
    assert simulated_fisher(JOB[::-1, [2, 0, 3, 1]].T) == found


def test_a_declined_test_offers_a_simulation_that_both_tables_share(monkeypatch):
    monkeypatch.setattr(fisher_freeman_halton, "_MOST_WORK", 10)
    data = pd.DataFrame([(*at, n) for at, n in np.ndenumerate(JOB)], columns=["a", "b", "n"])
    cross, first = "tabulate a b [fw=n], exact", "dtable i.a [fw=n], by(b, tests) exact"
    for command in (cross, first):
        assert "simulate" in in_words(epicore.run(command, data).notes)
    one, other = (epicore.run(f"{command} simulate", data) for command in (cross, first))
    assert one.r["p_sim"] == other.tables["tests"]["p"].item() == pytest.approx(0.7827, abs=0.004)
    assert all("Monte Carlo" in in_words(result.notes) for result in (one, other))


def score_lower_limit(x1, n1, x0, n0):
    """Of a ratio of proportions, with the restricted estimates from a general optimizer."""

    def excess(ratio):
        p0 = optimize.minimize_scalar(
            lambda p: -stats.binom.logpmf(x1, n1, ratio * p) - stats.binom.logpmf(x0, n0, p),
            bounds=(0, 1 / ratio),
            options={"xatol": 1e-12},
        ).x
        variance = ratio * p0 * (1 - ratio * p0) / n1 + ratio**2 * p0 * (1 - p0) / n0
        return (x1 / n1) ** 2 / variance * (n1 + n0 - 1) / (n1 + n0) - stats.chi2.isf(0.05, 1)

    return optimize.brentq(excess, 1.5, 50)


def test_a_predictive_value_of_100_has_an_interval():
    odds = score_lower_limit(20, 23, 0, 30) / 99
    for command, name in (("20 3 0 30, prev(1%)", "ppv"), ("30 0 3 20, prev(99%)", "npv")):
        result = epicore.run(f"diagti {command}")
        found = [result.r[name + end] for end in ("", "_lb", "_ub")]
        assert found == pytest.approx([100, 100 * odds / (1 + odds), 100], rel=1e-5)
        assert "score interval" in in_words(result.notes)


def test_a_test_that_is_always_positive_leaves_its_predictive_value_uncertain():
    r = epicore.run("diagti 5 0 7 0, prev(10%)").r
    assert r["ppv_lb"] < r["ppv"] == pytest.approx(10)
    assert r["ppv_ub"] > 10.1
