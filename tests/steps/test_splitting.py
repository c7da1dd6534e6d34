"""stset and stsplit, against a person-by-person count."""

import numpy as np
import pandas as pd
import pytest
from support import in_words

import epicore

DECLARED = "stset left, failure(died) origin(entered) scale(365.25)"


def cohort(seed, size=200):
    """Whole years are common, so that entries and exits fall on the cut points."""
    rng = np.random.default_rng(seed)
    born = rng.integers(-9000, 0, size)
    entered = born + rng.choice([365.25, 100], size) * rng.integers(30, 60, size)
    left = entered + rng.choice([365.25, 77], size) * rng.integers(-1, 30, size)
    died = rng.integers(0, 2, size)
    return pd.DataFrame(
        {"id": range(size), "born": born, "entered": entered, "left": left, "died": died}
    )


def pieces_of(frame, steps):
    pieces = epicore.prepare(frame, steps).to_frame().query("_st == 1")
    return pieces.assign(time=pieces["_t"] - pieces["_t0"])


@pytest.mark.parametrize("seed", range(15))
def test_splitting_conserves_each_persons_time_and_events(seed):
    frame, rng = cohort(seed), np.random.default_rng(seed)
    ages, spans = (" ".join(map(str, rng.choice(top, 6, replace=False))) for top in (90, 25))
    splits = [f"stsplit age, at({ages}) after(time=born)", f"stsplit since, at({spans})"]
    pieces = pieces_of(frame, "\n".join([DECLARED, *splits]))
    kept, sums = frame.query("left > entered"), pieces.groupby("id")[["time", "_d"]].sum()
    np.testing.assert_allclose(sums["time"], (kept["left"] - kept["entered"]) / 365.25, 1e-12)
    assert sums["_d"].tolist() == kept["died"].tolist()
    assert pieces["time"].min() > 1e-6
    turned = pieces_of(frame, "\n".join([DECLARED, *reversed(splits)]))
    np.testing.assert_allclose(turned[pieces.columns], pieces, atol=1e-10)


@pytest.mark.parametrize("seed", range(5))
def test_each_band_has_the_overlap_and_the_events_that_end_in_it(seed):
    frame = cohort(seed)
    pieces = pieces_of(frame, f"{DECLARED}\nstsplit age, at(20(5)60) after(born) trim")
    kept = frame.query("left > entered")
    start, end = (kept[name] - kept["born"] for name in ("entered", "left"))
    assert set(pieces["age"]) <= set(range(20, 60, 5))
    for age in range(20, 60, 5):
        low, high, band = age * 365.25, (age + 5) * 365.25, pieces[pieces["age"] == age]
        overlap = (end.clip(low, high) - start.clip(low, high)).sum()
        assert band["time"].sum() == pytest.approx(overlap / 365.25)
        assert band["_d"].sum() == kept["died"][(end > low) & (end <= high)].sum()


def test_calendar_periods_are_cut_on_the_first_of_january():
    frame = pd.DataFrame({"entered": ["1999-12-30"], "left": ["2001-01-01"], "died": [1]})
    steps = "stset left, failure(died) origin(entered)\nstsplit year, at(2000 2001) calendar"
    assert pieces_of(frame, steps)[["year", "time", "_d"]].to_numpy().tolist() == [
        [0, 2, 0],
        [2000, 366, 1],
    ]


def test_rows_may_be_dropped_between_declaring_and_splitting():
    frame, split = cohort(0), "stsplit age, at(40 50) after(born)"
    late = pieces_of(frame, f"{DECLARED}\nkeep if id > 99\ndrop entered\n{split}")
    early = pieces_of(frame, f"keep if id > 99\n{DECLARED}\n{split}")
    np.testing.assert_allclose(late, early[late.columns])


def test_a_split_past_the_limit_is_refused():
    frame = pd.DataFrame({"left": np.full(3000, 10_000)})
    with pytest.raises(epicore.InputError, match="30,000,000 rows, past the limit"):
        epicore.prepare(frame, "stset left\nstsplit day, at(1/9999)")


