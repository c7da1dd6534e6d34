"""A result names its event and its exposure by the values that were counted as such."""

import numpy as np
import pandas as pd
import pytest
from support import in_words, texts

import epicore

rng = np.random.default_rng(4)
PEOPLE = pd.DataFrame(
    {name: rng.choice(["Yes", "No"], 120) for name in ("survived", "treated", "old")}
    | {"years": rng.uniform(1, 5, 120), "ward": np.arange(120) // 4}
)
FOLLOWED = 'stset years, failure(survived=="{}")\n'
COMMANDS = [
    'cs survived treated, cases("{}")',
    'ir survived treated years, cases("{}")',
    'tabodds survived treated, cases("{}")',
    'mhodds survived treated old, cases("{}")',
    'cstable survived treated old, cases("{}")',
    'interaction survived treated old, cases("{}")',
    'diagt survived treated, cases("{}")',
    'ci proportions survived, cases("{}")',
    'ci means survived, poisson exposure(years) cases("{}")',
    'logistic survived treated, cases("{}")',
    'poisson survived treated, exposure(years) cases("{}")',
    'poisson survived treated, vce(robust) cases("{}")',
    'glm survived treated, family(binomial) link(log) cases("{}")',
    'clogit survived treated, group(ward) cases("{}")',
    FOLLOWED + "strate treated",
    FOLLOWED + "stmh treated old",
    FOLLOWED + "stir treated",
    FOLLOWED + "poisson _d treated, exposure(_t)",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_title_says_when_the_event_is_no(command):
    yes, no = (epicore.run(command.format(event), PEOPLE) for event in ("Yes", "No"))
    assert "“survived: No”" in str(no.findings.paper.title)
    assert str(yes.findings.paper.title) == str(no.findings.paper.title).replace(": No", "")


@pytest.mark.parametrize("command", ["stmh treated", "stir treated"])
def test_the_sentence_names_both_sides(command):
    result = epicore.run(FOLLOWED.format("No") + command + ', exposed("No")', PEOPLE)
    sentence = in_words(result.findings.reading[:1])
    assert sentence.startswith("The rate of “survived: No” was")
    assert "with “treated: No” as with “treated: Yes”" in sentence


def test_a_word_names_the_event_of_declared_follow_up():
    people = PEOPLE.assign(death=PEOPLE.survived.map({"Yes": "Discharge", "No": "Dead"}))
    result = epicore.run('stset years, failure(death=="Discharge")\nstrate', people)
    assert str(result.findings.paper.title) == "Rate of “death: Discharge”"


def test_a_curve_says_who_its_cases_are():
    people = PEOPLE.assign(onset="2025-03-13")
    yes, no = (
        epicore.run(f'epicurve onset, case(survived) cases("{event}")', people).findings.paper
        for event in ("Yes", "No")
    )
    assert texts(no.footnotes) == [
        "The cases are those with “No” in “survived”.",
        *texts(yes.footnotes),
    ]
