"""The note on the rows whose fate a missing value decided."""

import math
import random
import re
from itertools import product

import pandas as pd
import pytest
from support import in_words, texts

import epicore

ROWS = list(product([1, 2, 3, None], repeat=3))
GRID = pd.DataFrame(ROWS, columns=list("abc"), dtype=float).assign(
    ill=[0, 1] * 32, ate=[0, 0, 0, 1, 1, 1, 1, 0] * 8, word=["x", "y", None, "x"] * 16
)


def counts(notes):
    """The rows decided, and those of them in which Stata would differ."""
    found = [note for note in texts(notes) if " decided " in note]
    if not found:
        return 0, 0
    (note,) = found
    rows = int(re.search(r"decided (\d+) row", note)[1])
    some = re.search(r"differ in (\d+)", note)
    return rows, 0 if "do the same" in note else int(some[1])


def condition(rng, names):
    """A condition that uses each name once, in our spelling and in Python's."""
    if len(names) == 1:
        text = f"{names[0]} {rng.choice(['==', '!=', '<', '>='])} 2"
        both = text, text
    else:
        at, (sign, word) = rng.randrange(1, len(names)), rng.choice([("&", "and"), ("|", "or")])
        left, right = condition(rng, names[:at]), condition(rng, names[at:])
        both = f"({left[0]}) {sign} ({right[0]})", f"({left[1]}) {word} ({right[1]})"
    return (f"!({both[0]})", f"not ({both[1]})") if rng.random() < 0.3 else both


def answers(python, row, stand_ins):
    """What a condition can come to, with each missing value filled in."""
    fillings = product(*([cell] if cell else stand_ins for cell in row))
    return {eval(python, dict(zip("abc", cells, strict=True))) for cells in fillings}


def test_the_counts_agree_with_trying_every_value_in_place_of_the_missing_ones():
    rng, data = random.Random(1), epicore.read(GRID)
    for _ in range(40):
        ours, python = condition(rng, rng.sample("abc", rng.randint(1, 3)))
        met = epicore.prepare(data, f"generate y = {ours}")
        decided = sum(len(answers(python, row, [1, 2, 3])) > 1 for row in ROWS)
        unlike = sum(
            answers(python, row, [math.inf]) != {bool(value)}
            for row, value in zip(ROWS, met.to_frame()["y"], strict=True)
        )
        assert counts(met.variables["y"].notes) == (decided, unlike), ours
        assert counts(epicore.prepare(data, f"drop if {ours}").notes) == (decided, unlike), ours


@pytest.mark.parametrize(
    ("script", "wanted"),
    [
        ("cs ill ate if a != 2", (16, 16)),
        ("cs ill ate if a < 3", (16, 0)),
        ("cs ill ate if a != 2 in 1/52", (4, 4)),
        ("drop if a != 2 in 1/52\ncs ill ate", (4, 4)),
        ("cs ill ate if a > 1 & a < .", (0, 0)),
        ("cs ill ate if missing(a) | a > 1", (0, 0)),
        ("cs ill ate if a", (16, 16)),
        ("cs ill ate if inrange(a, 2, 3)", (16, 0)),
        ("cs ill ate if inrange(2, a, 3)", (0, 0)),
        ("cs ill ate if inlist(a, 1, 2)", (16, 0)),
        ('cs ill ate if word != "z"', (16, 16)),
        ("cs ill ate if 1 / (ill + ate) > 0", (16, 16)),
        ("generate y = a > 1\ncs ill y", (16, 16)),
        ("generate y = a > 1\nrecode y (1 = 0) (0 = 1), gen(z)\ncs ill ate, by(z)", (16, 16)),
        ("generate y = a > 1\negen z = group(y)\nkeep if z == 1\ncs ill ate", (16, 16)),
        ("generate y = a > 1\ncstable ill y ate", (16, 16)),
        ("generate y = a > 1\nlogistic ill y", (16, 16)),
        ("generate y = a > 1\ncs ill ate", (0, 0)),
        ("generate y = a > 1 if !missing(a)\ncs ill y", (0, 0)),
        ("generate y = a > 1\nreplace y = . if missing(a)\ncs ill y", (0, 0)),
        ("generate y = a > 1\nreplace y = 1 - y\ncs ill y", (16, 16)),
        ("generate y = 0\nreplace y = 1 if a > 1\ncs ill y", (16, 16)),
        ("replace ate = 1 if a > 1\ncs ill ate", (8, 8)),
        ("replace a = . if a > 2\ncs ill ate, by(a)", (0, 0)),
        ("generate y = cond(a > 1, 1, .)\ncs ill ate, by(y)", (16, 16)),
        ("mvdecode b if a > 1, mv(3)\ncs ill ate, by(b)", (4, 4)),
    ],
)
def test_a_result_counts_the_rows_where_it_mattered(script, wanted):
    assert counts(epicore.run(script, GRID).notes) == wanted


def test_the_note_says_what_became_of_the_rows():
    for step, fate in (("drop", "kept"), ("keep", "left out")):
        notes = in_words(epicore.prepare(GRID, f"{step} if a != 1 & !missing(b)").notes)
        assert f"a missing value of “a” decided 12 rows. They were {fate}." in notes
