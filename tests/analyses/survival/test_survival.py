"""Awkward follow-up gets a note, and never a wild number. cases/survival.json has R's figures."""

import numpy as np
import pandas as pd
import pytest
from support import DATA, in_words

import epicore

TRIAL = DATA / "trial_times.csv"
DECLARED = "stset time, failure(died)\n"


def test_the_published_figures_for_freireichs_trial():
    start = "sysuse leukemia\nstset weeks, failure(relapsed)\n"
    assert epicore.run(start + "sts test treatment").r["chi2"] == pytest.approx(16.79, abs=0.005)
    assert epicore.run(start + "stci, by(treatment)").tables["percentiles"].estimate.tolist() == [
        8,
        23,
    ]
    assert epicore.run(start + "stcox treatment, nohr").findings.headline.value == pytest.approx(
        -1.5092, abs=5e-5
    )


@pytest.mark.parametrize("size", [20, 20_000])
@pytest.mark.parametrize("kind", ["few without events", "most without events", "all events first"])
def test_a_monotone_likelihood_gives_no_ratio(kind, size):
    rng = np.random.default_rng(1)
    group, time = np.arange(size) % 4 == 0, rng.exponential(size=size)
    died = {"few without events": ~group, "most without events": group}.get(kind, time > 0)
    time += 100 * group * (kind == "all events first")
    people = pd.DataFrame(
        {"time": time, "died": 1 * died, "group": 1 * group, "age": rng.normal(size=size)}
    )
    found = epicore.run(DECLARED + "stcox group age", people)
    assert np.isnan(found.tables["estimates"].estimate).tolist() == [True, False]
    assert "Monotone likelihood" in in_words(found.notes)


def test_a_band_of_the_time_scale_itself_is_collinear():
    found = epicore.run(
        "stset months, failure(died) id(id)\nstsplit band, every(24)\nstcox treated i.band", TRIAL
    )
    whole = epicore.run("stset months, failure(died)\nstcox treated", TRIAL)
    assert found.findings.headline.value == pytest.approx(whole.findings.headline.value)
    assert "collinearity" in in_words(found.notes)


def test_an_empty_risk_set_and_other_causes_of_exit_are_warned_of():
    people = pd.DataFrame(
        {
            "entry": [0, 0, 5, 5],
            "time": [1, 2, 7, 8],
            "how": ["Died", "Alive", "Other cause", "Died"],
        }
    )
    notes = in_words(
        epicore.run('stset time, failure(how=="Died") enter(entry)\nsts list', people).notes
    )
    assert "Nobody was left at risk after 2" in notes
    assert "1 − survival overstates the risk" in notes


@pytest.mark.parametrize(
    ("options", "events", "time"),
    [
        ("", 1, 3),
        ("exit(time .)", 2, 10),
        ("time0(start) exit(time .)", 2, 8),
        ("time0(start) exit(time 7)", 1, 5),
    ],
)
def test_gaps_recurrences_and_a_closing_time(options, events, time):
    visits = pd.DataFrame({"id": [1, 1], "start": [0, 5], "stop": [3, 10], "ill": [1, 1]})
    found = epicore.run(f"stset stop, failure(ill) id(id) {options}\nstptime", visits).r
    assert (found["failures"], found["ptime"]) == (events, time)


def test_against_rs_coxph_survdiff_and_glm():
    declared = "stset months, failure(died) id(id)"
    model = (
        f"{declared} enter(entry)\nstcox treated age, efron strata(stage) vce(cluster site) nohr"
    )
    row = epicore.run(model, TRIAL).tables["estimates"].iloc[0]
    assert (row.estimate, row.se) == pytest.approx((-0.7145399, 0.1200220), abs=1e-7)
    risks = epicore.run("binreg died treated i.stage, rr\nlincom treated", TRIAL).r
    assert (np.log(risks["estimate"]), risks["se"] / risks["estimate"]) == pytest.approx(
        (-0.255519, 0.065960), abs=1e-6
    )
    assert epicore.run(f"{declared}\nsts test stage, trend", TRIAL).r["chi2_tr"] == pytest.approx(
        6.493029
    )
