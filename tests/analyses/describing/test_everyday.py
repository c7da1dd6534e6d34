import itertools
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import in_words

import epicore
from epicore.methods.exact.fisher_freeman_halton import fisher_two_way


def by_listing(table):
    """Every table with the same margins, in whole numbers."""
    rows, columns = table.sum(axis=1).tolist(), table.sum(axis=0).tolist()

    def tables(left, columns):
        if len(columns) == 1:
            yield list(left)
            return
        for cells in itertools.product(*(range(each + 1) for each in left)):
            if sum(cells) == columns[0]:
                for rest in tables(np.subtract(left, cells).tolist(), columns[1:]):
                    yield [*cells, *rest]

    def ways(cells):
        return math.factorial(sum(rows)) // math.prod(map(math.factorial, cells))

    every = list(map(ways, tables(rows, columns)))
    return sum(each for each in every if each <= ways(table.ravel().tolist())) / sum(every)


@pytest.mark.parametrize("seed", range(12))
def test_fishers_test_agrees_with_listing_every_table(seed):
    rng = np.random.default_rng(seed)
    table = rng.integers(0, 4, (rng.integers(2, 4), rng.integers(3, 5))) + np.eye(1, dtype=int) * (
        seed % 2
    )
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    assert fisher_two_way(table.astype(float)) == pytest.approx(by_listing(table), rel=1e-9)
    assert fisher_two_way(table.T.astype(float)) == pytest.approx(by_listing(table), rel=1e-9)


def test_a_table_too_large_for_fishers_test_is_declined_in_a_note():
    data = pd.DataFrame(list(itertools.product(range(6), repeat=2)), columns=["a", "b"]).assign(
        n=900
    )
    result = epicore.tabulate(data, "a", "b", fweight="n", chi2=True, exact=True)
    assert (result.r["p"], "p_exact" in result.r) == (1, False)
    assert "too long" in in_words(result.notes)


def test_missing_values_are_counted_only_if_asked_for():
    data = pd.DataFrame({"a": ["x", "x", "y", None], "b": [1, 2, None, 1]})
    assert [epicore.tabulate(data, "a", "b", missing=m).r["N"] for m in (False, True)] == [2, 4]
    assert epicore.tabulate(data, "a").tables["counts"]["percent"].round(1).tolist() == [
        66.7,
        33.3,
        100,
    ]


@pytest.mark.parametrize(("count", "size"), [(0, 9), (3, 17), (40, 40), (1, 10**6)])
@pytest.mark.parametrize("method", ["exact", "wilson"])
def test_a_proportions_limits_agree_with_scipy(count, size, method):
    found = epicore.cii_proportions(size, count, level=90, **{method: True}).r
    wanted = stats.binomtest(count, size).proportion_ci(0.9, method)
    assert (found["lb"], found["ub"]) == pytest.approx(wanted, rel=1e-7, abs=1e-11)


def test_weighted_summaries_are_those_of_the_line_list():
    data = pd.DataFrame({"x": [1.5, 2, 7, 11, None], "n": [3, 1, 2, 2, 5]})
    people = np.repeat(data.x[:4], data.n[:4])
    found = epicore.summarize(data, "x", fweight="n", detail=True).r
    quartiles = np.quantile(people, [0.25, 0.5, 0.75], method="averaged_inverted_cdf")
    assert [
        found[name] for name in ("N", "mean", "sd", "min", "max", "p25", "p50", "p75")
    ] == pytest.approx([8, people.mean(), people.std(), 1.5, 11, *quartiles])
    limits = stats.t.interval(0.95, 7, people.mean(), stats.sem(people))
    found = epicore.ci_means(data, "x", fweight="n").r
    assert (found["lb"], found["ub"]) == pytest.approx(limits)


def test_no_rows_is_a_count_too():
    assert epicore.run("count if age > 200", epicore.sample("oswego")).r["N"] == 0