SLIPS = pd.DataFrame(
    {
        "id": [1, 1, 2],
        "entered": ["2000-01-01", "2003-01-01", "2000-01-01"],
        "left": ["2001-01-01", "2004-01-01", "2002-01-01"],
        "year": [1950, 1950, 1960],
        "status": ["Alive", "Dead", "Dead"],
        "code": [1, 2, 2],
        "died": ["No", "Don't know", "Yes"],
    }
)


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("stset left, failure(died)", "from 1 January 1960"),
        ("stset left, failure(died) origin(year)", "wrong for years or ages"),
        ("stset left, failure(code) origin(entered)", "is never 0"),
        ("stset left, failure(died) origin(entered) id(id)", "The gap was counted"),
        ("stset entered, failure(died) origin(td(01jan2001))", "exit before entry"),
    ],
)
def test_ordinary_slips_are_warned_of(steps, words):
    notes = epicore.run(f"{steps}\nstrate", SLIPS).findings.notes
    assert [note.is_warning for note in notes if words in str(note)] == [True]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("stset left, failure(status)", "not known which is an event"),
        ('stset left, failure(status=="Died")', "never holds"),
        ('stset left, failure(status!="Alive")', "lists the values"),
        ("stset status", "“Alive” in row 1"),
        ("stset year, id(id)", "same exit"),
        ("stset left, scale(0)", "scale"),
        ("stset year\nstsplit a, at(5) after(1e308)", "too large"),
        ("stset left, unit(years)", "scale.365.25"),
        ("stset year\nstsplit a, at(1955)\nstset year", "count time twice"),
        ("stset year\nstsplit a, at(1955) calendar", "must be dates"),
        ("stset year\nstsplit code, at(1955)", "already a column"),
        ("stsplit a, at(1)", "stset"),
    ],
)
def test_refusals(steps, words):
    with pytest.raises(epicore.InputError, match=words):
        epicore.prepare(SLIPS, steps)


def test_an_unsure_outcome_is_censored_and_rows_left_out_are_listed():
    result = epicore.run("stset left, failure(died) enter(td(01jun2001))\nstrate", SLIPS)
    assert (result.r["failures"], result.r["ptime"]) == (1, 944 + 214)
    assert any("Don't know" in note and "censored" in str(note) for note in result.notes)
    assert result.tables["left_out"].to_numpy().tolist() == [[1, "A row with exit before entry"]]


FOLLOWED = pd.DataFrame({"years": [2, 7, 9, 4], "died": [1, 1, 0, 1], "smoked": [1, 0, 1, 0]})


@pytest.mark.parametrize(("outcome", "warns"), [("ended", True), ("_d", False)])
def test_an_outcome_that_the_split_repeated_is_warned_of(outcome, warns):
    steps = "gen ended = died\nstset years, failure(died)\nstsplit band, at(3 6)\ngen t = _t - _t0"
    result = epicore.run(f"{steps}\nir {outcome} smoked t", FOLLOWED)
    assert any("more than once" in str(note) for note in result.findings.warnings) == warns


@pytest.mark.parametrize(("changed", "warns"), [("died", True), ("years", True), ("smoked", False)])
def test_a_change_that_comes_after_the_declaration_is_warned_of(changed, warns):
    script = f"stset years, failure(died)\nreplace {changed} = 0 in 1\nstrate"
    cautions = epicore.run(script, FOLLOWED).findings.warnings
    assert any("earlier values" in str(note) for note in cautions) == warns


@pytest.mark.parametrize(
    ("command", "words"),
    [("cs _d smoked", "not people"), ("ir _d smoked years", "is not the time in each interval")],
)
def test_pieces_are_not_taken_for_people(command, words):
    script = f"stset years, failure(died)\nstsplit band, at(3 6)\n{command}"
    assert words in in_words(epicore.run(script, FOLLOWED).findings.warnings)
