"""Mistakes that give a number all the same, and so must be warned of where it is read."""

import io

import pandas as pd
import pytest

import epicore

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
        ("ir ill ate years", "that many cases"),
        ("logistic case age", "holds 999"),
        ("cstable case i.dose", "holds 99"),
        ("tabodds case dose", "holds 99"),
        ("generate old = age >= 50\ncs case old", "missing value"),
    ],
)
def test_a_doubt_stands_above_the_table(command, words):
    assert words in " ".join(epicore.run(command, PEOPLE).findings.cautions)


@pytest.mark.parametrize(
    "command", ["cs ill ate if ill < 9", "cs ill ate, cases(1) noncases(0)", "logistic case ate"]
)
def test_a_code_that_is_not_in_use_gives_no_doubt(command):
    assert not any("far from" in note for note in epicore.run(command, PEOPLE).notes)


def test_the_table_for_the_paper_owns_to_steps_and_merged_values():
    found = epicore.run("drop if dose == 99\ncs case dose", PEOPLE).findings
    footnotes = " ".join(note for note in found.paper.footnotes if isinstance(note, str))
    assert "4 rows, by drop if dose == 99" in footnotes
    assert "1, 2 or 3 means exposed" in footnotes


@pytest.mark.parametrize(
    ("cell", "warns"), [('"big,1,0\n4,x,0,0\n5,y"', True), ('"a\nb, c"', False)]
)
def test_stray_quotation_marks_that_swallow_records(cell, warns):
    text = f"id,note,ill,ate\n1,a,0,1\n2,b,1,0\n3,{cell},1,1\n6,c,0,0\n"
    notes = epicore.read(io.StringIO(text)).notes
    assert any("whole records" in note for note in notes) == warns


def test_a_comment_goes_on_after_three_slashes():
    assert epicore.run("* no more: ///\ndrop if ate\ncount", PEOPLE).r["N"] == 60


def test_capture_does_not_pass_over_a_step_that_stata_would_carry_out():
    with pytest.raises(epicore.InputError, match="_n"):
        epicore.run("capture keep if _n <= 10\ncount", PEOPLE)
    assert epicore.run("capture drop nothing\ncapture gen ate = 1\ncount", PEOPLE).r["N"] == 60


def test_another_sheet_does_not_stand_in_for_the_one_named(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "two.xlsx") as book:
        PEOPLE[:10].to_excel(book, sheet_name="Pilot", index=False)
        PEOPLE.to_excel(book, sheet_name="Main", index=False)
    script = 'import excel "two.xlsx", sheet("Main") firstrow clear\ncount'
    with pytest.raises(epicore.InputError, match="another sheet"):
        epicore.run(script, path)
    assert epicore.run(script, epicore.read(path, sheet="Main")).r["N"] == 60
