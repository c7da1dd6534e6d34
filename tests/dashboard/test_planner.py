import pytest
from streamlit.testing.v1 import AppTest
from support import ROOT

from dashboard.menu import script
from dashboard.server.visits import VISITS
from dashboard.views.planning.typed_values import (
    CONTROLS_PER_CASE,
    typed_list,
    typed_ratios,
    typed_shares,
)
from epicore import InputError


@pytest.mark.parametrize(
    ("text", "shares", "says_how"),
    [
        ("30%", (0.3,), False),
        ("7 %", (0.07,), False),
        ("2,5%", (0.025,), False),
        ("0.5%", (0.005,), False),
        ("0.3", (0.3,), True),
        ("0,3", (0.3,), True),
        ("1/20", (0.05,), True),
        ("1 / 1000", (0.001,), True),
        ("80", (0.8,), True),
        ("1", (0.01,), True),
        ("0.5 1 2", (0.005, 0.01, 0.02), True),
        ("10%, 20%", (0.1, 0.2), False),
        ("10(10)30%", (0.1, 0.2, 0.3), True),
    ],
)
def test_a_share_is_read_as_it_was_meant(text, shares, says_how):
    found, reading = typed_shares(text, "Risk")
    assert (found, bool(reading)) == (shares, says_how)


def test_ratios_and_sizes_are_read_as_they_were_meant():
    ratios, reading = typed_ratios("1:3, 2 : 1", "Controls", CONTROLS_PER_CASE)
    assert ratios == (3, 2)
    assert typed_ratios("2:1", "Controls", CONTROLS_PER_CASE._replace(is_ordered=True))[0] == (0.5,)
    assert typed_ratios("1/4", "Controls", CONTROLS_PER_CASE)[0] == (0.25,)
    assert "3 and 2 controls for each case" in str(reading)
    assert typed_list("10,000", "Size") == typed_list("10 000", "Size") == (10_000,)
    assert typed_list("100 200", "Size") == (100, 200)


@pytest.mark.parametrize("text", ["130", "2,5", "a third"])
def test_an_unclear_share_is_refused(text):
    with pytest.raises(InputError, match="Risk"):
        typed_shares(text, "Risk")


def rates_page(saved=None):
    """The words on the page, opened on a saved form or by choosing the design."""
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    values = VISITS.get(app.session_state["visit"]).space.values
    if saved is None:
        app.switch_page(str(script("plan"))).run()
    typed = {"design": "rates", "rates/irr": "0.5", "rates/nratio": "10", "rates/power": "80%"}
    values.update({f"plan/calculator/{key}": text for key, text in (typed | (saved or {})).items()})
    app.switch_page(str(script("plan"))).run()
    return " ".join(element.proto.body for element in app.get("html"))


def test_a_new_plan_for_rates_has_the_score_test_and_a_saved_one_keeps_its_own():
    assert "for the score test of" in rates_page()
    # 1,883.7 exposed, by (1.96 + 0.8416)² × (0.01/10 + 0.005)/0.005².
    assert "1,884 exposed" in rates_page({})
    assert "Wald test of the log ratio" in rates_page({"rates/test": "ratio"})
