"""A doubt about the data stands on every result that it touches, until it is answered."""

import numpy as np
import pandas as pd
import pytest
from support import in_words

import epicore
from epicore.dataset.column_checks import doubts
from epicore.project.answer_commands import accept_command, answered, fix_command
from epicore.project.model import OWN, Project
from epicore.project.preparation import Preparation
from epicore.project.result_cache import ResultCache

PEOPLE = pd.DataFrame(
    {
        "id": range(60),
        "ill": [0, 1, 1, 0, 0] * 12,
        "ate": [0, 1] * 30,
        "age": [*range(28, 85), 99, 99, 99],
        "sex": ["F"] * 4 + ["Female", "Male"] * 28,
        "years": np.linspace(1, 4, 60),
    }
)
TWICE = pd.concat([PEOPLE, PEOPLE.iloc[[5, 58]]], ignore_index=True)
AGE, SEX, ROWS = ("far codes", "age"), ("spellings", "sex"), ("repeated rows",)
FOLLOWED = "stset years, failure(ill)\n"


def asked(script, frame=PEOPLE):
    return {(q.doubt.kind, *q.doubt.columns) for q in epicore.run(script, frame).findings.questions}


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("cs ill ate", set()),
        ("cs ill ate, by(sex)", {SEX}),
        ('cs ill ate if sex == "Female"', {SEX}),
        ("cs ill ate if age > 40", {AGE}),
        ("logistic ill age if age < 99", set()),
        ("dtable age i.sex, by(ill)", {AGE, SEX}),
        ("egen band = cut(age), at(0 50 200)\ndrop age\ncs ill ate, by(band)", {AGE}),
        ("generate old = age > 50\ngenerate young = !old\ncs ill young", {AGE}),
        ("generate old = age > 50\nrename old elder\ncs ill elder", {AGE}),
        ("generate old = age > 50\ncs ill ate", set()),
        ("generate old = age > 50 if age != 99\ncs ill old", set()),
        ("generate old = age > 50\ndrop if age == 99\ncs ill old", set()),
        ("generate old = age > 50\nreplace old = . if age == 99\ncs ill old", set()),
        ("generate old = age > 50\naccept age, values(99)\ncs ill old", set()),
        # The new column still counts 99 as old.
        ("generate old = age > 50\nmvdecode age, mv(99)\ncs ill old", {AGE}),
        ("recode age (min/50 = 0) (51/max = 1)\ncs ill age", {AGE}),
        ("replace age = 45 if age == 99\nlogistic ill age", set()),
        ("keep if age > 40\ncs ill ate", {AGE}),
        ('keep if sex == "Female"\ntabulate ill', {SEX}),
        ('generate woman = sex == "Female"\ncs ill woman', {SEX}),
        ('generate man = sex == "Male"\ncs ill man', set()),
        ("generate copy = age\nlogistic ill copy", {AGE}),
        ("generate score = 9 * (years > 3.9) + ate\nlogistic ill score", set()),
        ("accept age, values(99)\nrename age a\nlogistic ill a", set()),
        ("stset age, failure(ill)\nstrate ate", {("far codes", "age")}),
    ],
)
def test_a_columns_doubt_touches_what_is_made_from_it(script, expected):
    assert asked(script) == expected


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("cs ill ate", {ROWS}),
        ("keep ill ate\ncs ill ate", {ROWS}),
        (FOLLOWED + "stsplit band, at(1 2)\nstrate band", {ROWS}),
        ("duplicates drop\nlogistic ill age", {AGE}),
        ("accept, duplicates\nlogistic ill age", {AGE}),
        ("duplicates drop\n" + FOLLOWED + "stsplit band, at(1 2)\nstrate band", set()),
        ("duplicates drop\ndrop id\ncs ill ate", set()),
    ],
)
def test_duplicates_touch_every_result(script, expected):
    assert asked(script, TWICE) == expected


def test_a_question_is_in_the_notes_and_the_export():
    result = epicore.run("logistic ill age", TWICE)
    for words in ("duplicates (2 rows)", "“age” holds 99 (4 rows)"):
        assert words in in_words(result.notes)
        assert words in result.export("html", appendix=False).decode()


def test_an_identifier_may_repeat_where_it_marks_clusters():
    frame = PEOPLE.assign(id=[*range(55), *range(5)])
    assert asked("cs ill ate", frame) == {("repeated identifiers", "id")}
    assert not asked("logistic ill ate, vce(cluster id)", frame)
    assert not asked("accept id, duplicates\ncs ill ate", frame)


def test_counts_of_groups_are_not_codes():
    frame = pd.DataFrame({"ill": [1, 1, 0, 0], "ate": [1, 0, 1, 0], "n": [12, 3, 20, 99]})
    assert not asked("cs ill ate [fweight=n]", frame)
    assert not asked("ir n ate time", frame.assign(time=1000))


def test_rows_that_agree_by_chance_are_not_duplicates():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame({name: rng.integers(0, 2, 300) for name in ("ill", "ate", "sex")})
    frame["weight"] = rng.integers(400, 1100, 300) / 10
    assert frame.duplicated().any()
    assert not asked("cs ill ate", frame)


@pytest.mark.parametrize("times", range(1, 9))
def test_a_far_code_is_found_however_often_it_occurs(times):
    frame = pd.DataFrame({"age": [*range(5, 85), *range(5, 85), *[99] * times]})
    assert [doubt.values for doubt in doubts(epicore.read(frame))] == [(99,)]


def test_sex_and_a_food_never_share_a_question():
    names = ("Sex (1=M, 2=F)", "Kön", "Salad", "Soup")
    found = doubts(epicore.read(pd.DataFrame(dict.fromkeys(names, [1, 2] * 9 + [9]))))
    assert {d.columns for d in found if d.kind == "one and two"} == {(n,) for n in names[1:]}
    assert (names[0],) in [doubt.columns for doubt in found if doubt.kind == "far codes"]


@pytest.mark.parametrize("command", [fix_command, accept_command])
def test_an_answer_goes_before_the_steps_that_need_it(command):
    steps = ('keep if sex == "Female"', "recode age (min/50 = 0) (51/max = 1)", "keep ill age")
    project, cache = (
        Project().prepared_by(OWN, Preparation((), steps)),
        ResultCache(epicore.read(TWICE)),
    )
    for left in (3, 2, 1, 0):
        found = cache.entry("tabulate ill age", cache.prepared(project, OWN).data).item.findings
        assert len(found.questions) == left
        for question in found.questions[:1]:
            answer = answered(cache, project, OWN, question.doubt, command(question.doubt))
            project = project.prepared_by(OWN, answer)
    women = PEOPLE[PEOPLE.sex.isin(["F", "Female"]) & (PEOPLE.age != 99)]
    expected = len(women) if command is fix_command else (TWICE.sex == "Female").sum()
    assert found.r["N"] == expected
