"""What is said of a column once holds in every analysis, and the steps that came with it."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from support import in_words

import epicore
from epicore.dataset.short_names import short_names

# Of 10 who ate, 6 fell ill; of 10 who did not, 2.
DINNER = pd.DataFrame(
    {
        "ill": [1] * 6 + [2] * 4 + [1] * 2 + [2] * 8,
        "ate": ["O"] * 10 + ["N"] * 10,
        "dose": ["much"] * 5 + ["some"] * 8 + ["little"] * 7,
    }
)
SAID = 'meaning ill, yes(1) no(2)\nmeaning ate, yes("O")\n'


def frame(commands, **columns):
    return epicore.prepare(pd.DataFrame(columns), commands).to_frame()


def test_yes_is_said_once_and_an_option_overrules_it():
    assert epicore.run(f"{SAID}cs ill ate", DINNER).r["rr"] == pytest.approx(3)
    assert epicore.run(f"{SAID}cs ill ate, cases(2)", DINNER).r["rr"] == pytest.approx(0.5)
    for command in ("cc ill ate", "mhodds ill ate"):
        assert epicore.run(SAID + command, DINNER).r["or"] == pytest.approx(6)
    recoded = f"{SAID}recode ill (1 = 0) (2 = 1)\ncs ill ate"
    assert epicore.run(recoded, DINNER).r["rr"] == pytest.approx(0.5)


def test_renamed_words_keep_what_was_said_of_them():
    said = f'{SAID}meaning dose, order("little" "some" "much") reference("some")\n'

    def meaning(rules, name="dose"):
        return epicore.prepare(DINNER, f"{said}recode {name} {rules}").variable(name).meaning

    renamed = meaning('("little" = "Few") ("some" = "Several")')
    assert (renamed.order, renamed.reference) == (("Few", "Several", "much"), "Several")
    assert meaning('("some" "much" = "Any")').order == ("little", "Any")
    assert not meaning('("little" "much" = "Ends")').order
    assert not meaning('("O" "N" = "Asked")', "ate").has_sides
    for words, ratio in ((("Cake", "Fruit"), 3), (("No", "Yes"), 1 / 3)):
        rules = '("O" = "{}") ("N" = "{}")'.format(*words)
        result = epicore.run(f"{SAID}recode ate {rules}\ncs ill ate", DINNER)
        assert result.r["rr"] == pytest.approx(ratio)


def test_whole_numbers_in_a_frame_have_room_for_arithmetic():
    assert (frame("rename a age", a=[30, 90]).age * 12).tolist() == [360, 1080]


def test_an_order_gives_the_trend_that_levels_gives():
    order = '("little" "some" "much")'
    said = epicore.run(f"{SAID}meaning dose, order{order}\ntabodds ill dose", DINNER)
    assert said.r == epicore.run(f"{SAID}tabodds ill dose, levels{order}", DINNER).r
    partly = epicore.run(f'{SAID}meaning dose, order("little" "much")\ntabodds ill dose', DINNER)
    assert "no trend test" in in_words(partly.notes)


def test_names_and_labels():
    data = epicore.prepare(
        DINNER,
        """label values ill yn
        label define yn 1 "Yes" 2 "No"
        rename ill sick
        label var sick "Fell ill"
        generate twice = ill * 2
        order twice dose, after(sick)
        drop ate""",
    )
    assert data.columns == ("sick", "twice", "dose")
    column = data.variable("ill")
    assert (column.title, column.categories.labels(), column.notes) == (
        "Fell ill",
        ["Yes", "No"],
        (),
    )


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("meaning ill, yes(3)", "never holds"),
        ("meaning ill, yes(1) no(1)", "both"),
        ("meaning ill ate, yes(1)", "command of its own"),
        ("meaning ill, kind(date)", "not written as dates"),
        ("meaning dose, kind(number)", "not a number"),
        ("rename ill ate", "already"),
        ("label values ate yn", "holds text"),
        ('label define yn 1 "Yes" 1 "No"', "two labels"),
        ("destring dose, replace", "force"),
        ("duplicates drop ill", "force"),
        ("keep ill > 1", "keep if"),
        ("generate x = any(ill)", "which means yes"),
    ],
)
def test_what_is_refused(step, words):
    with pytest.raises(epicore.InputError, match=words):
        epicore.prepare(DINNER, step)


def test_a_case_definition_is_decided_only_where_every_possible_answer_agrees():
    rows = list(product(["Yes", "No", "Don't know", None], repeat=3))
    columns = dict(zip("abc", zip(*rows, strict=True), strict=True))
    for formula, rule in (
        ('all(any(a, b == "Yes"), !c)', lambda a, b, c: (a or b) and not c),
        ("atleast(2, a, b, c)", lambda a, b, c: a + b + c >= 2),
    ):
        possible = [
            {
                bool(rule(*each))
                for each in product(*({"Yes": [1], "No": [0]}.get(x, [0, 1]) for x in row))
            }
            for row in rows
        ]
        expected = [float(min(each)) if len(each) == 1 else np.nan for each in possible]
        np.testing.assert_array_equal(frame(f"generate x = {formula}", **columns).x, expected)


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ("generate x = round(a)", [5, -4, np.nan]),
        ("generate x = round(b / 10 + .02, .1)", [0.3, np.nan, np.nan]),
        ("generate x = int(a)", [4, -4, np.nan]),
        ("generate x = mod(a, 2)", [0.5, 1.5, np.nan]),
        ("generate x = min(a, b)", [3, -4.5, np.nan]),
        ("egen x = rowtotal(a b)", [7.5, -4.5, 0]),
        ("egen x = rowtotal(a b), missing", [7.5, -4.5, np.nan]),
        ("egen x = rowmax(a-b)", [4.5, -4.5, np.nan]),
        ("recode a (min/max = 1) if b == 3\nrename a x", [1, -4.5, np.nan]),
        ("recode a (min/max = 1) if b == 3, generate(x)", [1, np.nan, np.nan]),
        ("encode t, generate(x)", [3, 1, 2]),
        ('destring t, generate(x) force ignore("kg")', [np.nan, 10, 9]),
        ("duplicates tag b, generate(x)", [0, 1, 1]),
    ],
)
def test_steps(step, expected):
    made = frame(step, a=[4.5, -4.5, None], b=[3, None, None], t=["none", "10kg", "9kg"])
    np.testing.assert_array_equal(made.x, expected)


def test_duplicates():
    assert len(epicore.prepare(DINNER, "duplicates drop")) == len(DINNER.drop_duplicates())
    assert epicore.run("duplicates report", DINNER).r["surplus"] == DINNER.duplicated().sum()


def test_short_names_and_ranges():
    stem = "In the week before you fell ill, did you eat"
    questions = [f"{stem} {food} at home?" for food in ("roast chicken", "rice", "raw eggs")]
    questions += [f"Q{at}. {stem} any of these? [Ham]" for at in (4, 5)] + ["Ate (choice=Tea)"]
    names = ["roast_chicken", "rice_2", "raw_eggs", "q4_ham", "q5_ham", "tea"]
    assert short_names(questions, ["rice"]) == names
    data = epicore.read(pd.DataFrame(dict.fromkeys(questions, (0, 1))))
    (span,) = data.as_ranges(questions)
    after = epicore.prepare(data, f'shorten "{span}"')
    assert [column.label for column in after.expand([span])] == questions
