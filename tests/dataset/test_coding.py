"""Codings that people really use. Each ratio is worked from the counts that the test lays out."""

import numpy as np
import pandas as pd
import pytest

from dashboard.widgets.forms import column_roles
from epicore import InputError, run
from epicore.dataset.answer_words import is_unsure
from epicore.dataset.dataset import Column, Dataset

# Ill and exposed, ill and not, well and exposed, well and not; then three ill and unsure.
SIZES = [30, 5, 10, 35, 3]
RISK_RATIO, ODDS_RATIO = (30 / 40) / (5 / 40), (30 * 35) / (5 * 10)


def column(name, values, labels=None):
    is_text = isinstance(values[0], str)
    cells = pd.Categorical(values) if is_text else np.array(values, dtype=float)
    return Column(name, cells, value_labels=labels or {})


def dataset(*made):
    return Dataset({each.name: each for each in made}, range(1, len(made[0].cells) + 1))


def study(yes, no, unsure=None, labels=None):
    sizes = [*SIZES[:4], 0 if unsure is None else SIZES[4]]
    ate = np.repeat([yes, no, yes, no, no if unsure is None else unsure], sizes).tolist()
    ill = np.repeat([1, 1, 0, 0, 1], sizes)
    return dataset(
        column("ill", ill),
        column("ate", ate, labels),
        column("time", [1] * len(ate)),
        column("sex", (["F", "M"] * 50)[: len(ate)]),
    )


def holds(result, number):
    numbers = [table.select_dtypes("number").to_numpy() for table in result.tables.values()]
    return any(np.isclose(each, number).any() for each in numbers)


@pytest.mark.parametrize(
    "answers",
    [
        ("Y", "N", "Don't know"),
        ("Checked", "Unchecked", "?"),
        ("Oui", "Non", "Ne sait pas"),
        ("Sí", "No", "No sé"),
        ("Sim", "Não", "Não sei"),
        ("Ja", "Nein", "Weiß nicht"),
        ("Sì", "No", "Non so"),
        ("Ja", "Nee", "Weet niet"),
        ("1", "0", "unknown"),
        (1, 0, 9, {0: "No", 1: "Yes", 9: "Don’t know/Not sure"}),
        (1, 0, -9, {-9: "Refused"}),
    ],
)
def test_every_command_leaves_out_an_unsure_answer(answers):
    data = study(*answers)
    for command, ratio in {
        "cs ill ate": RISK_RATIO,
        "cs ate ill": (30 / 35) / (10 / 45),
        "cstable ill ate": RISK_RATIO,
        "ir ill ate time": RISK_RATIO,
        "ir ate ill time": (30 / 35) / (10 / 45),
        "mhodds ill ate": ODDS_RATIO,
        "tabodds ill ate, or": ODDS_RATIO,
        "logistic ill ate": ODDS_RATIO,
        "logistic ate ill": ODDS_RATIO,
        "poisson ill ate": RISK_RATIO,
    }.items():
        result = run(command, data)
        assert holds(result, ratio), command
        assert any("3 rows with an unsure answer" in str(note) for note in result.notes), command


def test_an_unsure_answer_is_kept_where_it_is_named_or_is_a_category():
    data = study("Yes", "No", "Unknown")
    assert holds(run('cs ill ate, exposed("Yes" "Unknown")', data), (33 / 43) / (5 / 40))
    assert len(run("tabodds ill ate", data).tables["estimates"]) == 2
    assert len(run("tabodds ill ate", study("M", "F", "Unknown")).tables["estimates"]) == 3
    doses = study(2, 1, 9, {1: "Low", 2: "High", 9: "Unknown"})
    assert np.isnan(run("tabodds ill ate", doses).r["p_trend"])
    labelled = study(1, 2, 9, {1: "Yes", 2: "No", 9: "Don't know"})
    assert holds(run("cs ill ate, exposed(1)", labelled), RISK_RATIO)
    assert not any(map(is_unsure, ["No", "None", "Non", "North", "Sure", "Not ill", "9", "-"]))


