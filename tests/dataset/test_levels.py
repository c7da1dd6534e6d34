"""A column has one set of levels, however its answers are spelt. Counts are laid out by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epicore import InputError, prepare, read, run
from epicore.dataset.dataset import Column
from epicore.dataset.levels import order_levels
from epicore.dataset.records import Records

# 30 of 40 who ate were ill, and 5 of 40 who did not. Six were unsure, and two did not answer.
ATE = ["Yes", "Y", "YES", "yes", "Y"] * 8 + ["No", "N"] * 20 + ["Don't know", "?"] * 3 + [None] * 2
ILL = [1] * 30 + [0] * 10 + [1] * 5 + [0] * 35 + [1] * 8
DATA = read(pd.DataFrame({"ill": ILL, "ate": ATE, "male": [0, 1] * 44}))


def levels_of(texts, **said):
    return Column("x", pd.Categorical(texts), **said).categories.labels()


@pytest.mark.parametrize(
    ("texts", "labels"),
    [
        ("YES Y y no N", "No Yes"),
        ("Y No", "No Yes"),
        ("Yes 1 0 No", "No Yes"),
        ("Y Yes No Sometimes", "No Sometimes Yes"),
        ("oui OUI Yes non N", "Non Oui"),
        ("Si Sí NO", "No Sí"),
        ("sim nao Não", "Não Sim"),
        ("ja JA nee neen", "Nee Ja"),
        ("Ja ja Nein", "Nein Ja"),
        ("Y N", "N Y"),
        ("oui non", "non oui"),
        ("TRUE FALSE", "FALSE TRUE"),
        ("N NO O S", "N NO O S"),
    ],
)
def test_mixed_spellings_get_tidy_labels_and_a_tidy_column_keeps_its_own(texts, labels):
    assert levels_of(texts.split()) == labels.split()


def test_spellings_can_be_kept_apart():
    assert levels_of(["N", "Y", "Yes"], keeps_spellings=True) == ["N", "Y", "Yes"]


def test_dropping_rows_changes_no_label():
    column = Column("x", pd.Categorical(["Y", "N", "Yes"]))
    assert replace(column, cells=column.cells[:2]).categories.labels() == ["No", "Yes"]


@pytest.mark.parametrize(
    "command",
    [
        'cs ill ate, exposed("YES" "Y")',
        'cs ill ate, exposed("y") unexposed("N" "No")',
        "cs ill ate, exposed(1)",
        'meaning ate, yes("Y" "YES") no("N")\ncs ill ate',
        'meaning ate, order("N" "No" "Y" "Yes")\ncs ill ate',
        'recode ate ("Y" "YES" = "Yes") ("N" = "No")\ncs ill ate',
        'recode ate ("Y" = 1) ("N" = 0) (else = .)\ncs ill ate',
        'label define yn 0 "N" 1 "Y"\nencode ate, gen(code) label(yn)\ncs ill code',
        "egen total = rowtotal(ate), missing\ncs ill total",
    ],
)
def test_any_spelling_names_the_level(command):
    assert run(command, DATA).r["rr"] == pytest.approx((30 / 40) / (5 / 40))


def test_a_result_says_which_spellings_were_one():
    for command in ("cs ill ate", "cs ill male, by(ate)", "tabulate ate", 'count if ate == "Y"'):
        assert "In “ate”, “N” was read as “No”." in run(command, DATA).notes


def test_levels_may_name_several_spellings_but_not_score_them_apart():
    command = 'tabodds ill ate, levels("N" "No" "Y" "Yes")'
    # The score test of a 2 × 2 table is (N − 1)(ad − bc)² over the product of its margins.
    chi2 = 79 * (30 * 35 - 5 * 10) ** 2 / (40 * 40 * 35 * 45)
    for scores in ("", "scores(0 0 1 1)"):
        assert run(f"{command} {scores}", DATA).r["chi2_tr"] == pytest.approx(chi2)
    with pytest.raises(InputError, match="different scores"):
        run(f"{command} scores(1 2 3 4)", DATA)


@pytest.mark.parametrize(
    ("condition", "count"),
    [
        ('ate == "Yes"', 40),
        ('ate == "y"', 40),
        ('ate != "Y"', 40),
        ("ate", 40),
        ("!ate", 40),
        ('ate == "?"', 3),
        ('inlist(ate, "Y", "Don\'t know")', 43),
        ("missing(ate)", 2),
    ],
)
def test_in_a_condition_an_unsure_answer_is_a_blank_unless_it_is_named(condition, count):
    assert run(f"count if {condition}", DATA).r["N"] == count


def test_two_columns_may_spell_the_same_answer_differently():
    data = pd.DataFrame({"a": ["Y", "N", "Y"], "b": ["Yes", "No", "No"]})
    assert run("count if a == b", data).r["N"] == 2


def test_groups_take_unsure_answers_as_blanks():
    assert run("bysort ate: count", DATA).r["N"] == 8
    groups = prepare(DATA, "egen both = group(ate male)").variables["both"]
    assert groups.categories.frequencies.tolist() == [20] * 4


def test_replace_can_rename_an_answer():
    steps = 'replace ate = "Oui" if ate == "Y"\nreplace ate = "Non" if ate == "N"'
    assert prepare(DATA, steps).variables["ate"].categories.labels()[:2] == ["Non", "Oui"]


@pytest.mark.parametrize(
    "word",
    ["Unknown", "Indeterminate", "Equivocal", "Pending", "Douteux", "No concluyente", "Ungültig"],
)
def test_a_result_that_is_neither_is_excluded_unless_it_is_named(word):
    data = pd.DataFrame({
        "ill": [1, 1, 1, 0, 0, 0],
        "test": ["Positive", "Negative", word] * 2,
        "n": [40, 10, 5, 4, 76, 9],
    })  # fmt: skip
    result = run('diagt ill test [fw=n], positive("Positive")', data)
    assert (result.r["sens"], result.r["spec"]) == pytest.approx((80, 95))
    assert any("unsure" in note and "14" in note and word in str(note) for note in result.notes)
    named = run(f'diagt ill test [fw=n], positive("Positive" "{word}")', data)
    assert named.r["sens"] == pytest.approx(100 * 45 / 55)


@pytest.mark.parametrize(
    ("texts", "unsure"),
    [("NC SC TX Unknown", ["Unknown"]), ("R U", []), ("F M U", ["U"]), ("Y N DK", ["DK"])],
)
def test_initials_among_codes_are_no_unsure_answers(texts, unsure):
    found = Column("x", pd.Categorical(texts.split())).categories
    assert found.labels(found.unknown) == unsure


@pytest.mark.parametrize(
    ("labels", "is_known"),
    [("", True), ("White Black Asian", False), ("<5 5-9 10+", True), ("None 1-14 15+", True)],
)
def test_labelled_codes_keep_their_scores_whether_or_not_their_order_is_known(labels, is_known):
    column = Column("x", np.arange(88) % 3, value_labels=dict(enumerate(labels.split())))
    found = order_levels(Records(DATA.with_variable(column)), column)
    assert (found.scores.tolist(), found.is_order_known) == ([0, 1, 2], is_known)
