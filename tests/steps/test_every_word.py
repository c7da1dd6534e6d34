"""Each word of a step takes effect, or is refused, or gets a note."""

import numpy as np
import pandas as pd
import pytest
from support import in_words

import epicore
from epicore.dataset.dataset import Column, Dataset

N = None
PEOPLE = pd.DataFrame(
    {
        "x": [1, 2, 8, 9, np.nan],
        "age": [-15, 19, 25, 49, 1500],
        "smoking": ["never", "former", "current", "never", None],
        "band": ["20-49", "20-49", "50+", "50+", "50+"],
    }
)
TEXTS = {"gene": ["AA", "Aa", "aa"], "other": ["AA", "aa", "Aa"], "code": ["1.1", "1.10", "2"]}
CODES = Dataset({name: Column(name, pd.Categorical(t)) for name, t in TEXTS.items()}, range(1, 4))


def cells(data, step, column):
    found = epicore.prepare(data, step).to_frame(labels=True)[column]
    return [None if pd.isna(cell) else cell for cell in found]


@pytest.mark.parametrize(
    ("step", "column", "wanted"),
    [
        ("mvdecode x, mv(9=.a)", "x", [1, 2, 8, N, N]),
        (r"mvdecode x, mv(8=.a \ 9 = .b)", "x", [1, 2, N, N, N]),
        (r"mvdecode x, mv(1 8 / 9=.\2=.z)", "x", [N] * 5),
        ('mvdecode smoking, mv("never"=.a)', "smoking", [N, "former", "current", N, N]),
        ("generate int y = age/10", "y", [-1, 1, 2, 4, 150]),
        ("generate byte y = age/10", "y", [-1, 1, 2, 4, N]),
        ("generate double y = age/10", "y", [-1.5, 1.9, 2.5, 4.9, 150]),
        ("replace x = .a if x > 7", "x", [1, 2, N, N, N]),
        ("keep if . == x", "age", [1500]),
        ("keep if . > x", "age", [-15, 19, 25, 49]),
        ("keep if inlist(., age, x)", "age", [1500]),
        ('keep if "" == smoking', "age", [1500]),
        ('recode x (1 / 8 = 1 "Low") (9 = .a)', "x", ["Low", "Low", "Low", N, N]),
        ("recode band (20-49 = 1) (50+ = 2)", "band", [1, 1, 2, 2, 2]),
        ("recode age x (9 19 = 0), generate(a b)", "b", [1, 2, 8, 0, N]),
        ("input int a b\n2.7 .a\nend", "a", [2]),
        ("sysuse ugdp, clear\nkeep in 1\ngenerate y = 1", "y", [1]),
    ],
)
def test_what_is_carried_out(step, column, wanted):
    assert cells(PEOPLE, step, column) == wanted


@pytest.mark.parametrize(
    ("step", "column", "wanted"),
    [
        ('keep if gene == "Aa"', "gene", ["Aa"]),
        ("keep if gene == other", "gene", ["AA"]),
        ("keep if code == 1.10", "code", ["1.10"]),
        ("keep if 1.1 == code", "code", ["1.1"]),
        ("recode gene (aa = 0) (Aa = 1) (AA = 2)", "gene", [2, 1, 0]),
        ("recode code (1.1 = 5) (1.10 = 6)", "code", [5, 6, 2]),
        ("mvdecode code, mv(1.1)", "code", [N, "1.10", "2"]),
    ],
)
def test_the_exact_spelling_comes_first(step, column, wanted):
    assert cells(CODES, step, column) == wanted


def test_a_spelling_that_fits_several_categories_is_refused():
    with pytest.raises(epicore.InputError, match="could mean"):
        epicore.prepare(CODES, 'keep if gene == "aA"')


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("recode x (1 thru 3 = 1)", "thru.*1/3"),
        ("recode x (1 - 3 = 1)", "1/3"),
        ("recode age (20-49 = 1)", "Write 20/49"),
        ("recode age (49/20 = 1)", "Write 20/49"),
        ("recode age (max/20 = 1)", "Write 20/max"),
        ("recode age (<20 = 1)", "min/19"),
        ("recode age (50+ = 1)", "50/max"),
        ("recode x (1 and 2 = 1)", "never holds “and”"),
        ("recode x (1 = 2 3)", "two new values"),
        ('recode x (1 = 1 "Low") (2 = 1 "High")', "both “Low” and “High”"),
        ("recode x (.a = 1)", "other missing values"),
        ("recode x (1 = 2) ()", "not a rule"),
        ("recode x age (1 = 2), generate(y)", "each of the 2"),
        ("mvdecode x, mv(9=0)", "not a rule"),
        ("mvdecode x, mv(8=.a 9=.b)", "not a rule"),
        ("mvdecode x, mv(8-9)", "Write 8/9"),
        ("mvdecode x, mv(8;9)", "neither"),
        ("mvdecode x, mv(1 to 9)", "slash"),
        ("keep if x == .a", "other missing values"),
        ("keep if inlist(x, 1, .b)", "other missing values"),
        ("generate y:yesno = 1", "The form is"),
        ("generate y>= 1", "The form is"),
        ("egen y = group(x) age", "out of place"),
        ("egen byte y = cut(age), at(0 200 2000)", "do not fit"),
        ("input a int\n1\nend", "storage type"),
        ("sysuse ugdp, nolabel", "no option"),
        ("/* unfinished\ndrop if x == 1", "never closed"),
        ("cci 1 2 3 4", "not a step"),
        ("set more off drop", "not a supported command"),
    ],
)
def test_what_is_refused(step, message):
    with pytest.raises(epicore.InputError, match=message):
        epicore.prepare(PEOPLE, step)


@pytest.mark.parametrize(
    ("step", "column", "note"),
    [
        ('recode smoking ("former" "curent" = 1) (else = .)', "smoking", "never holds “curent”"),
        ("recode x (3/7 = 1)", "x", "never holds “3/7”"),
        ("recode x (1/9 = 1) (8 = 2)", "x", "“8” had no effect"),
        ("recode x (1 = 1) (else = 0)", "x", "gave a value to 1 row"),
        ('recode x (9 = . "Refused")', "x", "Not used in recoding: “Refused”"),
        ("mvdecode x age, mv(9 99)", "age", "never holds “99”;"),
        ('mvdecode x if smoking == "nevr", mv(9)', "x", "never holds “nevr”"),
        ("replace x = 0 if x == 7", "x", "never holds “7”"),
        ("replace x = 0 if x > 70", "x", "No row meets"),
        ("generate y = x == 1 | 2", "y", "2 on its own is true"),
        ("generate byte y = age", "y", "missing in 1 row"),
        ("generate float y = age / 7", "y", "Stata's float"),
        ("input str2 s\nabc\nend", "s", "kept whole"),
    ],
)
def test_what_is_noted(step, column, note):
    assert note in in_words(epicore.prepare(PEOPLE, step).variables[column].notes)
