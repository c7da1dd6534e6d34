"""The sentences that people paste into papers. Their figures are the published ones."""

import pandas as pd
import pytest
from support import in_words

import epicore

PUBLISHED = {
    "sysuse ugdp\ncs died tolbutamide [fw=count], by(age)": (
        "The risk of death was 1.33 times as high in those given tolbutamide as in those given "
        "placebo (95% CI 0.80 to 2.20; adjusted for age). The crude estimate was 1.44, and "
        "adjustment changed it by −7.7%."
    ),
    "csi 7 12 9 2": (
        "The risk of the outcome was 0.51 times as high in the exposed as in the unexposed (95% CI "
        "0.28 to 0.93)."
    ),
    "iri 41 15 28010 19017": (
        "The rate of the outcome was 1.86 times as high in the exposed as in the unexposed (95% CI "
        "1.01 to 3.61)."
    ),
    "cci 4 386 4 1250, level(90)": (
        "The odds of the outcome were 3.24 times as high in the exposed as in the unexposed (90% "
        "CI 0.77 to 13.60)."
    ),
    "sysuse low_birthweight\nmcc low_weight smoked, set(pair)": (
        "The odds of low birthweight were 2.75 times as high in smokers as in nonsmokers (95% CI "
        "1.18 to 7.14; within 56 matched pairs)."
    ),
    "sysuse doll_hill\npoisson deaths smoker i.age, exposure(person_years)": (
        "The rate of coronary death was 1.43 times as high in smokers as in nonsmokers (95% CI "
        "1.15 to 1.76; adjusted for age)."
    ),
    "sysuse oswego\ncstable ill baked_ham-fruit_salad": (
        "The risk of illness was 5.57 times as high in those who ate vanilla ice cream as in those "
        "who did not (95% CI 1.94 to 16.03). The attack rates were 79.6% and 14.3%."
    ),
    "sysuse esophageal\nmhodds case alcohol age [fw=count]": (
        "The odds of esophageal cancer were 2.85 times as high for each increase of one category "
        "in alcohol intake (95% CI 2.39 to 3.39; adjusted for age)."
    ),
    "sysuse skin_cancer\nrratio cases dallas male population, by(age)": (
        "The rate ratio in men was 1.19 times that in women (95% CI 1.04 to 1.36; adjusted for "
        "age)."
    ),
    "cii proportions 20 0": "The proportion was 0.0% (95% CI 0.0% to 16.8%).",
}
# Twenty of 40 exposed and 10 of 40 unexposed people are ill.
PEOPLE = pd.DataFrame({"ill": [1, 0, 1, 0], "cream": [1, 1, 0, 0], "n": [20, 20, 10, 30]})
PHRASES = (
    'meaning ill, phrase("gastroenteritis")\n'
    'meaning cream, phrase("those who ate ice cream" "those who did not")\n'
)


@pytest.mark.parametrize("command", PUBLISHED)
def test_a_published_result_in_words(command):
    assert in_words(epicore.run(command).findings.reading) == PUBLISHED[command]


@pytest.mark.parametrize(
    ("steps", "options", "start"),
    [
        ("", "", "The risk of “ill” was 2.00 times as high with “cream: Yes” as with “cream: No”"),
        (
            PHRASES,
            "",
            (
                "The risk of gastroenteritis was 2.00 times as high in those who ate ice cream as "
                "in those who did not"
            ),
        ),
        (
            PHRASES,
            "exposed(0)",
            (
                "The risk of gastroenteritis was 0.50 times as high in those who did not as in "
                "those who ate ice cream"
            ),
        ),
        (PHRASES, "cases(0)", "The risk of “ill: No” was 0.67 times as high in those who ate"),
    ],
)
def test_a_phrase_goes_with_its_side(steps, options, start):
    result = epicore.run(f"{steps}cs ill cream [fw=n], {options}", PEOPLE)
    assert in_words(result.findings.reading).startswith(start)


@pytest.mark.parametrize(
    "command",
    [
        "cs ill cream",
        "cc ill cream",
        "cstable ill cream",
        "cctable ill i.cream",
        "logistic ill cream",
        "mhodds ill cream",
        "ci proportions ill",
    ],
)
def test_every_sentence_and_title_uses_the_phrase(command):
    findings = epicore.run(f"{PHRASES}{command} [fw=n]", PEOPLE).findings
    assert "gastroenteritis" in in_words(findings.reading)
    assert "gastroenteritis" in str(findings.paper.title)
