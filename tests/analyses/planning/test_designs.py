"""Each design against its own inverse, another program, and simulated studies."""

import numpy as np
import pytest
from scipy import stats

import epicore
from epicore.analyses.planning.pilot import values_like
from epicore.analyses.registry import ANALYSES
from epicore.methods import score
from epicore.methods.tables import Counts, Rates
from epicore.presentation.comparisons import Frequency


def r(command):
    return epicore.run(f"power {command}").r


def draw(seed):
    rng = np.random.default_rng(seed)
    p, ratio = rng.uniform(0.1, 0.6), rng.uniform(1.4, 2.5) ** rng.choice([-1, 1])
    test = f"alpha({rng.choice([0.01, 0.05])}) nfractional" + " onesided" * (seed % 2)
    return p, ratio, rng.uniform(0.6, 0.95), rng.uniform(0.3, 3), test


# The command, the option that gives the effect, and what is stored of it.
DESIGNS = [
    ("twoprop {p}, nratio({k}) effect(oratio)", "oratio", "delta"),
    ("twoprop {p}, nratio({k}) effect(oratio) continuity", "oratio", "delta"),
    ("twoprop {p}, nratio({k}) effect(oratio) test(lrchi2)", "oratio", "delta"),
    ("cmh {p} .3 .5, strweights({k} 1 2) grratios(.3 .5 .6) continuity", "oratio", "oratio"),
    ("pairedpr, prdiscordant({p}) effect(ratio)", "ratio", "delta"),
    ("pairedpr {p}, corr(.2) effect(oratio)", "oratio", "delta"),
    ("tworates {p}, nratio({k}) followup(2)", "irr", "irr"),
    ("tworates {p}, nratio({k}) test(ratio)", "irr", "irr"),
]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("design", "option", "stored"), DESIGNS)
def test_size_power_and_effect_invert_one_another(design, option, stored, seed):
    p, ratio, power, k, test = draw(seed)
    design = f"{design.format(p=p, k=k)} {test}"
    size = r(f"{design} {option}({ratio}) power({power})")["N"]
    assert r(f"{design} {option}({ratio}) n({size})")["power"] == pytest.approx(power)
    side = "upper" if ratio > 1 else "lower"
    assert r(f"{design} n({size}) power({power}) direction({side})")[stored] == pytest.approx(ratio)


@pytest.mark.parametrize("seed", range(6))
def test_trend_clusters_and_surveys_invert(seed):
    p, ratio, power, k, test = draw(seed)
    trend = f"trend {p} {p + 0.1} {p + 0.15}, grweights(1 {k} 2) exposure(0 1 3) {test}"
    assert r(f"{trend} n({r(f'{trend} power({power})')['N']})")["power"] == pytest.approx(power)
    clusters = f"twoprop {p}, oratio({ratio}) rho(.01) {test}"
    number = r(f"{clusters} m1(12) power({power})")["K1"]
    assert r(f"{clusters} m1(12) k1({number})")["power"] == pytest.approx(power)
    assert r(f"{clusters} k1({number}) power({power})")["M1"] == pytest.approx(12)
    survey = f"survey {p}, population(5000) deff({k}) nfractional" + " relative" * (seed % 2)
    size = r(f"{survey} precision(.06)")["N"]
    assert r(f"{survey} n({size})")["precision"] == pytest.approx(0.06)


@pytest.mark.parametrize(
    ("n1", "n2", "p1", "p2"), [(9, 17, 0.2, 0.7), (20, 6, 0.8, 0.1), (3, 3, 0.1, 0.9)]
)
@pytest.mark.parametrize("onesided", [False, True])
def test_fishers_power_is_the_sum_over_scipys_tests(n1, n2, p1, p2, onesided):
    x1, x2 = np.meshgrid(np.arange(n1 + 1), np.arange(n2 + 1))
    law = stats.hypergeom(n1 + n2, x1 + x2, n2)
    low, high = law.cdf(x2), law.sf(x2 - 1)
    tail = (high if p2 > p1 else low) if onesided else 2 * np.minimum(low, high)
    found = r(f"twoprop {p1} {p2}, n1({n1}) n2({n2}) test(fisher)" + " onesided" * onesided)
    for name, second in (("power", p2), ("alpha_a", p1)):
        chance = stats.binom.pmf(x1, n1, p1) * stats.binom.pmf(x2, n2, second)
        assert found[name] == pytest.approx(chance[tail <= 0.05 + 1e-12].sum(), abs=1e-12)


