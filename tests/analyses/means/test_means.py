"""Against scipy, which takes one row a person, and against published figures."""

import pytest
from scipy import stats

import epicore

BIRTHS = epicore.sample("birthweight")
FRAME = BIRTHS.to_frame()


def test_welchs_analysis_of_variance():
    expected = stats.f_oneway(*(each for _, each in FRAME.groupby("race").grams), equal_var=False)
    assert epicore.oneway(BIRTHS, "grams", "race", unequal=True).r["p"] == pytest.approx(
        expected.pvalue
    )


def test_table_one_can_use_welchs_test():
    expected = stats.ttest_ind(
        *(each for _, each in FRAME.groupby("smoked").grams), equal_var=False
    )
    found = epicore.dtable(BIRTHS, "grams", by="smoked", tests=True, unequal=True)
    assert found.tables["tests"].p[0] == pytest.approx(expected.pvalue)


def test_the_medians_interval_lies_just_inside_the_conservative_one():
    found, values = epicore.centile(BIRTHS, "grams").r, sorted(FRAME.grams)
    rank = int(stats.binom.ppf(0.025, len(values), 0.5))
    assert found["c_1"] == FRAME.grams.median()
    assert values[rank - 1] <= found["lb_1"] <= values[rank]
    assert values[-rank - 1] <= found["ub_1"] <= values[-rank]


def test_hanley_and_mcneils_area():
    found = epicore.roctab(epicore.sample("ct_ratings"), "abnormal", "rating", fweight="count")
    assert found.r["area"] == pytest.approx(0.893, abs=5e-4)
    assert found.tables["cutoffs"].iloc[3][
        ["sensitivity", "specificity"]
    ].tolist() == pytest.approx([44 / 51, 45 / 58])
