"""A column's name, however awkward, changes no number in any command, step or function."""

import re

import numpy as np
import pandas as pd
import pytest
from support import assert_same_numbers

import epicore
from epicore import InputError
from epicore.syntax.scanner import write_name

ROLES = ("ill", "ate", "ward", "age", "years", "day", "set", "copies", "new")
AWKWARD = [
    *("Ill? (Y/N)", "Smoker #, ever", "Âge [years]", 'Said "no"', "“Curly” one", "it's", "a)b("),
    *("i.x", "c.diff", "ib2.dose", "b1.2", "a-b", "a - b", "end-", "food*", "*", "a##b", "x=1"),
    *("$cost", "${cost}", "`v'", "a // b", "a /* b", "a /// b", "2nd", "2020", "1/5", "_x", "."),
    *("if", "in", "or", "using", "byte", "time", "a: b", "a;b", "{x}", "a\\b", "50%", "x, gen(y)"),
    *("a\N{COMBINING ACUTE ACCENT}ge", "बीमार", "m²", "a if b", "[fw=n]", "td(x)", "`=1+1'"),
]
# In <ill> the name is written for a list of columns, and in {ill} for a formula.
SCRIPTS = [
    "cs <ill> <ate> if {age} > 25 & !missing({ward}) [fweight=<copies>], by(<ward>)",
    "ir <ill> <ate> <years>, by(<ward>, missing)",
    'cstable <ill> <ate> ib("West").<ward>',
    "dtable c.<age> <years> i.<ward> i.<ate>, by(<ill>, tests) median(<years>)",
    "logistic <ill> <ate>##c.<age> i.<ward>, vce(cluster <set>)",
    "clogit <ill> <ate>, group(<set>)",
    "epicurve <day>, case(<ill>) by(<ward>)",
    "bysort <ward> (<age>): cs <ill> <ate>",
    "foreach v of varlist <ate> <ward> {\ntabulate `v' <ill>\n}",
    'keep if inlist({ward}, "East", "West") | {ate} == 1\ndrop <day>\ncc <ill> <ate>',
    "generate <new> = {age} > 50\nreplace <new> = 0 if {years} < 2\ncs <ill> <new>",
    "egen <new> = cut(<age>), at(20 50 80)\ntabodds <ill> <new>",
    "egen <new> = group(<ate> <ward>)\ntabulate <new> <ill>",
    "egen <new> = rowtotal(<ate> <copies>)\ntabulate <new> <ill>",
    "recode <age> (20/49 = 0) (50/80 = 1), generate(<new>)\ncs <ill> <new>",
    "recode <age> <copies> (1 = 2)\nmvdecode <age>, mv(30)\nsummarize <age> <copies>",
    "encode <ward>, generate(<new>)\norder <new>, after(<ate>)\ntabulate <new> <ill>",
    'rename <ate> <new>\nlabel variable <new> "Ate"\nmeaning <new>, yes(0)\ncs <ill> <new>',
    'label define l 0 "a" 1 "b"\nlabel values <ate> l\ntabulate <ate> <ill>',
    "duplicates drop <ill> <ate> <ward>, force\ncount",
    "stset <age>, failure(<ill>==1) enter(<years>)\nstsplit <new>, at(40)\nstmh <ate>, by(<new>)",
]


def study():
    rng, size = np.random.default_rng(4), 120
    return pd.DataFrame(
        {
            "ill": rng.integers(0, 2, size),
            "ate": rng.integers(0, 2, size),
            "ward": rng.choice(["East", "North", "West"], size),
            "age": rng.integers(20, 80, size),
            "years": rng.uniform(0.5, 9, size).round(2),
            "day": [f"2025-03-{day}" for day in rng.integers(13, 20, size)],
            "set": np.arange(size) // 4,
            "copies": np.arange(size) % 3 + 1,
        }
    )


def namings():
    """Each awkward name takes two or three of the roles."""
    for start in range(0, len(AWKWARD), 4):
        yield {role: AWKWARD[(start + at) % len(AWKWARD)] for at, role in enumerate(ROLES)}


def written(script, names):
    def name(found):
        return write_name(names[found[2]], in_formula=found[1] == "{")

    return re.sub(r"([<{])(\w+)[>}]", name, script)


@pytest.mark.parametrize("script", SCRIPTS)
def test_a_script_gives_the_same_numbers_under_any_names(script):
    data = study()
    plain = epicore.run(written(script, dict(zip(ROLES, ROLES, strict=True))), data)
    for names in namings():
        renamed = data.rename(columns=names)
        assert_same_numbers(plain, epicore.run(written(script, names), renamed))


@pytest.mark.parametrize(
    "call",
    [
        lambda data, n: epicore.cs(data, n["ill"], n["ate"], by=n["ward"], fweight=n["copies"]),
        lambda data, n: epicore.cstable(data, n["ill"], n["ate"]),
        lambda data, n: epicore.dtable(data, [n["age"], f"i.{n['ward']}"], by=n["ill"]),
        lambda data, n: epicore.logistic(data, n["ill"], n["ate"]),
        lambda data, n: epicore.logistic(data, n["ill"], [n["ate"], f"i.{n['ward']}", n["age"]]),
    ],
)
def test_a_function_takes_a_name_as_it_is_and_its_command_runs_again(call):
    data = study()
    plain = call(data, dict(zip(ROLES, ROLES, strict=True)))
    for names in namings():
        renamed = epicore.read(data.rename(columns=names))
        result = call(renamed, names)
        assert_same_numbers(plain, result)
        assert_same_numbers(plain, epicore.run(result.command, renamed))


def test_quotes_tell_a_prefix_from_a_name_that_starts_like_one():
    data = study().rename(columns={"age": "i.ate"})

    def described(terms):
        result = epicore.run(f"dtable {terms}", data)
        assert str(epicore.run(result.command, data)) == str(result)
        return set(result.tables)

    # Age is a number, and so gets other tables than the categories of ate do.
    assert described('"i.ate"') == described("i.ate") == described("years")
    assert described('i."ate"') == described("i.ward") != described("years")


@pytest.mark.parametrize(
    ("command", "lacking"),
    [("drop _merge", "_merge")],
)
def test_a_leading_underscore_is_part_of_the_name(command, lacking):
    data = pd.DataFrame({"n": [1, 5], "merge": [1, 2], "_notes": [0, 1], "_Nights": [1, 2]})
    with pytest.raises(InputError, match=f"no column named “{lacking}”"):
        epicore.prepare(data, command)


def test_capitals_spaces_and_the_encoding_of_accents_may_vary():
    data = epicore.read(pd.DataFrame({"Âge at onset": [1], "_Merge": [2]}))
    assert data.variable("a\N{COMBINING CIRCUMFLEX ACCENT}ge_at_onset").name == "Âge at onset"
    assert data.variable("_merge").name == "_Merge"
