"""Mistakes that give a number all the same, and so must be warned of where it is read."""

import io

import pandas as pd
import pytest
from support import in_words

import epicore
from epicore.dataset.suspect_codes import far_codes
from epicore.project.session import Session

PEOPLE = pd.DataFrame(
    {
        "ill": [0, 1, 0, 1, 0] * 11 + [9] * 5,
        "case": [0, 1, 1] * 20,
        "ate": [0, 1] * 30,
        "dose": [0, 1, 2, 3] * 14 + [99] * 4,
        "age": [*range(20, 78), 999, None],
        "years": 2.0,
    }
)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("cs ill ate", "holds 9"),
        ("cs ill ate, cases(1)", "holds 9"),
        ("ir ill ate years", "holds 9"),
        ("logistic case age", "holds 999"),
        ("cstable case i.dose", "holds 99"),
        ("tabodds case dose", "holds 99"),
        ("generate old = age >= 50\ncs case old", "missing value"),
    ],
)
def test_a_doubt_stands_above_the_table(command, words):
    assert words in in_words(epicore.run(command, PEOPLE).findings.warnings)


@pytest.mark.parametrize(
    "command", ["cs ill ate if ill < 9", "cs ill ate, cases(1) noncases(0)", "logistic case ate"]
)
def test_a_code_that_is_not_in_use_gives_no_doubt(command):
    assert not any("far from" in note for note in epicore.run(command, PEOPLE).notes)


def test_the_table_for_the_paper_owns_to_steps_and_merged_values():
    found = epicore.run("drop if dose == 99\ncs case dose", PEOPLE).findings
    footnotes = in_words(found.paper.footnotes)
    assert "4 rows where “dose” is 99" in footnotes
    assert "1, 2 or 3 means exposed" in footnotes


@pytest.mark.parametrize(
    ("cell", "warns"), [('"big,1,0\n4,x,0,0\n5,y"', True), ('"a\nb, c"', False)]
)
def test_stray_quotation_marks_that_swallow_records(cell, warns):
    text = f"id,note,ill,ate\n1,a,0,1\n2,b,1,0\n3,{cell},1,1\n6,c,0,0\n"
    notes = epicore.read(io.StringIO(text)).notes
    assert any("whole records" in str(note) for note in notes) == warns


def test_a_comment_goes_on_after_three_slashes():
    assert epicore.run("* no more: ///\ndrop if ate\ncount", PEOPLE).r["N"] == 60


def test_capture_does_not_pass_over_a_step_that_stata_would_carry_out():
    with pytest.raises(epicore.InputError, match="runiform"):
        epicore.run("capture keep if runiform() < 0.5\ncount", PEOPLE)
    assert epicore.run("capture drop nothing\ncapture gen ate = 1\ncount", PEOPLE).r["N"] == 60


def test_another_sheet_does_not_stand_in_for_the_one_named(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "two.xlsx") as book:
        PEOPLE[:10].to_excel(book, sheet_name="Pilot", index=False)
        PEOPLE.to_excel(book, sheet_name="Main", index=False)
    script = 'import excel "two.xlsx", sheet("Main") firstrow clear\ncount'
    with pytest.raises(epicore.InputError, match="another sheet"):
        epicore.run(script, path)
    assert epicore.run(script, epicore.read(path, sheet="Main")).r["N"] == 60


CODED = pd.DataFrame({"d": [1, 1, 2, 2, 2], "v": [1, 2, 1, 2, 2]})


@pytest.mark.parametrize(
    ("step", "wanted"),
    [
        ("generate x = d | v", [1, 1, 1, 0, 0]),
        ("generate x = !d", [0, 0, 1, 1, 1]),
        ("generate x = cond(d, 7, 8)", [7, 7, 8, 8, 8]),
        ("egen x = rowtotal(d v)", [2, 1, 1, 0, 0]),
        ("replace d = 2 - d\ngenerate x = any(d)", [1, 1, 0, 0, 0]),
    ],
)
def test_a_declared_yes_holds_in_formulas_until_the_values_change(step, wanted):
    assert (
        epicore.prepare(CODED, f"meaning d v, yes(1) no(2)\n{step}").to_frame().x.tolist() == wanted
    )


