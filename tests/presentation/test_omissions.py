"""What a result says of the rows left out comes from why they were, and not from any wording."""

import numpy as np
import pandas as pd
import pytest
from support import texts

import epicore
from epicore.dataset.exclusions import Exclusion, Reason
from epicore.dataset.records import Records


def footnotes(result):
    return texts(result.findings.paper.footnotes)


def study(exposure="ate"):
    answers = [1, 0, 1, 0, 1, 0, np.nan, np.nan]
    return pd.DataFrame({"ill": [1, 1, 0, 0] * 4, exposure: answers * 2, "n": [1, 2] * 8})


@pytest.mark.parametrize("name", ["ate", "chronic_condition", "Left out: site"])
def test_the_warning_of_missing_values_does_not_depend_on_the_name(name):
    result = epicore.cs(study(name), "ill", name)
    sentence = "4 of 16 people had a missing value and were left out."
    assert sentence in texts(result.findings.warnings)
    assert sentence in footnotes(result)


def test_an_unsure_answer_is_not_called_missing_because_of_its_column():
    data = pd.DataFrame({"ill": [1, 1, 0, 0, 1], "missing value": ["Yes", "No"] * 2 + ["Unknown"]})
    said = footnotes(epicore.cs(data, "ill", "missing value"))
    assert "1 of 5 people had a missing, unsure or unused value and was left out." in said


def test_rows_outside_the_range_are_not_taken_for_unsure_answers():
    said = footnotes(epicore.run("cs ill ate in 1/8", study()))
    assert "2 of 8 people had a missing value and were left out." in said


def test_exclusions_hold_their_reason_rows_people_and_columns():
    data = epicore.read(study())
    records = Records(data)
    records.weigh(data.variable("n"))
    records.keep_range(1, 8)
    records.require(data.variable("ill"), data.variable("ate"))
    assert records.exclusions == [
        Exclusion(Reason.NOT_CHOSEN, 8, 12),
        Exclusion(Reason.MISSING, 2, 3, ("ate",)),
    ]


def test_only_a_step_that_dropped_rows_gets_a_footnote():
    said = footnotes(epicore.run("keep if n > 0\nkeep in 1/12\ncs ill ate", study()))
    (excluded,) = [note for note in said if note.startswith("Excluded")]
    assert excluded.startswith("Excluded: 4 rows")


def test_trimmed_time_is_not_missing_but_a_missing_value_still_is():
    # Everyone has one piece before time 1, which is trimmed, and one after it.
    data = pd.DataFrame({"exit": [2, 3] * 5, "died": [1, 1, 0, 1, 0] * 2, "x": [0, 1] * 5})
    script = (
        "stset exit, failure(died)\nstsplit band, at(1 5) trim\ngenerate years = _t - _t0\n"
        "poisson _d x, exposure(years)"
    )
    said = footnotes(epicore.run(script, data))
    assert "Records outside the follow-up were left out (10)." in said
    assert not any("missing" in note for note in said)
    said = footnotes(epicore.run(script, data.assign(x=data.x.where(data.index > 0))))
    assert "1 of 10 records had a missing value and was left out." in said