def test_fishers_power_in_a_large_study_is_close_to_the_corrected_formula():
    design = "twoprop .3 .32, n1(9000) n2(7000)"
    assert r(f"{design} test(fisher)")["power"] == pytest.approx(
        r(f"{design} continuity")["power"], abs=0.001
    )


STUDIES = 40_000
# Three standard errors of a simulation are 0.006, and each formula is a normal approximation.
CLOSE = 0.015
Z = stats.norm.isf(0.025)


def rejected(*strata):
    """By our score test, which with several strata is Mantel and Haenszel's."""
    cells = [np.concatenate(part) for part in zip(*strata, strict=True)]
    study = np.tile(np.arange(STUDIES), len(strata))
    return np.mean(score.two_level_score(Counts.of(*cells)).summed(study, STUDIES).p < 0.05)


def table(rng, p1, p2, n1, n2):
    a, b = rng.binomial(int(n2), p2, STUDIES), rng.binomial(int(n1), p1, STUDIES)
    return a, b, n2 - a, n1 - b


def test_simulated_cohorts_have_the_power():
    plan = r("twoprop .2 .32, n(500) nratio(.25)")
    found = rejected(table(np.random.default_rng(1), 0.2, 0.32, 400, 100))
    assert plan["power"] == pytest.approx(found, abs=CLOSE)


def test_simulated_strata_have_the_power():
    plan, rng = (
        r("cmh .2 .4, oratio(1.8) n1(200) n2(300) grratios(.25 .5)"),
        np.random.default_rng(2),
    )
    found = rejected(table(rng, 0.2, 0.36 / 1.16, 150, 50), table(rng, 0.4, 0.72 / 1.32, 150, 150))
    assert plan["power"] == pytest.approx(found, abs=CLOSE)


def rejected_pairs(p12, p21, pairs):
    b, c, _ = np.random.default_rng(3).multinomial(pairs, [p12, p21, 1 - p12 - p21], STUDIES).T
    # McNemar's test is our score test, summed over the pairs as strata.
    one = score.two_level_score(Counts.of([1, 0], [0, 1], [0, 1], [1, 0]))
    return np.mean(score.Score(one.u @ [b, c], one.v @ [b, c]).p < 0.05)


def test_simulated_pairs_have_the_power():
    found = rejected_pairs(0.15, 0.22, 500)
    assert r("pairedpr .15 .22, n(500)")["power"] == pytest.approx(found, abs=CLOSE)


def test_with_few_discordant_pairs_the_formula_understates_the_power():
    assert rejected_pairs(0.03, 0.09, 200) > r("pairedpr .03 .09, n(200)")["power"] + CLOSE


def test_simulated_rates_have_the_power():
    rng = np.random.default_rng(4)
    a, b = (rng.poisson(mean, STUDIES).astype(float) for mean in (135, 100))
    found = np.mean(score.rate_score(Rates.of(a, b, 0 * a + 1e4, 0 * a + 1e4)).p < 0.05)
    assert r("tworates .01 .0135, n(20000)")["power"] == pytest.approx(found, abs=CLOSE)


def test_simulated_trends_have_the_power():
    rng, sizes, scores = np.random.default_rng(5), np.array([150, 100, 100]), np.array([0, 1, 3])
    cases = rng.binomial(sizes, [0.2, 0.25, 0.35], (STUDIES, 3)).ravel()
    study = np.repeat(np.arange(STUDIES), 3)
    test = score.trend_score(
        study, STUDIES, np.tile(scores, STUDIES), cases, np.tile(sizes, STUDIES)
    )
    found = np.mean(test.p < 0.05)
    plan = r("trend .2 .25 .35, n1(150) n2(100) n3(100) exposure(0 1 3)")
    assert plan["power"] == pytest.approx(found, abs=CLOSE)