def test_a_declared_no_is_worded_as_one():
    frame = CODED.rename(columns={"d": "ill", "v": "ate_egg"})
    paper = epicore.run("meaning _all, yes(1) no(2)\ncs ill ate_egg", frame).findings.paper
    assert [str(line.label) for line in paper.lines] == ["ate_egg: Yes", "ate_egg: No"]


@pytest.mark.parametrize(
    ("times", "minutes"), [([14.3, 8.45], [870, 525]), ([14.5, 8.75], [870, 525])]
)
def test_a_time_with_a_point(times, minutes):
    frame = pd.DataFrame({"day": "2020-04-13", "time": times})
    data = epicore.prepare(frame, "generate m = (datetime(day, time) - day) * 1440")
    assert data.to_frame().m.tolist() == pytest.approx(minutes)
    assert "14:30" in in_words(data.variables["m"].notes)


@pytest.mark.parametrize(("stored", "warns"), [("2024-02-04", True), ("2024-04-20", False)])
def test_dates_that_a_spreadsheet_half_swapped(stored, warns):
    frame = pd.DataFrame({"onset": ["2024-01-04", stored, "13/04/2024", "14/04/2024"]})
    assert ("swapped" in in_words(epicore.epicurve(frame, "onset").findings.warnings)) == warns


def test_one_day_written_in_two_ways_is_one_day():
    frame = pd.DataFrame({"id": [1, 1, 2], "seen": ["13/04/2020", "13/4/2020", "13/4/2020"]})
    assert len(epicore.prepare(frame, "duplicates drop")) == 2


def test_a_new_spelling_of_the_chosen_value():
    def notes(*others):
        frame = pd.DataFrame({"group": ["Case", *others] * 4, "ate": [0, 1, 1, 0, 1, 0] * 2})
        return " ".join(epicore.run('cc group ate, cases("Case")', frame).notes)

    assert "“Cases” is much like “Case”" in notes("Control", "Cases")
    assert "much like" not in notes("Control", "Neighbour")


def test_99_a_score_of_years_past_the_oldest():
    data = epicore.read(pd.DataFrame({"age": [*range(30, 80)] * 17 + [99] * 32}))
    assert far_codes(data.variable("age")) == [99]
    whole_range = epicore.read(pd.DataFrame({"age": [*range(30, 96)] * 17 + [99] * 3}))
    assert not far_codes(whole_range.variable("age"))


@pytest.mark.parametrize("split", ["", "stsplit band, at(1 2 3)\n"])
def test_people_left_out_of_a_follow_up_are_counted_once(split):
    frame = pd.DataFrame(
        {"t": [4] * 9 + [None], "died": [0, 1] * 5, "smokes": [0, 0, 1, 1, 0, 1, 1, None, None, 1]}
    )
    session = Session(epicore.read(frame))
    session.run(f"stset t, failure(died)\n{split}strate smokes")
    footnotes = in_words(session.entries[-1].item.findings.paper.footnotes)
    assert "2 of 9 people followed up had a missing value" in footnotes


@pytest.mark.parametrize("command", ["strate", "stmh", "stir"])
def test_every_rate_table_says_what_the_follow_up_left_out(command):
    frame = pd.DataFrame({"t": [4] * 8 + [None], "died": [1] * 9, "x": [0, 1, 1] * 3, "n": 10})
    session = Session(epicore.read(frame))
    session.run(f"stset t [fweight=n], failure(died)\n{command} x")
    footnotes = in_words(session.entries[-1].item.findings.paper.footnotes)
    assert "1 row with no time in “t”. Rows are counted before weighting." in footnotes
