"""One file gives the curve, the description and the exposures, with no coding asked twice."""

import pandas as pd
from streamlit.testing.v1 import AppTest
from support import ROOT

from dashboard.menu import script
from dashboard.server.visits import VISITS


def words_on(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def change(app, name, value):
    VISITS.get(app.session_state["visit"]).space.values[f"outbreak/file/{name}"] = value
    return words_on(app.run())


def test_the_three_views_share_the_outcome():
    guests = pd.DataFrame(
        {
            "ill": [1] * 6 + [2] * 6,
            "onset": ["2021-03-02"] * 4 + ["2021-03-05"] * 4 + [None] * 4,
            "age": range(20, 32),
            "cake": [1, 1, 1, 1, 1, 0, 1, 0, 0, 0, 0, 0],
            "slices": [2, 2, 2, 1, 1, 0, 1, 0, 0, 0, 0, 0],
        }
    )
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    app.switch_page(str(script("outbreak"))).run()
    app.file_uploader[0].upload("party.csv", guests.to_csv(index=False).encode()).run()
    app.switch_page(str(script("outbreak"))).run()
    assert "5/6 (83.3)" in change(app, "ill/cases", [1.0])
    levels = change(app, "graded", ["slices"])
    assert all(text in levels for text in ("3/3 (100.0)", "1 (reference)", "Trend"))
    assert "The peak, of 4 cases, came on 2 March 2021." in change(app, "view", "epicurve")
    assert "22.50 (1.87)" in change(app, "view", "dtable")


def test_a_question_is_answered_beside_the_table_and_symptoms_are_no_exposures():
    guests = pd.DataFrame(
        {
            "id": [*range(12), 0],
            "vomiting": [1] * 6 + [0] * 6 + [1],
            "cake": [1, 1, 1, 1, 1, 0, 1, 0, 0, 0, 0, 0, 1],
        }
    )
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    app.switch_page(str(script("outbreak"))).run()
    app.file_uploader[0].upload("party.csv", guests.to_csv(index=False).encode()).run()
    source = VISITS.get(app.session_state["visit"]).space.source("own file")
    source.add("generate case = vomiting == 1")
    source.space.values["outbreak/file/view"] = "exposures"
    before = words_on(app.switch_page(str(script("outbreak"))).run())
    assert all(text in before for text in ("duplicates (1 row)", "6/7 (85.7)", "“vomiting”"))
    assert "7/7 (100.0)" not in before
    next(button for button in app.button if button.label == "Drop duplicates").click().run()
    after = words_on(app.switch_page(str(script("outbreak"))).run())
    assert "5/6 (83.3)" in after
    assert "duplicates (1 row)" not in after
    assert source.preparation.steps[0] == "duplicates drop"
