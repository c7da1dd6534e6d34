"""Survey intervals cover, and the design's faults are named. cases/surveys.json has R's figures."""

import numpy as np
import pandas as pd
import pytest
from support import DATA, in_words

import epicore

SURVEY = pd.read_csv(DATA / "coverage_survey.csv")
DESIGN = "svyset village [pweight=weight], strata(region)"


def test_intervals_cover_at_about_95_per_cent():
    """Two strata of 15 clusters, with prevalences of 0.3 and 0.5, and weights of 3 and 1."""
    rng, covered = np.random.default_rng(26), 0
    village = np.repeat(np.arange(30), 12)
    people = pd.DataFrame(
        {
            "village": village % 15,
            "region": village // 15,
            "weight": np.where(village < 15, 3.0, 1.0),
        }
    )
    for _ in range(400):
        risks = np.r_[rng.beta(3, 7, 15), rng.beta(5, 5, 15)]
        found = epicore.run(
            f"{DESIGN}\nsvy: proportion ill", people.assign(ill=rng.binomial(1, risks[village]))
        ).r
        covered += found["lb"] < 0.35 < found["ub"]
    assert covered / 400 == pytest.approx(0.95, abs=0.025)


def test_a_stratum_with_one_cluster_is_named():
    lonely = SURVEY.assign(
        region=np.where(SURVEY.index < 5, "Island", SURVEY.region.astype(str)),
        village=np.where(SURVEY.index < 5, 0, SURVEY.village),
    )
    found = {
        way: epicore.run(f"{DESIGN} singleunit({way})\nsvy: mean vaccinated", lonely)
        for way in ("missing", "certainty", "scaled")
    }
    strata = found["missing"].r["N_strata"]
    assert np.isnan(found["missing"].r["lb"])
    assert "only one cluster in “Island”" in in_words(found["missing"].notes)
    assert found["scaled"].r["se"] ** 2 == pytest.approx(
        found["certainty"].r["se"] ** 2 * strata / (strata - 1)
    )


@pytest.mark.parametrize(
    ("script", "said"),
    [
        (f"{DESIGN}\ncs vaccinated female", "ignores the design"),
        (
            "generate w = round(weight)\nci proportions vaccinated [fw=w]",
            "looks like a sampling weight",
        ),
        (f"replace weight = 0 in 1\n{DESIGN}\nsvy: mean hb", "weight of zero"),
    ],
)
def test_weights_are_not_misused_unseen(script, said):
    assert said in in_words(epicore.run(script, SURVEY).notes)


def test_a_negative_weight_is_refused():
    with pytest.raises(epicore.InputError, match="cannot be negative"):
        epicore.run(f"replace weight = -1 in 1\n{DESIGN}\nsvy: mean hb", SURVEY)


def test_against_rs_svyratio_and_svyglm():
    ratio = epicore.run(f"{DESIGN}\nsvy: ratio vaccinated/female", SURVEY).r
    slope = epicore.run(f"{DESIGN}\nsvy: regress hb female", SURVEY).tables["estimates"].iloc[0]
    assert (ratio["estimate"], ratio["se"]) == pytest.approx((1.559273, 0.07730803))
    assert (slope.estimate, slope.se) == pytest.approx((-0.96470176, 0.09078076))
