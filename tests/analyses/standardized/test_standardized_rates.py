"""Direct and indirect standardization, against scipy and sums made by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import epicore
from epicore.analyses.standardized.standard_populations import STANDARDS


def ages(*labels):
    cases = np.arange(1, len(labels) + 1)
    return pd.DataFrame({"age": labels, "cases": cases, "pop": 1000})


def test_the_standards_add_up_to_their_published_totals():
    totals = {name: sum(each.weights) for name, each in STANDARDS.items()}
    assert totals == {"who": 10**6, "esp2013": 10**5, "segi": 10**5, "us2000": 10**6}


@pytest.mark.parametrize(
    ("labels", "rate"),
    [
        (("0-14", "15–64", "65+"), (31 * 1 + 62 * 2 + 7 * 3) / 100),
        (("65 and over", "Under 15", "15 to 64 years"), (7 * 1 + 31 * 2 + 62 * 3) / 100),
        (("<=14", "15 to <65", ">64"), (31 * 1 + 62 * 2 + 7 * 3) / 100),
        ((0, 15, 65), (31 * 1 + 62 * 2 + 7 * 3) / 100),
        (("0", "1-4", "5-84", "85-89", "90+"), (12 * 1.5 + 87.5 * 3 + 0.5 * 4.5) / 100),
        (("35-44", "45-64"), (12 * 1 + 19 * 2) / 31),
    ],
)
def test_bands_take_their_share_of_segis_standard(labels, rate):
    result = epicore.run("dstdize cases pop age, standard(segi) per(1000)", ages(*labels))
    assert result.r["adj"] == pytest.approx(rate)
    assert any("truncated" in str(note) for note in result.notes) == (labels[0] == "35-44")


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        (("0-9", "10-17", "18+"), "“10-17”"),
        (("0-5", "5-10", "10+"), "overlap from age 5"),
        (("0-14", "25+"), "gap from age 15"),
        (("1-4", "5+"), "“1-4”.* partway"),
        (("0-84", "85-89"), "“85-89”.* ends partway"),
        ((1, 2, 3), "read as ages 3"),
        (("0-11 months", "1+"), "cannot be read"),
        (("0-14", "15+", "Unknown"), "“Unknown” cannot be read"),
    ],
)
def test_bands_that_do_not_fit_are_refused(labels, words):
    with pytest.raises(epicore.InputError, match=words):
        epicore.run("dstdize cases pop age, standard(segi)", ages(*labels))


def test_a_group_standardized_to_itself_has_its_crude_rate_and_exact_limits():
    births = epicore.sample("birth_order")
    command = 'dstdize cases births age, by(birth_order) base("Second") level(90)'
    gamma = epicore.run(command, births).tables["rates"].iloc[3]
    exact = [490, stats.chi2.ppf(0.05, 980) / 2, stats.chi2.ppf(0.95, 982) / 2]
    assert list(gamma[["estimate", "lower", "upper"]] * 724_639) == pytest.approx(exact)


def test_swapped_columns_are_warned_of():
    result = epicore.run("dstdize pop cases age", ages("young", "old"))
    assert np.isnan(result.r["lb_adj"])
    assert any("swapped" in str(note) for note in result.notes)


@pytest.mark.parametrize(("observed", "expected"), [(1, 0.2), (3, 9.5), (40, 40), (900, 700)])
def test_the_limits_and_p_of_a_ratio_are_poisson_tails(observed, expected):
    r = epicore.smri(observed, expected).r
    assert stats.poisson.sf(observed - 1, r["lb_smr"] * expected) == pytest.approx(0.025)
    assert stats.poisson.cdf(observed, r["ub_smr"] * expected) == pytest.approx(0.025)
    tails = stats.poisson.cdf(observed, expected), stats.poisson.sf(observed - 1, expected)
    assert r["p_exact"] == pytest.approx(min(2 * min(tails), 1), rel=1e-9, abs=0)


def test_reference_rates_in_another_unit_are_warned_of():
    births = epicore.sample("birth_order")
    for per, is_warned in ((100_000, False), (1000, True), (1, True)):
        notes = epicore.smr(births, "cases", "births", rate="michigan_rate", per=per).notes
        assert any("in the unit given" in note for note in notes) == is_warned


def test_a_truncated_rate_names_its_ages():
    result = epicore.run("dstdize cases pop age, standard(segi)", ages("35-44", "45-64"))
    assert "truncated to ages 35–64" in " ".join(str(result).split())


def test_a_group_with_no_population_does_not_stop_the_others():
    data = pd.concat([ages("0-14", "15+").assign(town=town) for town in "ABC"])
    data.loc[data["town"] == "A", ["cases", "pop"]] = 0
    result = epicore.run("dstdize cases pop age, by(town) standard(segi) per(1000)", data)
    assert result.tables["rates"]["term"].tolist() == ["B", "B", "C", "C"]
    assert result.tables["rates"]["estimate"].tolist() == pytest.approx([0.31 + 2 * 0.69] * 4)
    assert any("no population in “A”" in str(note) for note in result.notes)
    with pytest.raises(epicore.InputError, match="cannot be the standard"):
        epicore.run('dstdize cases pop age, by(town) base("A")', data)
