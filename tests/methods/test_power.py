import numpy as np
import pytest
from scipy import optimize, special, stats
from support import in_words

import epicore
from epicore.analyses.planning.pilot import pilot_values


@pytest.mark.parametrize("seed", range(30))
def test_the_three_solutions_invert_one_another(seed):
    rng = np.random.default_rng(seed)
    p0, power = rng.uniform(0.1, 0.8), rng.uniform(0.6, 0.95)
    ratio = rng.uniform(1.3, 3) ** rng.choice([-1, 1])
    design = {
        "m": rng.integers(1, 6),
        "corr": rng.uniform(0, 0.4),
        "onesided": seed % 2,
        "alpha": rng.choice([0.01, 0.05]),
    }
    cases = epicore.power_mcc(p0, oratio=ratio, power=power, nfractional=True, **design).r["N"]
    assert epicore.power_mcc(p0, oratio=ratio, n=cases, **design).r["power"] == pytest.approx(power)
    direction = "upper" if ratio > 1 else "lower"
    found = epicore.power_mcc(p0, n=cases, power=power, direction=direction, **design)
    assert found.r["oratio"] == pytest.approx(ratio)
    assert epicore.power_mcc(p0, oratio=ratio, power=power, **design).r["N"] == np.ceil(cases)


STUDIES = 20_000
# Three standard errors of a simulation are 0.009, and the formula is a normal approximation.
CLOSE = 0.015


def share_rejected(case, exposed, controls):
    """By the Mantel–Haenszel test, with a study in each row and a matched set in each column."""
    share = exposed / (controls + 1)
    z = (case - share).sum(axis=1) / np.sqrt((share * (1 - share)).sum(axis=1))
    return np.mean(abs(z) > stats.norm.isf(0.025))


@pytest.mark.parametrize(
    ("p0", "ratio", "controls", "correlation", "cases"),
    [(0.3, 1.7, 3, 0.2, 170), (0.5, 0.6, 2, 0.3, 220)],
)
def test_sets_simulated_from_duponts_model_have_the_computed_power(
    p0, ratio, controls, correlation, cases
):
    def both(p1):
        return p1 * p0 + correlation * np.sqrt(p1 * (1 - p1) * p0 * (1 - p0))

    p1 = optimize.brentq(lambda p: p - both(p) - ratio * (p0 - both(p)), 0.01, 0.99)
    rng = np.random.default_rng(7)
    first = rng.random((STUDIES, cases)) < p1
    exposed = first + rng.binomial(
        controls, np.where(first, both(p1) / p1, (p0 - both(p1)) / (1 - p1))
    )
    # Given how many in a set are exposed, the odds ratio alone decides if the case is among them.
    case = rng.random(exposed.shape) < exposed * ratio / (exposed * ratio + controls + 1 - exposed)
    computed = epicore.power_mcc(p0, oratio=ratio, n=cases, m=controls, corr=correlation).r["power"]
    assert computed == pytest.approx(share_rejected(case, exposed, controls), abs=CLOSE)


@pytest.mark.parametrize(
    ("controls", "spread", "cases", "shortfall"),
    [(1, 1.2, 260, 0), (3, 0, 150, 0), (3, 1.2, 170, 0.04)],
)
def test_sets_that_each_have_their_own_frequency_of_exposure(controls, spread, cases, shortfall):
    """The formula takes the controls to be less alike than they are here, and a note says so."""
    rng = np.random.default_rng(8)
    log_odds = rng.normal(-1, spread, (STUDIES, cases))
    of_control, of_case = special.expit(log_odds), special.expit(log_odds + np.log(1.7))
    p0, p1 = of_control.mean(), of_case.mean()
    correlation = ((of_control * of_case).mean() - p0 * p1) / np.sqrt(p0 * (1 - p0) * p1 * (1 - p1))
    case = rng.random(log_odds.shape) < of_case
    simulated = share_rejected(case, case + rng.binomial(controls, of_control), controls)
    result = epicore.power_mcc(p0, oratio=1.7, n=cases, m=controls, corr=round(correlation, 6))
    assert result.r["power"] - simulated == pytest.approx(shortfall, abs=CLOSE)
    assert any("overstate" in str(note) for note in result.notes) == bool(shortfall)


def test_in_a_grid_only_the_impossible_row_is_marked():
    result = epicore.power_mcc(0.22, oratio=[1, 1.7])
    np.testing.assert_array_equal(result.tables["power"]["N"], [np.nan, 285])
    assert "odds ratio of 1" in in_words(result.notes)


def test_an_impossible_correlation_gets_its_feasible_range():
    with pytest.raises(epicore.InputError, match=r"(?i)correlation.*[-−]0\.\d+"):
        epicore.power_mcc(0.1, oratio=2, corr=-0.8)


def test_a_pilot_gives_the_planning_values():
    case, control = np.repeat([[1, 1, 0, 0], [1, 0, 1, 0]], [8, 22, 8, 18], axis=1)
    wanted = {"p0": control.mean(), "oratio": 22 / 8, "corr": np.corrcoef(case, control)[0, 1]}
    assert pilot_values(8, 22, 8, 18) == pytest.approx(wanted)
    with pytest.raises(epicore.InputError, match="only the control"):
        pilot_values(8, 22, 0, 18)
