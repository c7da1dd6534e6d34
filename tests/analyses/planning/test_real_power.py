"""The power that a design really has, against sums over scipy's laws and simulated people."""

import re

import numpy as np
import pytest
from scipy import stats
from support import in_words

import epicore
from epicore.analyses.registry import ANALYSES
from epicore.methods import power_enumerated, power_simulated
from epicore.methods.tables import floats

STUDIES = 20_000
TAIL = floats([0.025])


def planned(command):
    return epicore.run(f"power {command}")


def warned(result):
    """The real power that a warning gives, if there is one."""
    found = re.search(r"a power of (\d+)%", in_words(result.notes))
    return found and int(found[1]) / 100


def mid_p(x, y, share):
    law = stats.binom(x + y, share)
    return law.cdf(y) - law.pmf(y) / 2


def simulated_rates(plan, *, first_event=False, null=1):
    rng, counts, times = np.random.default_rng(8), [], []
    for group in "12":
        size, rate, end = int(plan[f"N{group}"]), plan[f"r{group}"], plan["followup"]
        if first_event:
            waits = rng.exponential(1 / rate, (STUDIES, size))
            counts.append((waits < end).sum(axis=1))
            times.append(np.minimum(waits, end).sum(axis=1))
        else:
            counts.append(rng.poisson(size * rate * end, STUDIES))
            times.append(size * end)
    lower = mid_p(*counts, null * times[1] / (times[0] + null * times[1]))
    return np.mean(abs(lower - 0.5) > 0.475)


def test_the_mid_p_that_is_enumerated_is_the_one_that_ir_reports():
    reported = epicore.iri(5, 100, 1000, 10000).tables["tests"]["p"].iloc[0]
    deviate = power_enumerated.mid_p_deviate(floats([100]), floats([5]), floats([1 / 11]))
    assert stats.norm.cdf(deviate.item()) == pytest.approx(reported)


@pytest.mark.parametrize(
    ("mean1", "mean2", "share"), [(188, 9, 0.09), (0.4, 9, 0.5), (6, 70, 0.95)]
)
def test_the_power_of_two_rates_is_the_sum_over_all_counts(mean1, mean2, share):
    x, y = np.meshgrid(np.arange(330), np.arange(160))
    chance, lower = stats.poisson.pmf(x, mean1) * stats.poisson.pmf(y, mean2), mid_p(x, y, share)
    found = power_enumerated.mid_p_tails(*floats([[mean1], [mean2], [share]]), TAIL)
    expected = chance[lower < 0.025].sum(), chance[lower > 0.975].sum()
    assert np.ravel(found) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("p1", "p2", "n1", "n2"), [(0.1, 0.01, 400, 60), (0.2, 0.7, 9, 17), (0.99, 0.6, 30, 1)]
)
def test_the_power_of_two_proportions_is_the_sum_over_all_tables(p1, p2, n1, n2):
    x, y = np.meshgrid(np.arange(n1 + 1.0), np.arange(n2 + 1.0))
    chance, cross = stats.binom.pmf(x, n1, p1) * stats.binom.pmf(y, n2, p2), y * n1 - x * n2
    rejected = (n1 + n2) * cross**2 > stats.chi2.isf(0.05, 1) * n1 * n2 * (x + y) * (
        n1 + n2 - x - y
    )
    found = power_enumerated.pearson_tails(*floats([[p1], [p2], [n1], [n2]]), TAIL)
    expected = [chance[rejected & side].sum() for side in (cross < 0, cross > 0)]
    assert np.ravel(found) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("p12", "p21", "pairs"), [(0.105, 0.004, 82), (0.1, 0.8, 6)])
def test_the_power_of_pairs_is_the_sum_over_all_tables(p12, p21, pairs):
    x, y = np.array([(x, y) for x in range(pairs + 1) for y in range(pairs + 1 - x)]).T
    chance = stats.multinomial.pmf(np.c_[x, y, pairs - x - y], pairs, [p12, p21, 1 - p12 - p21])
    rejected = (x - y) ** 2 > stats.chi2.isf(0.05, 1) * (x + y)
    found = power_enumerated.mcnemar_tails(*floats([[p12], [p21], [pairs]]), TAIL)
    expected = [chance[rejected & side].sum() for side in (y < x, y > x)]
    assert np.ravel(found) == pytest.approx(expected, abs=1e-6)


