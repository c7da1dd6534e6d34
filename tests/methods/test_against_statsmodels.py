"""Large-sample methods on random tables, against an independent program."""

import numpy as np
import pytest
from statsmodels.stats.contingency_tables import StratifiedTable
from statsmodels.stats.proportion import confint_proportions_2indep
from support import row_of, weighted

import epicore


@pytest.mark.parametrize("seed", range(15))
def test_mantel_haenszel_methods(seed):
    tables = np.random.default_rng(seed).integers(1, 60, (5, 4))
    peer = StratifiedTable([[[a, c], [b, d]] for a, b, c, d in tables])
    roles = {"case": "case", "exposure": "exposed", "fweight": "n", "by": "stratum"}
    r = epicore.cc(weighted(tables), bd=True, tarone=True, **roles).r
    assert [r["or"], r["lb_or"], r["ub_or"]] == pytest.approx(
        [peer.oddsratio_pooled, *peer.oddsratio_pooled_confint()]
    )
    assert r["chi2"] == pytest.approx(peer.test_null_odds().statistic)
    assert r["chi2_bd"] == pytest.approx(peer.test_equal_odds().statistic)
    assert r["chi2_t"] == pytest.approx(peer.test_equal_odds(adjust=True).statistic)
    assert epicore.cs(weighted(tables), **roles).r["rr"] == pytest.approx(peer.riskratio_pooled)


@pytest.mark.parametrize("seed", range(15))
def test_score_limits_of_the_risk_ratio(seed):
    a, b, c, d = np.random.default_rng(seed).integers(2, 60, 4)
    wanted = confint_proportions_2indep(a, a + c, b, b + d, method="score", compare="ratio")
    row = row_of(
        epicore.csi(a, b, c, d, allmethods=True), "methods_rr", method="Miettinen–Nurminen"
    )
    assert [row.lower, row.upper] == pytest.approx(wanted, rel=1e-5)
