import pandas as pd
import pytest
from support import assert_same_numbers

import epicore
from epicore.syntax.numlist import parse_numlist

TRIAL = epicore.sample("ugdp")


@pytest.mark.parametrize(
    "command",
    [
        "cs di tol [fw=co], by(ag) l(90)",
        "cs died tolbutamide [freq = count] , by( age , missing ) level(90) // a comment",
        ". cs died tolbutamide if count > 0 in f/l [fweight=count], ///\n by(age) level(90)",
    ],
)
def test_statas_spellings(command):
    wanted = epicore.cs(TRIAL, "died", "tolbutamide", fweight="count", by="age", level=90)
    assert_same_numbers(epicore.run(command, TRIAL), wanted)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("450(25)500", [450, 475, 500]),
        ("0.1, 0.2", [0.1, 0.2]),
        ("1/3 7", [1, 2, 3, 7]),
        (".1(.1).3", [0.1, 0.2, 0.3]),
        ("10 20 to 40", [10, 20, 30, 40]),
    ],
)
def test_numlists(text, wanted):
    assert list(parse_numlist(text)) == wanted


def test_awkward_names_and_values_survive_the_echoed_command():
    outcome, exposure = 'Dead, or "alive" (30 d)', "if"
    data = pd.DataFrame({outcome: ['a "b"', "c)", "c)", 'a "b"', "c)"], exposure: [1, 1, 0, 0, 0]})
    result = epicore.cs(data, outcome, exposure, cases='a "b"')
    assert epicore.run(result.command, data).r["rr"] == pytest.approx((1 / 2) / (1 / 3))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("cci -1 2 3 4", "-1"),
        ("cci 1.5 2 3 4", "whole number"),
        ("iri 1 2 0 5", "(?i)person-time"),
        ("cc died tolbutamid3", "Did you mean “tolbutamide”"),
        ("cc died tolbutamide, woolf cornfield", "cannot be used together"),
        ("cc died tolbutamide, bd", r"only be used with by\(\)"),
        ("cs died age", r"exposed\(\)"),
        ("cs died tolbutamide if print(1)", "print"),
        ("use study.dta\nuse other.dta", "second file"),
        ("cci 1 2 3 4\npredict died age", "Line 2"),
    ],
)
def test_bad_input_names_its_cause(command, message):
    with pytest.raises(epicore.InputError, match=message):
        epicore.run(command, TRIAL)
