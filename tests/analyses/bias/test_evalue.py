import numpy as np
import pytest

import epicore


def bias(x, y):
    """The most that a confounder with these two risk ratios can do."""
    return x * y / (x + y - 1)


@pytest.mark.parametrize(
    ("command", "estimate", "limit"),
    [
        ("rr 3.9, lcl(1.8) ucl(8.7)", 3.9, 1.8),
        ("rr 0.5, lcl(0.2) ucl(0.8)", 2, 1.25),
        ("or 0.25, ucl(0.64) common", 2, 1.25),
        ("rr 2, lcl(0.9)", 2, 1),
        ("rr 1, ucl(2)", 1, 1),
        ("rr 2, ucl(3)", 2, np.nan),
        ("rr 0.5, lcl(0.2)", 2, np.nan),
    ],
)
def test_a_confounder_of_that_strength_explains_just_the_ratio(command, estimate, limit):
    result = epicore.run(f"evalue {command}")
    found = [bias(e, e) for e in (result.r["eval_est"], result.r["eval_ci"])]
    np.testing.assert_allclose(found, [estimate, limit])
    for curve, ratio in zip(result.findings.plots[0].series[:-1], (estimate, limit), strict=False):
        np.testing.assert_allclose(bias(curve.x, curve.y), ratio)


@pytest.mark.parametrize("command", ["rr 0", "rr 2, lcl(3)", "or 2, ucl(1)", "rr 2, common", "2"])
def test_mistakes_are_refused(command):
    with pytest.raises(epicore.InputError):
        epicore.run(f"evalue {command}")


@pytest.mark.parametrize("common", [False, True])
def test_a_model_gives_the_e_value_of_its_headline(common):
    data = epicore.sample("esophageal")
    model = epicore.logistic(
        data, "case", "i.alcohol i.age", fweight="count", evalue=True, common=common
    )
    found = [bias(e, e) ** (1 + common) for e in (model.r["eval_est"], model.r["eval_ci"])]
    assert found == pytest.approx([model.findings.headline.value, model.findings.headline.lower])
    assert "E-value" in str(model.findings.paper.footnotes)
