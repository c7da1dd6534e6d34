import numpy as np
import pandas as pd
import pytest

import epicore

PEOPLE = pd.DataFrame(
    {
        "age": [4, 20, 39.5, 40, 99, np.nan],
        "smoking": ["never", "former", "current", "never", "current", None],
        "birth sex": list("FMFMFM"),
    }
)


@pytest.mark.parametrize(
    ("step", "column", "wanted"),
    [
        ("mvdecode age, mv(99)", "age", [4, 20, 39.5, 40, None, None]),
        (
            "egen x = cut(age), at(20 40) open",
            "x",
            ["<20", "20 to <40", "20 to <40", "40+", "40+", None],
        ),
        ("egen x = cut(age), group(2)", "x", ["<39.5", "<39.5", "39.5+", "39.5+", "39.5+", None]),
        (
            'recode smoking ("never" = 1 "No") ("former" "current" = 2 "Ever"), gen(x)',
            "x",
            ["No", "Ever", "Ever", "No", "Ever", None],
        ),
        ("generate x = 2 * age if age < 30", "x", [8, 40, None, None, None, None]),
        ("replace age = 0 if missing(age)", "age", [4, 20, 39.5, 40, 99, 0]),
        ("keep if age >= 40", "age", [40, 99]),
        ('keep if smoking != "never" & inlist("birth sex", "F")', "age", [39.5, 99]),
        ("drop if age > 20", "age", [4, 20, None]),
    ],
)
def test_a_step(step, column, wanted):
    before = PEOPLE.copy()
    found = epicore.prepare(PEOPLE, step).to_frame(labels=True)[column]
    assert [None if pd.isna(cell) else cell for cell in found] == wanted
    pd.testing.assert_frame_equal(PEOPLE, before)


def test_combining_columns_gives_a_code_for_each_combination():
    found = epicore.prepare(PEOPLE, 'egen x = group("birth sex" smoking)').to_frame()["x"]
    assert found.nunique() == 4
    assert found[2] == found[4]
    assert np.isnan(found[5])


def test_a_step_that_does_not_fit_names_its_line_and_column():
    with pytest.raises(epicore.InputError, match=r"Line 2.*weight"):
        epicore.prepare(PEOPLE, "keep if age > 1\nmvdecode weight, mv(9)")
