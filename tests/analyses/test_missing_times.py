"""A case with no time of day is lost only to what needs one."""

import pandas as pd
import pytest

import epicore

CASES = pd.DataFrame(
    {
        "onset": ["2020-06-01", "2020-06-02", "2020-06-02", "2020-06-02"],
        "time": ["23:00", None, None, "15:00"],
    }
)


@pytest.mark.parametrize(
    ("options", "count"), [("unit(day)", 4), ("unit(week)", 4), ("unit(hour)", 2), ("", 2)]
)
def test_only_a_curve_by_hour_needs_times(options, count):
    assert epicore.run(f"epicurve onset, time(time) {options}", CASES).r["N"] == count


def test_a_long_outbreak_needs_none_unasked():
    cases = CASES.assign(onset=["2020-05-01", *CASES.onset[1:]])
    assert epicore.run("epicurve onset, time(time)", cases).r["N"] == 4


def test_a_missing_time_is_not_midnight_in_the_incubation():
    result = epicore.run('epicurve onset, time(time) unit(day) exposure("2020-06-01 19:00")', CASES)
    assert 24 * result.r["inc_median"] == pytest.approx((4 + 20) / 2)
    assert any("2 cases with no known time of onset" in str(note) for note in result.notes)