def test_simulated_clusters_have_the_power():
    rng, spread = np.random.default_rng(6), 1 / 0.05 - 1
    risks = (rng.beta(p * spread, (1 - p) * spread, (STUDIES, 40)) for p in (0.3, 0.39))
    b, a = (rng.binomial(20, each).sum(axis=1) for each in risks)
    chi2 = score.two_level_score(Counts.of(a, b, 800 - a, 800 - b)).statistic
    found = np.mean(chi2 / (1 + 19 * 0.05) > Z**2)
    assert r("twoprop .3 .39, k1(40) m1(20) rho(.05)")["power"] == pytest.approx(found, abs=CLOSE)


def test_simulated_surveys_have_the_precision():
    size = int(r("survey .3, precision(.02) population(8000)")["N"])
    found = np.random.default_rng(7).hypergeometric(2400, 5600, size, STUDIES) / size
    assert np.mean(abs(found - 0.3) <= 0.02) == pytest.approx(0.95, abs=0.006)


def test_each_group_is_made_up_for_its_loss():
    plan = r("twoprop .3 .45, loss(.2)")
    assert (plan["N1"], plan["N1_recruit"], plan["recruit"]) == (163, 204, 408)
    assert r("survey .5, precision(.1) deff(2) k(30) loss(.1)")["recruit"] == 30 * 8
    assert r("mcc .22, oratio(1.7) m(2) loss(.3)")["recruit"] == 300 * 3


def test_a_grid_of_ten_thousand_agrees_with_its_rows():
    grid = epicore.run("power twoprop (.005(.005).5), rrisk(1.01(.01)2)").tables["power"]
    assert len(grid) == 10_000
    assert (grid["note"] == "Impossible").sum() == 1
    row = grid.iloc[4321]
    assert row["N"] == r(f"twoprop {row['p1']}, rrisk({row['rrisk']})")["N"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("twoprop 30 45", "below 1"),
        ("twoprop .6, rrisk(2)", "1.2"),
        ("twoprop .3 .3", "equal"),
        ("twoprop .3 .31, n(60000) test(fisher)", "50,000"),
        ("twoprop .2 .3, k1(3) rho(.2)", "too few clusters"),
        ("twoprop .2 .3, n1(10) compute(n2)", "cannot pass"),
        ("twoprop .2 .3, n(100) n1(40) nratio(2)", "fix the rest"),
        ("twoprop .2 .3, rho(.1)", "k1"),
        ("twoprop .9, n(10) power(.99)", "out of reach"),
        ("twoprop .2 .3, test(lrchi2) continuity", "continuity"),
        ("cmh .2 .3, oratio(2) strweights(1 2 3)", "strweights"),
        ("cmh .2 .3, oratio(2) n1(50)", "n2"),
        ("trend .2 .3 .2", "no linear trend"),
        ("pairedpr .1 .6, corr(.9)", "corr"),
        ("tworates 2 2", "equal"),
        ("tworates 2 3, null(1.2)", "test.ratio"),
        ("survey .5, precision(5)", "0.05"),
        ("survey .5, n(500) population(300)", "population"),
    ],
)
def test_a_mistake_is_refused_in_words(command, words):
    with pytest.raises(epicore.InputError, match=words):
        r(command)


def test_options_without_effect_are_reported():
    notes = " ".join(epicore.run("power mcc .2, or(2) direction(lower) parallel init(9)").notes)
    assert all(word in notes for word in ("direction()", "parallel", "init()"))


def test_a_result_gives_the_figures_of_a_study_like_it():
    def like(name, *cells):
        command = ANALYSES[name]
        request = command.request(
            dict(zip((a.name for a in command.arguments), cells, strict=True))
        )
        return values_like(
            {"csi": Frequency.RISK, "cci": Frequency.ODDS, "iri": Frequency.RATE}[name],
            command.run(request),
        )

    assert like("csi", 20, 10, 30, 90) == pytest.approx({"p1": 0.1, "rrisk": 4, "nratio": 0.5})
    assert like("cci", 20, 10, 30, 90) == pytest.approx({"p1": 0.25, "oratio": 6, "nratio": 0.25})
    assert like("iri", 20, 10, 400, 800) == pytest.approx({"r1": 0.0125, "irr": 4, "nratio": 0.5})
