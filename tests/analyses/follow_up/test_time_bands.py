"""What the bands of stsplit score, and what is said of follow-up that a command could misread."""

import numpy as np
import pandas as pd
import pytest
from support import in_words

import epicore

DIET = epicore.sample("diet")
BY_AGE = "stset exit_date, failure(coronary_disease) origin(birth_date) enter(entry_date) "
BY_AGE += "scale(365.25)\n"


@pytest.mark.parametrize(
    ("split", "scores"),
    [("at(50 55 60)", "45 50 55 60"), ("at(1975 1980) calendar", "1970 1975 1980")],
)
@pytest.mark.parametrize(("command", "stored"), [("stmh", "RR"), ("strate", "chi2_trend")])
def test_the_open_first_band_is_as_wide_as_the_next(split, scores, command, stored):
    script = f"{BY_AGE}stsplit band, {split}\n{command} band"
    by_hand = epicore.run(f"{script}, scores({scores})", DIET)
    assert epicore.run(script, DIET).r[stored] == pytest.approx(by_hand.r[stored])


def test_no_band_starts_before_time_zero():
    script = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)\n"
    script += "stsplit band, at(1 5 10)\nstmh band"
    by_hand = epicore.run(f"{script}, scores(0 1 5 10)", DIET)
    assert epicore.run(script, DIET).r["RR"] == pytest.approx(by_hand.r["RR"])


@pytest.mark.parametrize(
    ("command", "unit"),
    [
        ("stmh age", "year of age"),
        ("stmh age, scores(1 2 3)", "category of age"),
        ("stmh age, scores(1 2 4)", "unit of the score of age (scored 1, 2 and 4)"),
    ],
)
def test_a_trend_names_its_unit(command, unit):
    unit = unit.replace("of age", "of “age”")
    found = epicore.run(f"{BY_AGE}stsplit age, at(50 60)\n{command}", DIET).findings
    assert str(found.headline.label) == f"Rate ratio per {unit}"
    assert " times as high for each increase of one " in in_words(found.reading[:1])


def test_a_model_warns_of_an_open_band_taken_as_a_number():
    script = f"{BY_AGE}stsplit age, at(50 60)\ngenerate y = _t - _t0\npoisson _d {{}}, exposure(y)"
    assert "counts as 0" in in_words(epicore.run(script.format("age"), DIET).findings.warnings)
    assert not epicore.run(script.format("i.age"), DIET).findings.warnings


@pytest.mark.parametrize(("weight", "count"), [("", "2 events"), ("[fweight=n]", "5 events")])
def test_events_on_new_years_day_are_counted(weight, count):
    exits = ["2000-01-01", "2000-01-01", "2000-01-01", "2000-01-02", "2001-01-01", "2005-01-01"]
    people = pd.DataFrame({"left": exits, "died": [1, 1, 0, 1, 1, 0], "n": [2, 3, 1, 1, 1, 1]})
    result = epicore.run(
        f"stset left {weight}, failure(died) origin(td(03mar1998)) scale(365.25)\n"
        "stsplit period, at(2000 2005) calendar\nstrate period",
        people,
    )
    assert any("1 January" in note and count in str(note) for note in result.notes)
    assert result.tables["rates"].cases[0] == int(count[0])


@pytest.mark.parametrize("command", ["poisson _d x, exposure({})", "ir _d x {}"])
@pytest.mark.parametrize(
    ("entry", "time", "warns"),
    [("enter(start)", "_t", True), ("enter(start)", "stop", True), ("enter(start)", "y", False),
     ("", "_t", False)],
)  # fmt: skip
def test_the_exit_is_not_person_time_after_late_entry(command, entry, time, warns):
    rows = np.arange(40)
    people = pd.DataFrame({"start": rows, "stop": rows + 3, "x": rows % 2, "died": rows % 3 == 0})
    script = f"stset stop, failure(died) {entry}\ngenerate y = _t - _t0\n{command.format(time)}"
    cautions = epicore.run(script, people).findings.warnings
    assert any("time of exit" in str(caution) for caution in cautions) == warns
