import numpy as np
import pandas as pd
import pytest
from support import in_words, texts

import epicore

START = pd.Timestamp("2020-12-27 05:00")


def cases(hours, count=200):
    random = np.random.default_rng(0)
    onset = START + pd.to_timedelta(random.integers(0, hours, count), "h")
    return pd.DataFrame({"onset": onset, "sex": random.choice(["F", "M", None], count)})


@pytest.mark.parametrize(
    ("option", "hours", "rule"),
    [
        ("unit(hour)", 300, "h"),
        ("unit(hour) width(6)", 90, "6h"),
        ("unit(day)", 2000, "D"),
        ("unit(week)", 20_000, "W-MON"),
        ("", 60_000, "MS"),
    ],
)
def test_the_periods_are_those_of_pandas_with_the_empty_ones(option, hours, rule):
    data = cases(hours)
    expected = data.resample(rule, on="onset", label="left", closed="left").size()
    if rule == "W-MON":
        expected = (
            data.groupby(data.onset.dt.to_period("W").dt.start_time)
            .size()
            .asfreq(rule, fill_value=0)
        )
    found = epicore.run(f"epicurve onset, by(sex) {option}", data).tables["periods"]
    assert pd.to_datetime(found.term, format="ISO8601").tolist() == expected.index.tolist()
    assert found.cases.tolist() == expected.tolist()
    assert found.group3.sum() == data.sex.isna().sum()


def test_the_church_supper_had_its_published_incubation():
    r = epicore.run("sysuse oswego\nepicurve onset, exposure(meal)").r
    assert [24 * r[f"inc_{name}"] for name in ("median", "min", "max")] == pytest.approx([4, 3, 7])


def test_noncases_weights_a_column_of_times_and_an_onset_before_the_exposure():
    data = pd.DataFrame(
        {
            "day": ["13/11/2006", "12/11/2006", "11/11/2006", "20/11/2006", None],
            "at": ["1:00 AM", "19:00", "08:00", "10:00", None],
            "ill": ["yes", "yes", "yes", "no", "yes"],
            "n": [3, 2, 1, 9, 4],
        }
    )
    command = "epicurve day [fw=n], case(ill) time(at) unit(hour) exposure({})"
    result = epicore.run(command.format("2006-11-11 19:00"), data)
    assert result.tables["incubation"].iloc[0].tolist() == ["All cases", 5, 30, 24, 30]
    assert result.r["N"] == 6
    assert "1 case with onset before the exposure" in in_words(result.notes)
    assert texts(result.findings.paper.footnotes) == ["Not shown: 4 cases with no known onset."]
    plot = result.findings.plots[0]
    assert str(plot.labels[int(plot.marks[0][0])]) == "19:00\n11 Nov"
    in_days = epicore.run(command.format("td(11nov2006)"), data).tables["incubation"]
    assert in_days.iloc[0].tolist() == ["All cases", 6, 1.5, 0, 2]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("age", "does not hold dates"),
        ("day, unit(hour)", "no times"),
        ("slip, unit(day)", "1 March 1921"),
        ("day, exposure(19:00)", "not a date"),
        ("day, exposure(age)", "dates of exposure"),
    ],
)
def test_mistakes_are_refused(command, words):
    days = ["2021-03-01", "2021-03-02"]
    data = pd.DataFrame({"age": [30, 40], "day": days, "slip": ["1921-03-01", days[1]]})
    with pytest.raises(epicore.InputError, match=words):
        epicore.run(f"epicurve {command}", data)