def test_two_simulated_groups_have_the_enumerated_power():
    # With one stratum the statistic is Pearson's times (n − 1)/n.
    tail = floats([stats.norm.sf(stats.norm.isf(0.025) * np.sqrt(150 / 149))])
    exact = power_enumerated.pearson_tails(*floats([[0.2], [0.4], [100], [50]]), tail)
    found = power_simulated.score_tails(
        floats([[0.2, 0.4]]), floats([[100, 50]]), floats([0, 1]), 0.025
    )
    assert found == pytest.approx(np.ravel(exact), abs=0.015)


def test_an_optimistic_formula_for_rates_is_warned_of():
    result = planned("tworates 0.01, irr(0.5) nratio(0.1)")
    assert warned(result) == 0.65 == pytest.approx(simulated_rates(result.r), abs=0.015)


@pytest.mark.parametrize(
    ("design", "null"),
    [
        ("irr(.5) nratio(.1)", 1),
        ("irr(2) nratio(.1)", 1),
        ("irr(.7)", 1),
        ("irr(1) null(1.5)", 1.5),
    ],
)
def test_a_study_planned_for_the_score_test_has_its_power(design, null):
    result = planned(f"tworates 0.01, {design} test(score)")
    # At ten to one the smaller group's count is skewed, which a normal formula cannot follow.
    close = 0.015 if result.r["nratio"] == 1 else 0.04
    assert simulated_rates(result.r, null=null) == pytest.approx(0.8, abs=close)
    assert not warned(result)


@pytest.mark.parametrize(
    "design", [".3, irr(.7)", ".05, irr(2) nratio(.5)", ".2, irr(.5) nratio(.3)"]
)
def test_a_study_planned_to_the_first_event_has_its_power(design):
    result = planned(f"tworates {design} followup(10) test(score) firstevent")
    found = simulated_rates(result.r, first_event=True)
    assert found == pytest.approx(0.8, abs=0.04)
    hazards, sizes = (floats([result.r[f"{name}{at}"] for at in "12"]) for name in "rN")
    tails = power_simulated.first_event_tails(10 * hazards, sizes, 1, 0.025)
    assert sum(tails) == pytest.approx(found, abs=0.015)


def test_the_end_of_follow_up_is_asked_about_where_it_matters_until_it_is_given():
    def asked(command):
        return re.search(
            r"first event, the power is about (\d+)%", in_words(planned(command).notes)
        )

    common = "tworates .3, irr(.7) followup(10)"
    found = simulated_rates(planned(common).r, first_event=True)
    assert int(asked(common)[1]) / 100 == pytest.approx(found, abs=0.03)
    assert not any(map(asked, (f"{common} recurrent", f"{common} firstevent", "tworates .01 .02")))


def test_an_optimistic_formula_for_proportions_is_warned_of():
    result, rng = planned("twoprop .001 .3, nratio(.02)"), np.random.default_rng(9)
    n1, n2 = int(result.r["N1"]), int(result.r["N2"])
    x, y = rng.binomial(n1, 0.001, STUDIES), rng.binomial(n2, 0.3, STUDIES)
    rejected = (n1 + n2) * (y * n1 - x * n2) ** 2 > 3.8415 * n1 * n2 * (x + y) * (n1 + n2 - x - y)
    assert warned(result) == pytest.approx(rejected.mean(), abs=0.015)
    assert not warned(planned("twoprop .3 .45"))


def test_a_list_names_the_row_that_falls_short():
    notes = " ".join(planned("tworates 0.01, irr(0.5) nratio(1 0.1)").notes)
    assert "65%" in notes
    assert "row 2" in notes


@pytest.mark.parametrize(
    "design", ["cmh .2 .1 .3, or(2)", "trend .3 .2 .1, onesided", "mcc .22, or(.5) m(2) onesided"]
)
def test_a_sound_formula_is_not_warned_of(design):
    assert not warned(planned(design))


@pytest.mark.parametrize(
    ("name", "given", "label", "number"),
    [
        ("twoproportions", {"p1": 0.3, "p2": 0.45}, "Subjects", 2 * 204),
        ("tworates", {"r1": 0.01, "r2": 0.003, "power": 0.9}, "Subjects", 2 * 3485),
        ("survey", {"p": 0.5, "precision": 0.05}, "Subjects", 482),
        ("pairedproportions", {"p12": 0.105, "p21": 0.004}, "Pairs", 103),
        ("mcc", {"p0": 0.22, "oratio": 1.7, "m": 2}, "Cases", 263),
    ],
)
def test_with_loss_the_headline_is_the_number_to_recruit(name, given, label, number):
    command = ANALYSES[f"power {name}"]
    headline = command.run(command.request(given | {"loss": 0.2})).headline
    assert (str(headline.label), headline.value) == (f"{label} to recruit", number)
