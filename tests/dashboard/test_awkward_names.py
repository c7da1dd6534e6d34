"""Every page gives the same figures whatever the columns are called."""

import re

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest
from support import ROOT

from dashboard.menu import PLACES, script
from dashboard.server.visits import VISITS

NAMES = {
    "ill": "Ill? (Y/N)",
    "ate": "i.ward",
    "sex": "Sex (M/F)",
    "ward": "ward",
    "age": "Age [years], #",
    "years": 'Time "at risk" // $',
    "onset": "Onset (d/m/y)",
    "dose": "Dose (low/high)",
}


def study():
    rng, size = np.random.default_rng(2), 80
    return pd.DataFrame(
        {
            "ill": rng.choice(["Yes", "No"], size),
            "ate": rng.choice(["Yes", "No"], size),
            "sex": rng.choice(["F", "M"], size),
            "ward": rng.choice(["East", "North", "West"], size),
            "age": rng.integers(20, 80, size),
            "years": rng.uniform(0.5, 9, size).round(2),
            "onset": [f"2025-03-{day}" for day in rng.integers(13, 20, size)],
            "dose": rng.integers(1, 4, size),
        }
    )


def uploaded(frame):
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    app.switch_page(str(script("data"))).run()
    return app.file_uploader[0].upload("study.csv", frame.to_csv(index=False).encode()).run()


def shown(app, page, **fields):
    values = VISITS.get(app.session_state["visit"]).space.values
    values.update({f"{page}/file/{name}": value for name, value in fields.items()})
    app.switch_page(str(script(page))).run()
    assert not app.exception, app.exception[0].stack_trace
    bodies = (element.proto.body for element in app.get("html"))
    return " ".join(body for body in bodies if "<style" not in body)


@pytest.fixture
def awkward():
    return uploaded(study().rename(columns=NAMES))


def test_every_page_opens(awkward):
    for page in PLACES:
        words = shown(awkward, page)
        assert not re.search("no column named|is not a term|The form is:|never closed", words), page


@pytest.mark.parametrize(
    ("page", "fields"),
    [
        ("dtable", {"by": "ill", "described": ["sex", "age", "ate", "ward", "years"]}),
        (
            "outbreak",
            {"case": "ill", "way": "some", "exposures": ["ate"], "graded": ["dose", "ward"]},
        ),
        ("regression", {"case": "ill", "terms": ["ate", "sex", "ward", "age"]}),
        ("cs", {"case": "ill", "exposure": "ate", "by": ["sex"], "rows/0/column": "onset"}),
    ],
)
def test_a_form_gives_the_same_figures(page, fields, awkward):
    def renamed(value):
        return list(map(renamed, value)) if isinstance(value, list) else NAMES.get(value, value)

    plain = shown(uploaded(study()), page, **fields)
    other = shown(awkward, page, **{name: renamed(value) for name, value in fields.items()})
    assert "epi-value" in plain
    figures = [sorted(re.findall(r"\d+\.\d+", words)) for words in (plain, other)]
    assert figures[0]
    assert figures[0] == figures[1]


def test_a_coding_follows_a_renamed_column_whose_name_held_a_slash(awkward):
    fields = {"case": NAMES["ill"], "exposure": NAMES["sex"], "Sex (M/F)/exposed": ["M"]}
    before = re.findall(r"epi-value.{0,80}", shown(awkward, "cs", **fields))
    space = VISITS.get(awkward.session_state["visit"]).space
    space.source(space.open).add('rename "Sex (M/F)" sex')
    assert before
    assert re.findall(r"epi-value.{0,80}", shown(awkward, "cs")) == before
