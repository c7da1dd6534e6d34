"""What follows a model agrees with the same answer by another route."""

import numpy as np
import pandas as pd
import pytest
from support import DATA, in_words, paper_text

import epicore
from epicore.analyses.registry import AFTER_MODEL

TRIAL = DATA / "trial_times.csv"


def test_the_ratio_within_each_level_is_that_of_the_level_alone():
    model = epicore.logistic(TRIAL, "died", "i.treated##i.stage")
    found = epicore.lincom(model, "treated", over="stage").tables["estimates"]
    for stage, row in zip((1, 2, 3), found.itertuples(), strict=True):
        alone = epicore.cc(TRIAL, "died", "treated", if_=f"stage == {stage}", woolf=True).r
        assert (row.estimate, row.lower) == pytest.approx((alone["or"], alone["lb_or"]))
        assert f"stage: {stage}" in row.term


def test_with_one_term_the_standardized_risks_are_the_crude_ones():
    found, crude = (
        epicore.run("logistic died i.treated\nmargins treated", TRIAL).r,
        epicore.cs(TRIAL, "died", "treated").r,
    )
    assert [found[name] for name in ("diff", "lb_diff", "ratio", "ub_ratio")] == pytest.approx(
        [crude[name] for name in ("rd", "lb_rd", "rr", "ub_rr")]
    )


@pytest.mark.parametrize(
    "test", ["test 2.stage 3.stage", "test (2.stage = 0) (3.stage = 2.stage)", "testparm i.stage"]
)
def test_the_joint_test_of_a_linear_model_is_the_analysis_of_variance(test):
    stats, people = pytest.importorskip("scipy.stats"), pd.read_csv(TRIAL)
    expected = stats.f_oneway(*(each for _, each in people.groupby("stage").age))
    found = epicore.run(f"regress age i.stage\n{test}", TRIAL).r
    assert (found["F"], found["p"]) == pytest.approx(tuple(expected))


@pytest.mark.parametrize(
    "command",
    ["binreg ill i.a i.b [fw=n], rd", "glm ill i.a i.b [fw=n], family(binomial) link(identity)"],
)
def test_risks_that_would_fall_below_zero_give_no_difference(command):
    cells = pd.DataFrame(
        {
            "a": [0, 1, 1, 0, 0, 1, 1],
            "b": [0, 0, 0, 1, 1, 1, 1],
            "ill": [0, 0, 1, 0, 1, 0, 1],
            "n": [90, 99, 1, 99, 1, 40, 60],
        }
    )
    found = epicore.run(command, cells)
    assert np.isnan(found.tables["estimates"].estimate).sum() == 3
    assert "would reach 0% or 100%" in in_words(found.notes)


@pytest.mark.parametrize("name", AFTER_MODEL)
def test_each_stands_alone_in_a_report(name):
    found = epicore.run(AFTER_MODEL[name].example)
    assert epicore.run(found.command).r == found.r
    assert found.export("docx").startswith(b"PK")
    assert "{" not in paper_text(found)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("lincom age", "No model"),
        ("logit died age\nlincom stage", "not a term"),
        ("logit died age\nlincom age age", "not a sum"),
        ("logit died age\nestat phtest", "follows stcox"),
    ],
)
def test_refusals(script, message):
    with pytest.raises(epicore.InputError, match=message):
        epicore.run(script, TRIAL)


@pytest.mark.parametrize("after", ["margins treated", "lincom treated, over(stage)"])
def test_a_column_that_enters_in_two_ways_is_set_in_both(after):
    models = ("treated i.stage treated#stage", "i.treated##i.stage")
    one, other = (epicore.run(f"logistic died {terms} age\n{after}", TRIAL).r for terms in models)
    assert one == pytest.approx(other)
