"""Results say when the data speak against what a method assumes, and what a ratio is against."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from support import texts

import epicore


def visits(seed, *, shape=None, mean=2.0, size=300):
    rng = np.random.default_rng(seed)
    x, time = rng.integers(0, 2, size), rng.exponential(1, size) + 1e-4
    frailty = rng.gamma(shape, 1 / shape, size) if shape else 1
    return pd.DataFrame({"y": rng.poisson(mean * time * 1.5**x * frailty), "x": x, "time": time})


def dispersion_notes(data, command="poisson y x, exposure(time)"):
    return [
        note for note in texts(epicore.run(command, data).findings.warnings) if "dispers" in note
    ]


def test_overdispersion_is_given_as_pearsons_ratio():
    data = visits(1, shape=1)
    model = smf.poisson("y ~ x", data, exposure=data.time).fit(disp=0)
    ratio = (model.resid_pearson**2).sum() / model.df_resid
    assert f"is {ratio:.1f} times" in dispersion_notes(data)[0]
    assert not dispersion_notes(data, "poisson y x, exposure(time) vce(robust)")


def test_overdispersion_is_the_same_under_frequency_weights():
    data = visits(2, shape=1).assign(n=np.arange(300) % 4 + 1)
    (weighted,) = dispersion_notes(data, "poisson y x [fweight=n], exposure(time)")
    assert dispersion_notes(data.loc[data.index.repeat(data.n)]) == [weighted]


def test_overdispersion_is_found_beside_a_separated_term():
    data = visits(3, shape=1).assign(g=np.arange(300) % 5)
    data.loc[data.g == 0, "y"] = 0
    assert dispersion_notes(data, "poisson y x i.g, exposure(time)")


@pytest.mark.parametrize("mean", [0.1, 2])
def test_poisson_counts_seldom_raise_an_alarm(mean):
    assert sum(bool(dispersion_notes(visits(seed, mean=mean))) for seed in range(40)) <= 2


def test_single_events_raise_no_alarm_however_short_their_time():
    data = visits(4).assign(y=np.arange(300) % 3 == 0)
    assert not dispersion_notes(data)


COHORT = pd.DataFrame(
    {
        "y": [1, 0, 1, 0] * 2,
        "x": [1, 1, 0, 0] * 2,
        "s": [1] * 4 + [2] * 4,
        "n": [80, 20, 50, 50] * 2,
    }
)


def e_value(ratio):
    return pytest.approx(ratio + np.sqrt(ratio * (ratio - 1)))


def test_a_cohort_settles_that_its_outcome_is_common():
    command = "cs y x [fweight=n], by(s) or evalue"
    result = epicore.run(command, COHORT)
    assert result.r["eval_est"] == e_value(2)
    assert any("risk of 65%" in str(note) for note in result.notes)
    assert epicore.run(f"{command} rare", COHORT).r["eval_est"] == e_value(4)
    assert epicore.run("cs y x [fweight=n], or evalue", COHORT).r["eval_est"] == e_value(1.6)
    assert epicore.run("cc y x [fweight=n], evalue", COHORT).r["eval_est"] == e_value(4)


@pytest.mark.parametrize("command", ["logistic y x i.s", "mhodds y x s"])
def test_an_unknown_design_is_asked_about_until_answered(command):
    asked, common, rare = (
        epicore.run(f"{command} [fweight=n], evalue {answer}", COHORT)
        for answer in ("", "common", "rare")
    )
    assert "65% of these people are cases" in str(asked.findings.warnings[0])
    assert common.findings.warnings == rare.findings.warnings == []
    assert (common.r["eval_est"], rare.r["eval_est"]) == (e_value(2), e_value(4))


@pytest.mark.parametrize(("terms", "cell"), [("x#s", "x: 0 × s: 1"), ("x#ib2.s", "x: 0 × s: 2")])
def test_crossed_categories_name_their_reference_cell(terms, cell):
    found = epicore.run(f"logistic y {terms} [fweight=n]", COHORT).findings
    assert f"against “{cell}”" in str(found.reading[0])
    assert texts([found.paper.lines[1].label, found.paper.lines[1].cells[-1]]) == [
        cell,
        "1 (reference)",
    ]


def test_an_empty_reference_cell_is_not_named():
    found = epicore.run("logistic y x#s [fweight=n] if x == 1 | s == 2", COHORT).findings
    assert "against" not in str(found.reading[0])
    assert "1 (reference)" not in [str(cell) for line in found.paper.lines for cell in line.cells]


@pytest.mark.parametrize(
    "command",
    ["cstable y i.g [fweight=n]", "tabodds y g [fweight=n]",
     "stset t [fweight=n], failure(y)\nstrate g"],
)  # fmt: skip
def test_labelled_codes_show_a_trend_only_once_ordered(command):
    data = pd.DataFrame({"y": [0, 1] * 3, "g": [1, 1, 2, 2, 3, 3], "n": [9, 3, 8, 5, 4, 7], "t": 1})
    labels = 'label define g 1 "White" 2 "Black" 3 "Asian"\nlabel values g g\n'
    plain, ordered = (
        epicore.run(labels + step + command, data) for step in ("", "meaning g, kind(ordered)\n")
    )
    assert plain.r["p_trend"] == ordered.r["p_trend"]
    assert "trend" not in repr((plain.findings.paper, plain.findings.reading)).lower()
    assert "trend" in repr(ordered.findings.paper).lower()
