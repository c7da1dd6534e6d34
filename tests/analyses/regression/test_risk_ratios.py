"""Robust variances, offsets and the log-binomial model, against statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from support import assert_same_numbers, in_words, line_list, row_of, texts, weighted

import epicore
from epicore.presentation.paper import Share

pytestmark = pytest.mark.filterwarnings("ignore:The Log link")
LOG_BINOMIAL = sm.families.Binomial(sm.families.links.Log())
MODELS = {
    "logistic {},": sm.families.Binomial(),
    "poisson {},": sm.families.Poisson(),
    "glm {}, f(bin) l(log) eform": LOG_BINOMIAL,
}


def cohort(n=500, seed=0):
    random = np.random.default_rng(seed)
    data = pd.DataFrame(
        {
            "x": random.integers(0, 2, n),
            "g": random.integers(1, 4, n),
            "z": random.uniform(0, 2, n),
            "ward": random.integers(0, 40, n),
            "known": random.uniform(-0.3, 0, n),
        }
    )
    risk = np.exp(0.5 * data.x + 0.2 * (data.g == 2) + 0.2 * data.z - 1.8)
    return data.assign(y=random.binomial(1, risk))


def matrix(data):
    return np.column_stack([data.x, data.g == 2, data.g == 3, data.z, np.ones(len(data))])


def limits(result):
    return result.tables["estimates"].query("method != 'Reference'")[["estimate", "lower", "upper"]]


def by_hand(model, variance="", groups=None):
    """The observed information, and the sandwich as Stata scales it."""
    b = model.fit(tol=1e-13, tol_criterion="params").params
    covariance = np.linalg.inv(-model.hessian(b, observed=True))
    if variance:
        scores = pd.DataFrame(model.score_obs(b))
        scores = (scores if groups is None else scores.groupby(np.array(groups)).sum()).to_numpy()
        covariance = covariance @ scores.T @ scores @ covariance * len(scores) / (len(scores) - 1)
    margin = 1.959963984540054 * np.sqrt(np.diag(covariance))
    return np.exp(np.column_stack([b, b - margin, b + margin])), b, covariance


@pytest.mark.parametrize("command", MODELS)
@pytest.mark.parametrize(
    "variance", ["", "vce(robust)", "r", "vce(cl ward)", "robust cluster(ward)"]
)
@pytest.mark.parametrize("offset", ["", "offset(known)"])
def test_limits_and_the_overall_test(command, variance, offset):
    data = cohort()
    model = sm.GLM(
        data.y.to_numpy(),
        matrix(data),
        MODELS[command],
        offset=data.known.to_numpy() * bool(offset),
    )
    expected, b, covariance = by_hand(model, variance, data.ward if "ward" in variance else None)
    result = epicore.run(f"{command.format('y x i.g z')} {variance} {offset}", data)
    np.testing.assert_allclose(limits(result), expected, rtol=1e-6)
    assert result.r["ll"] == pytest.approx(model.loglike(b))
    if variance:
        assert result.r["chi2"] == pytest.approx(b[:4] @ np.linalg.solve(covariance[:4, :4], b[:4]))
        assert "Likelihood ratio" not in set(result.tables["tests"].method)
    assert_same_numbers(result, epicore.run(result.command, data))


def test_clusters_that_span_blocks_of_rows():
    data = cohort(60_000).assign(ward=lambda frame: frame.ward.clip(upper=25))
    model = sm.GLM(data.y.to_numpy(), matrix(data), sm.families.Poisson())
    result = epicore.poisson(data, "y", "x i.g z", vce="cluster ward")
    np.testing.assert_allclose(limits(result), by_hand(model, "cluster", data.ward)[0], rtol=1e-7)
    assert result.r["N_clust"] == 26


@pytest.mark.parametrize("command", MODELS)
@pytest.mark.parametrize("variance", ["vce(robust)", "vce(cluster ward)"])
def test_frequencies_and_groups_give_the_result_of_the_line_list(command, variance):
    data = cohort()
    cells = data.groupby(["ward", "x", "g", "y"]).size().rename("n").reset_index()
    groups = data.groupby(["ward", "x", "g"]).y.agg(y="sum", n="size").reset_index()
    expected = epicore.run(f"{command.format('y x i.g')} {variance}", data)
    for text, frame in (
        (command.format("y x i.g [fw=n]"), cells),
        (command.format("y x i.g") + " binomial(n)", groups),
    ):
        assert_same_numbers(epicore.run(f"{text} {variance}", frame), expected, rtol=1e-7)


def test_rows_of_counts_are_the_observations_of_a_robust_variance():
    groups = cohort().groupby(["ward", "x"]).y.agg(y="sum", n="size").reset_index()
    groups["w"] = groups.ward % 3 + 1
    rows = groups.loc[groups.index.repeat(groups.w)]
    x, y, n = np.column_stack([rows.x, rows.x * 0 + 1]), rows.y.to_numpy(), rows.n.to_numpy()
    for command, model in (
        ("poisson y x [fw=w], e(n)", sm.GLM(y, x, sm.families.Poisson(), exposure=n)),
        ("glm y x [fw=w], f(binomial n) eform", sm.GLM(np.c_[y, n - y], x, sm.families.Binomial())),
    ):
        result, (expected, b, _) = (
            epicore.run(f"{command} robust", groups),
            by_hand(model, "robust"),
        )
        np.testing.assert_allclose(limits(result), expected, rtol=1e-7)
        assert (result.r["N"], result.r["ll"]) == pytest.approx((len(rows), model.loglike(b)))


def test_one_table_gives_the_familiar_risk_ratio_even_beside_a_stratum_with_no_cases():
    data = weighted([(30, 12, 20, 48), (0, 0, 10, 10)])
    simple = epicore.csi(30, 12, 20, 48).r
    for command, scale in (("glm {}, f(b) l(log) eform", 1), ("poisson {}, robust", 130 / 129)):
        found = epicore.run(command.format("case exposed i.stratum [fw=n]"), data).findings.headline
        assert str(found.label) == "Risk ratio for “exposed”"
        assert found.upper == pytest.approx(3 * (simple["ub_rr"] / 3) ** np.sqrt(scale))


@pytest.mark.parametrize("tables", [[(20, 10, 0, 10)], [(20, 18, 0, 2), (15, 2, 5, 18)]])
def test_a_log_binomial_fit_on_the_boundary_gives_nothing_and_names_the_way_out(tables):
    data = line_list(weighted(tables)).assign(exposed=lambda d: d.exposed + d.stratum * d.exposed)
    data = data if len(tables) == 1 else data.assign(case=(data.exposed > 0) | (data.case > 0))
    result = epicore.run("glm case exposed, f(b) l(log) eform", data)
    assert not result.r["converged"]
    assert result.tables["estimates"].estimate.isna().all()
    assert "vce(robust)" in in_words(result.notes)


def test_a_log_binomial_maximum_close_to_the_boundary_is_found():
    data = weighted([(999, 100, 1, 900)])
    found = epicore.run("glm case exposed [fw=n], f(b) l(log) eform", data)
    assert found.findings.headline.value == pytest.approx(9.99)


@pytest.mark.parametrize("command", ["logit y x z", "logistic y x z, coef", "glm y x z, f(b)"])
def test_coefficients_are_shown_unless_ratios_are_asked_for(command):
    data = cohort()
    expected = sm.Logit(data.y, data[["x", "z"]].assign(one=1)).fit(disp=False)
    result = epicore.run(command, data)
    np.testing.assert_allclose(limits(result), np.c_[expected.params, expected.conf_int()], 1e-7)
    np.testing.assert_allclose(result.tables["estimates"].se, expected.bse, 1e-7)
    assert str(result.findings.headline.label) == "Coefficient for “x”"


def test_the_paper_table_sets_crude_beside_adjusted_on_the_same_rows():
    data = cohort()
    data.loc[:60, "z"] = np.nan
    result, known = epicore.run("poisson y x ib2.g z, robust", data), data.dropna()
    paper = result.findings.paper
    assert texts(paper.headings[1:4]) == [
        "Cases/total (%)",
        "Crude risk ratio",
        "Adjusted risk ratio",
    ]
    assert [str(line.label).capitalize() for line in paper.lines] == [
        "X",
        "0",
        "1",
        "G",
        "1",
        "2",
        "3",
        "Z, per unit",
    ]
    risks = known.groupby("g").y.agg(["sum", "size", "mean"])
    for line, (level, (cases, size, risk)) in zip(paper.lines[4:7], risks.iterrows(), strict=True):
        assert line.cells[0] == Share(cases, size)
        if level == 2:
            assert texts(line.cells[1:]) == ["1 (reference)"] * 2
        else:
            assert line.cells[1].value == pytest.approx(risk / risks["mean"][2])
            assert line.cells[2].upper == row_of(result, "estimates", term=f"g: {level}").upper
    model = sm.GLM(known.y.to_numpy(), np.c_[known.z, known.z**0], sm.families.Poisson())
    crude = row_of(result, "crude", term="z")
    assert crude.tolist()[1:] == pytest.approx(by_hand(model, "robust")[0][0].tolist())


def test_a_variance_of_zero_gives_no_limits():
    result = epicore.run("poisson y x, vce(cluster x)", cohort())
    assert np.isnan([result.findings.headline.lower, result.r["p"]]).all()
    assert "only 2 clusters" in in_words(result.notes)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("glm y x", "Distribution"),
        ("glm y x, family(gaussian)", "binomial or poisson"),
        ("glm y x, f(b) link(probit)", "log, logit or identity"),
        ("glm y x, f(p) link(logit)", "only link"),
        ("glm y x, f(b) exposure(z)", "person-time"),
        ("poisson y x, vce(cluster)", "name of a column"),
        ("poisson y x, vce(robust ward)", "too many"),
        ("poisson y x, vce(bootstrap)", "robust"),
        ("poisson y x if ward == 1, cluster(ward)", "only one"),
        ("poisson y x, offset(days)", "logarithm"),
        ("logit y x, evalue", "or"),
        ("glm y x, f(b) l(log) eform evalue common", "Only an odds ratio"),
    ],
)
def test_mistakes_are_refused(command, words):
    with pytest.raises(epicore.InputError, match=words):
        epicore.run(command, cohort().assign(days=lambda frame: frame.z * 365))


def test_a_far_row_that_a_first_search_on_few_rows_misses_does_not_mislead_it():
    data = cohort(110_000)
    data.loc[1, ["z", "y"]] = 900, 0
    expected = sm.Poisson(data.y, matrix(data)).fit(disp=False, tol=1e-12)
    found = limits(epicore.poisson(data, "y", "x i.g z"))
    np.testing.assert_allclose(found[["lower", "upper"]], np.exp(expected.conf_int()), rtol=1e-7)
