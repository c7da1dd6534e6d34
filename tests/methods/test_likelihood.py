"""Each estimate is set against a profile likelihood that a general optimizer works out."""

import numpy as np
import pytest
from scipy import optimize, special
from support import rates, row_of, weighted

import epicore


def binomial(k, n, p):
    p = min(max(p, 0), 1)
    return special.xlogy(k, p) + special.xlogy(n - k, 1 - p)


def poisson(k, time, rate):
    return special.xlogy(k, max(rate, 0)) - rate * time


# The exposed group's risk or rate from the unexposed one's, and the range that this may have.
MODELS = {
    "rr": lambda e: (lambda p: p * e, 0, min(1, 1 / e)),
    "rd": lambda e: (lambda p: p + e, max(0, -e), min(1, 1 - e)),
    "or": lambda e: (lambda p: p * e / (1 - p + p * e), 0, 1),
    "irr": lambda e: (lambda p: p * e, 0, 5),
    "ird": lambda e: (lambda p: p + e, max(0, -e), 5),
}


def profile(measure, tables, effect):
    exposed, low, high = MODELS[measure](effect)
    total = 0
    for a, b, c, d in tables:
        one, n1, n0 = (poisson, c, d) if measure.startswith("i") else (binomial, a + c, b + d)

        def loss(p, a=a, b=b, n1=n1, n0=n0, one=one):
            return min(-one(a, n1, exposed(p)) - one(b, n0, p), 1e9)

        inside = optimize.minimize_scalar(loss, bounds=(low, high), options={"xatol": 1e-12})
        total -= min(inside.fun, loss(low), loss(high))
    return total


@pytest.mark.parametrize("measure", MODELS)
@pytest.mark.parametrize("seed", range(12))
def test_the_estimate_is_a_maximum_with_zero_cells(seed, measure):
    rng = np.random.default_rng(seed)
    tables = rng.integers(1, 9, (4, 4))
    tables[np.arange(1, 4), rng.integers(0, 4, 3)] = 0
    if measure.startswith("i"):
        tables[:, 2:] = 10 + 10 * tables[:, 2:]
        result = epicore.ir(rates(tables), "case", "exposed", "time", by="stratum", allmethods=True)
    else:
        result = epicore.cs(
            weighted(tables), "case", "exposed", fweight="n", by="stratum", allmethods=True
        )
    found = row_of(result, f"methods_{measure}", term="Maximum likelihood", method="Wald").estimate
    steps = np.array([-0.1, -0.001, 0.001, 0.1])
    others = found + steps / 10 if measure.endswith("d") else found * np.exp(steps)
    best = profile(measure, tables, found)
    assert all(profile(measure, tables, other) < best for other in others)
