"""Dates in formulas and conditions. Python's datetime gives the expected values."""

from datetime import date, datetime, timedelta

import pandas as pd
import pytest
from support import in_words

import epicore

EPOCH = datetime(1960, 1, 1)
DAYS = [date(2019, 12, 20) + timedelta(days=11 * at) for at in range(140)]


def made(commands, name="x", **columns):
    return epicore.prepare(pd.DataFrame(columns), commands).to_frame()[name].tolist()


def notes(commands, **columns):
    return in_words(epicore.prepare(pd.DataFrame(columns), commands).variables["x"].notes)


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%y", "%m/%d/%y"),
        *("%d%b%Y", "%d-%b-%y", "%d %B %Y", "%B %d, %Y", "%a, %d %b %Y", "%Y-%b-%d", "%y/%m/%d"),
        *("%Y-%m-%dT%H:%M:%SZ", "%m/%d/%Y %I:%M %p", "%d%b%Y:%H:%M:%S", "%d.%m.%Y, %H:%M"),
    ],
)
def test_every_form_gives_the_same_days(form):
    hour = timedelta(hours=13.5 if ":" in form else 0)
    moments = [datetime(day.year, day.month, day.day) + hour for day in DAYS]
    data = epicore.read(pd.DataFrame({"d": [moment.strftime(form) for moment in moments]}))
    column = data.variables["d"]
    if form == "%y/%m/%d":
        with pytest.raises(epicore.InputError, match="or the year"):
            data.days(column)
        data = epicore.prepare(data, "meaning d, dates(ymd)")
        column = data.variables["d"]
    expected = [(moment - EPOCH) / timedelta(days=1) for moment in moments]
    assert data.days(column).tolist() == pytest.approx(expected, abs=1e-9)
    assert column.categories.labels() == [moment.strftime(form) for moment in moments]


def test_month_names_in_other_languages():
    written = ["1er août 2021", "1 de agosto de 2021", "1. März 2021", "1 juil. 2021"]
    assert made("generate x = month(d)", d=written) == [8, 8, 3, 7]


def test_the_order_is_borrowed_said_or_asked_for():
    unclear, step = ["03/04/2021", "05/06/2021"], "generate x = month(d)"
    assert made(step, d=unclear, e=["04/25/2021"] * 2) == [3, 5]
    assert "The dates in “e” show that order" in notes(step, d=unclear, e=["04/25/2021"] * 2)
    assert made(f"meaning d, dates(dmy)\n{step}", d=unclear) == [4, 6]
    assert made(f"keep in 1\n{step}", d=["03/04/2021", "25/04/2021"]) == [4]
    assert made('keep if d == "03/04/2021"', "d", d=unclear) == unclear[:1]
    for others in ({}, {"e": ["04/25/2021"] * 2, "f": ["25/04/2021"] * 2}):
        with pytest.raises(epicore.InputError, match="day or the month"):
            made(step, d=unclear, **others)
    with pytest.raises(epicore.InputError, match="both “25/04/2021”"):
        made(step, d=["25/04/2021", "04/25/2021"])


def test_an_impossible_date_is_named_and_can_be_mended():
    d = ["25/04/2021", "31/02/2021", "26/04/2021"]
    with pytest.raises(epicore.InputError, match="“31/02/2021” in row 2"):
        made("generate x = day(d)", d=d)
    assert made('mvdecode d, mv("31/02/2021")\ngenerate x = day(d)', d=d)[::2] == [25, 26]
    assert made('replace d = td(28feb2021) if d == "31/02/2021"', "d", d=d)[1] == "2021-02-28"
    assert "missing value in 1 row" in notes('generate x = date(d, "DMY")', d=d)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("year(d) * 10000 + month(d) * 100 + day(d)", lambda day: int(f"{day:%Y%m%d}")),
        ("isoyear(d) * 100 + isoweek(d)", lambda day: int(f"{day:%G%V}")),
        ("dow(d) * 1000 + doy(d)", lambda day: int(f"{day:%w%j}")),
        ("d + 30", lambda day: str(day + timedelta(days=30))),
        ("mdy(month(d), 1, year(d))", lambda day: f"{day:%Y-%m}-01"),
        ('period(d, "week")', lambda day: str(day - timedelta(days=day.weekday()))),
        ('period(d, "quarter")', lambda day: str(pd.Period(day, "Q").start_time.date())),
        ("min(d, td(1jun2021))", lambda day: str(min(day, date(2021, 6, 1)))),
        ('d - "2020-01-01"', lambda day: (day - date(2020, 1, 1)).days),
        ('datetime(d, "2:30 pm")', lambda day: f"{day} 14:30:00"),
        ("age(td(29feb2000), d)", lambda day: day.year - 2000 - (f"{day:%m%d}" < "0229")),
    ],
)
def test_functions(formula, expected):
    assert made(f"generate x = {formula}", d=DAYS) == list(map(expected, DAYS))


@pytest.mark.parametrize(
    ("condition", "kept"),
    [
        ('seen <= "2024-03-02"', [1, 2, 3]),
        ("seen == td(2mar2024)", [2, 3]),
        ('"2024-03-02" < seen', [4]),
        ("seen > tc(2mar2024 00:00)", [3, 4]),
        ('seen >= "2024-03-02 18:30"', [3, 4]),
        ("seen <= due", [1, 2, 3]),
        ('"due" == "seen"', [2, 3]),
        ('inrange(seen, "2mar2024", due)', [2, 3]),
    ],
)
def test_a_day_with_no_time_is_the_whole_day(condition, kept):
    seen = ["2024-03-01 09:00", "2024-03-02", "2024-03-02 18:30", "2024-03-03 00:10", None]
    columns = {"n": [1, 2, 3, 4, 5], "seen": seen, "due": ["2 March 2024"] * 5}
    assert made(f"keep if {condition}", "n", **columns) == kept


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("keep if d > 2021-11-01", "cannot be compared"),
        ("keep if d > 12/11/2006", "cannot be compared"),
        ('keep if d > "03/04/2021"', "could come first"),
        ("keep if d > td(31feb2021)", "no such date"),
        ("generate x = d + d", "cannot be added"),
        ("egen x = cut(d), group(2)", "period"),
    ],
)
def test_slips_are_refused(step, words):
    with pytest.raises(epicore.InputError, match=words):
        made(step, d=DAYS)


def test_numbers_that_stand_for_dates_and_years_of_two_digits():
    assert made("meaning x, dates(excel)", x=[44501.5]) == ["2021-11-01 12:00:00"]
    assert made("meaning d, dates(ymd)\ngenerate x = d + 0", d=[20211101]) == ["2021-11-01"]
    assert "days since 1 January 1960" in notes("generate x = year(d)", d=[44501])
    assert made("meaning d, topyear(2005)\ngenerate x = year(d)", d=["12nov06"]) == [1906]
