"""The outbreak's descriptive figures, against counts made by hand."""

import io

import docx
import pandas as pd
import pytest
from support import in_words

import epicore

GUESTS = pd.DataFrame(
    {
        "ill": [1, 1, 1, 1, 0, 0, 0, 0],
        "fever": ["Yes", "Yes", "No", "Unknown", "Yes", "No", "No", "No"],
        "died": ["Yes", "No", "No", None, "No", "No", "No", "No"],
        "ate": [1, 1, 1, 1, 1, 0, 0, 0],
    }
)


def test_symptoms_and_deaths_are_among_the_cases_for_whom_they_are_known():
    fever = epicore.symptoms(GUESTS, "fever", case="ill").tables["symptoms"]
    assert fever.estimate[0] == pytest.approx(2 / 3)
    assert epicore.cfr(GUESTS, "died", case="ill").r["cfr"] == pytest.approx(1 / 3)


def test_an_infinite_ratio_has_a_lower_limit():
    headline = epicore.cstable(GUESTS, "ill", "ate").findings.headline
    assert 1 < headline.lower < headline.value == float("inf")


def test_effectiveness_is_one_minus_the_ratio_with_its_limits_swapped():
    found = epicore.csi(10, 40, 90, 60, effectiveness=True)
    assert (found.r["ve"], found.r["lb_ve"]) == pytest.approx((0.75, 1 - found.r["ub_rr"]))
    assert "75.0%" in in_words(found.findings.reading)


def test_a_table_of_many_weeks_fits_word():
    weeks = pd.DataFrame({"sex": ["F", "M"] * 70, "week": sorted([*range(70)] * 2)})
    content = epicore.tabulate(weeks, "sex", "week").export("docx")
    assert max(len(each.columns) for each in docx.Document(io.BytesIO(content)).tables) < 20
