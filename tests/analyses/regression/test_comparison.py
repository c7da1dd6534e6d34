import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

import epicore
from epicore.analyses.regression.lrtest import likelihood_ratio_test

RANDOM = np.random.default_rng(0)
DATA = pd.DataFrame({name: RANDOM.integers(0, 2, 1500) for name in ("y", "other", "x")}).assign(
    g=RANDOM.integers(1, 5, 1500),
    z=RANDOM.normal(50, 9, 1500),
    set=np.arange(1500) // 5,
    heavy=lambda frame: (frame.g > 2).astype(int),
    gappy=lambda frame: frame.z.mask(frame.index < 9),
)


def compared(*commands):
    return likelihood_ratio_test(*(epicore.run(each, DATA).findings for each in commands))


@pytest.mark.parametrize(
    ("terms", "formula", "df"), [("z", "z", 3), ("g z", "g + z", 2), ("z heavy", "z + heavy", 2)]
)
def test_nested_models_in_either_order(terms, formula, df):
    large, small = (smf.logit(f"y ~ {f}", DATA).fit(disp=False).llf for f in ("C(g) + z", formula))
    commands = ["logit y i.g z", f"logistic y {terms}"]
    for pair in (commands, commands[::-1]):
        r = compared(*pair).r
        assert (r["chi2"], r["df"]) == pytest.approx((2 * (large - small), df))


def test_conditional_models():
    large, small = (f"clogit y {terms}, group(set)" for terms in ("x i.g", "x"))
    expected = epicore.run(large, DATA).tables["tests"].iloc[-1]
    assert compared(large, small).r["p"] == pytest.approx(expected.p)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("logit y x", "not nested"),
        ("logit y x g", "not nested"),
        ("logit y gappy", "same rows"),
        ("logit y z in 2/1500", "same rows"),
        ("logit other z", "outcome"),
        ("logit y z [fw=g]", "weights"),
        ("logit y z, robust", "robust"),
        ("poisson y z", "kinds of model"),
        ("logit y z ib3.g", "same model"),
        ("cc y x", "not a regression"),
    ],
)
def test_what_cannot_be_compared_is_refused(command, words):
    with pytest.raises(epicore.InputError, match=words):
        compared("logit y i.g z", command)
