import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import assert_same_numbers, in_words, line_list, row_of

import epicore

RANDOM = np.random.default_rng(0)
GROUPED = pd.DataFrame(
    {
        "age": np.where(RANDOM.random(150) < 0.1, np.nan, RANDOM.integers(18, 60, 150)),
        "ate": RANDOM.choice(["Yes", "No", "Don't know", None], 150),
        "arm": RANDOM.choice(["a", "b", "c", None], 150),
        "n": RANDOM.integers(0, 4, 150),
    }
)
PEOPLE = line_list(GROUPED)
KNOWN = PEOPLE.dropna(subset="arm")


def test_each_column_rests_on_its_own_known_values():
    result = epicore.dtable(PEOPLE, "age i.ate", by="arm")
    for name, group in [*KNOWN.groupby("arm"), ("Total", KNOWN)]:
        ages, row = group.age.dropna(), row_of(result, "numbers", group=name)
        quartiles = np.percentile(ages, [50, 25, 75], method="averaged_inverted_cdf")
        assert row.tolist()[2:8] == pytest.approx([len(ages), ages.mean(), ages.std(), *quartiles])
        answers = group.ate[group.ate.isin(["Yes", "No"])]
        yes = row_of(result, "categories", group=name, level="Yes")
        assert yes.percent == pytest.approx(100 * (answers == "Yes").mean())
        assert row_of(result, "missing", group=name, term="ate")["count"] == len(group) - len(
            answers
        )
    assert "tests" not in result.tables
    assert result.findings.plots[0].groups[0][1].sum() == KNOWN.query("arm == 'a'").age.count()


def test_the_tests_leave_out_the_group_of_missing_values():
    ages = [group.age.dropna() for _, group in KNOWN.groupby("arm")]
    counts = pd.crosstab(KNOWN.ate, KNOWN.arm).drop("Don't know")
    means, medians = (
        epicore.run(f"dtable age ate, by(arm, tests missing) {option}", PEOPLE).tables["tests"].p
        for option in ("", "median")
    )
    assert means.tolist() == pytest.approx(
        [stats.f_oneway(*ages).pvalue, stats.chi2_contingency(counts).pvalue]
    )
    assert medians[0] == pytest.approx(stats.kruskal(*ages).pvalue)
    exact = epicore.run('dtable ate if arm != "c", by(arm) tests exact', KNOWN).tables["tests"]
    assert exact.p[0] == pytest.approx(stats.fisher_exact(counts[["a", "b"]]).pvalue)


@pytest.mark.parametrize("option", ["", "median(age)"])
def test_frequencies_agree_with_the_line_list(option):
    command = f"dtable age i.ate {{}}, by(arm) tests missing {option}"
    assert_same_numbers(
        epicore.run(command.format("[fw=n]"), GROUPED), epicore.run(command.format(""), PEOPLE)
    )


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("age, median(ate)", "median"),
        ("ate, by(age)", "bands"),
        ("stray", "old"),
        ("c.arm", "number"),
    ],
)
def test_mistakes_are_refused(command, words):
    data = PEOPLE.assign(stray=["old", *map(str, range(len(PEOPLE) - 1))])
    with pytest.raises(epicore.InputError, match=words):
        epicore.run(f"dtable {command}", data)


def test_a_code_for_unknown_in_a_mean_gets_a_warning():
    coded, clean = (
        epicore.dtable(d, "age").findings for d in (PEOPLE.fillna({"age": 999}), PEOPLE)
    )
    assert "999" in in_words(coded.warnings)
    assert not clean.warnings
