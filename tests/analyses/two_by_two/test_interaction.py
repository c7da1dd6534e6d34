import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.tools.numdiff import approx_fprime
from support import assert_same_numbers, in_words, line_list

import epicore


def joint(cases=(12, 25, 30, 70), noncases=(188, 140, 120, 60)):
    groups = [(0, 0), (1, 0), (0, 1), (1, 1)]
    rows = [
        (y, *group, n)
        for y, counts in ((1, cases), (0, noncases))
        for group, n in zip(groups, counts, strict=True)
    ]
    return pd.DataFrame(rows, columns=["y", "a", "b", "n"])


def measures(coefficients):
    a, b, c = np.exp(coefficients[1:])
    return np.array(
        [c - a - b + 1, (c - a - b + 1) / c, np.log((c - 1) / (a + b - 2)), np.log(c / a / b)]
    )


@pytest.mark.filterwarnings("ignore:The Log link")
@pytest.mark.parametrize("odds", [False, True])
def test_the_limits_are_those_of_the_delta_method_on_a_saturated_model(odds):
    people = line_list(joint())
    x = np.eye(4)[people.a + 2 * people.b] + [1, 0, 0, 0]
    link = sm.families.links.Logit() if odds else sm.families.links.Log()
    model = sm.GLM(people.y.to_numpy(), x.clip(0, 1), sm.families.Binomial(link)).fit(tol=1e-13)
    slopes = approx_fprime(model.params, measures, centered=True)
    margin = 1.6448536269514722 * np.sqrt(np.diag(slopes @ model.cov_params() @ slopes.T))
    expected = measures(model.params)[:, None] + np.outer(margin, [0, -1, 1])
    expected[2:] = np.exp(expected[2:])
    found = epicore.interaction(people, "y", "a", "b", or_=odds, level=90).tables["interaction"]
    np.testing.assert_allclose(found[["estimate", "lower", "upper"]], expected, rtol=1e-6)


def test_codes_unsure_answers_and_groups_give_the_same_table():
    data = joint()
    expected = epicore.run("interaction y a b [fw=n]", data)
    words = data.assign(a=2 - data.a, b=data.b.map({0: "No", 1: "Yes"}))
    words = pd.concat([words, words[:1].assign(b="Don't know"), words[:1].assign(b=None)])
    groups = data.assign(y=data.y * data.n).groupby(["a", "b"], as_index=False).sum()
    for command, frame in (
        ("[fw=n], exposed(1)", words),
        ("[fw=n], exposed2(1) unexposed2(2)", data.assign(b=2 - data.b)),
        (", binomial(n)", groups),
    ):
        assert_same_numbers(epicore.run(f"interaction y a b {command}", frame), expected)
    with pytest.raises(epicore.InputError, match=r"exposed2\(\)"):
        epicore.run("interaction y a b [fw=n]", data.assign(b=2 - data.b))


def test_a_zero_count_keeps_the_estimates_and_loses_the_limits():
    result = epicore.run("interaction y a b [fw=n]", joint((10, 0, 30, 50), (90, 100, 70, 50)))
    assert result.r["reri"] == pytest.approx(3)
    assert result.tables["interaction"][["lower", "upper"]].isna().all(axis=None)
    assert "zero" in in_words(result.notes)