@pytest.mark.parametrize(
    ("yes", "no", "labels"),
    [
        (0, 1, {0: "Case", 1: "Control"}),
        (0, 1, {0: "Smoker", 1: "Non-smoker"}),
        (0, 1, {0: "Positive", 1: "Negative"}),
        (0, 1, {0: "Oui", 1: "Non"}),
        (1, 2, {1: "1. Yes", 2: "2. No"}),
    ],
)
def test_labels_that_contradict_their_codes_are_asked_about(yes, no, labels):
    data = study(yes, no, labels=labels)
    for command in (
        "cc ill ate",
        "mhodds ill ate",
        "mcc ate ill",
        "tabodds ate",
        "ir ate ill time",
    ):
        with pytest.raises(InputError, match=rf"For example: (exposed|cases)\({yes}\)"):
            run(command, data)
    with pytest.raises(InputError, match="upside down"):
        run("logistic ill sex ate", data)
    assert holds(run(f"mhodds ill ate, exposed({yes})", data), ODDS_RATIO)


def test_labels_that_agree_with_their_codes_are_not():
    for words in (("Control", "Non-Hodgkin lymphoma"), ("Female", "Male"), ("Alive", "Dead")):
        assert holds(run("cc ate ill", study(1, 0, labels=dict(enumerate(words)))), ODDS_RATIO)


@pytest.mark.parametrize(
    "answers", [("Positive", "Negative"), ("Yes", "No", "Sometimes"), ("O", "N"), ("Pill", "None")]
)
def test_a_refusal_suggests_the_value_that_means_yes(answers):
    with pytest.raises(InputError, match=rf'For example: exposed\("{answers[0]}"\)'):
        run("cs ill ate", study(*answers))


def test_categories_kept_apart_are_not_confused():
    assert holds(run('cs ill ate, exposed("Aa")', study("Aa", "AA")), RISK_RATIO)
    assert holds(run('cs ill ate, exposed("1.10")', study("1.10", "1.1")), RISK_RATIO)
    for values, loose in ((("Aa", "AA"), "aa"), (("1.10", "1.1"), 1.1)):
        with pytest.raises(InputError, match="could mean"):
            column("ate", values).categories.find(loose)


def test_the_outbreak_table_names_what_it_lacks_and_takes_mixed_codings():
    data = study("Y", "N")
    assert "1 column could not be analysed: “sex”" in str(run("cstable ill ate sex", data))
    both = run('cstable ill ate sex, exposed("Y" "M")', data)
    assert list(both.tables["exposures"]["term"]) == ["ate", "sex"]
    assert holds(both, RISK_RATIO)
    with pytest.raises(InputError, match="never holds"):
        run('cstable ill ate sex, exposed("Y" "Male")', data)


@pytest.mark.parametrize(
    ("role", "names", "chosen"),
    [
        (column_roles.TIME, ["Age (years)", "days_in_hospital", "Onset time"], None),
        (column_roles.TIME, ["age_years", "Follow-up (years)"], "Follow-up (years)"),
        (column_roles.TIME, ["population", "PersonYears"], "PersonYears"),
        (column_roles.OUTCOME, ["marital_status", "case_id", "heart disease"], None),
        (column_roles.OUTCOME, ["ill", "died"], None),
        (column_roles.EXPOSURE, ["sex", "smoked_salmon"], None),
        (column_roles.CONTROL, ["birth_control", "case_control"], None),
        (column_roles.MATCHED_SET, ["data set", "pair_id"], "pair_id"),
    ],
)
def test_a_role_is_filled_in_only_from_a_plain_name(role, names, chosen):
    data = dataset(*(column(name, [0, 1, 1, 0]) for name in names))
    assert column_roles.obvious(data, role, ["outcome"]) == chosen
