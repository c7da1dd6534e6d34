import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from support import row_of

import epicore
from epicore.presentation.paper import Share

RANDOM = np.random.default_rng(0)
DATA = pd.DataFrame(
    {
        "dose": RANDOM.choice([0, 1, 4, np.nan], 400),
        "site": RANDOM.integers(1, 4, 400),
        "ate": RANDOM.integers(0, 2, 400),
        "word": RANDOM.choice(["red", "green", "blue"], 400),
        "years": RANDOM.uniform(1, 9, 400),
        "n": RANDOM.integers(0, 4, 400),
    }
).assign(ill=lambda d: RANDOM.binomial(1, 0.2 + 0.08 * d.dose.fillna(0)))


@pytest.mark.parametrize("by", ["", "by(site)"])
@pytest.mark.parametrize(
    ("table", "single", "key"),
    [
        ("cstable {},", "cs ill dose", "rr"),
        ("cctable {},", "cc ill dose", "or"),
        ("irtable {}, time(years)", "ir ill dose years", "irr"),
    ],
)
def test_each_level_is_the_single_analysis_against_the_reference(table, single, key, by):
    result = epicore.run(f"{table.format('ill ate ib1.dose [fw=n]')} {by}", DATA)
    assert row_of(result, "exposures", term="dose: 1").method == "Reference"
    for level in (0, 4):
        r = epicore.run(f"{single} [fw=n], exposed({level}) unexposed(1) {by}", DATA).r
        row = row_of(result, "exposures", term=f"dose: {level}")
        found = [row["adjusted_" * bool(by) + part] for part in ("estimate", "lower", "upper")]
        assert found == pytest.approx([r[key], r[f"lb_{key}"], r[f"ub_{key}"]])
        assert by or row.p == pytest.approx(r.get("p", r.get("p_twosided_midp")))


def test_the_trend_in_odds_is_the_one_in_stata_s_manual():
    command = "sysuse esophageal\ncctable case i.alcohol [fw=count], by(age)"
    assert epicore.run(command).tables["trend"].statistic.round(2).tolist() == [152.97, 135.09]


def test_the_trend_in_rates_is_the_score_test_of_a_poisson_model():
    known = DATA.dropna()
    null = sm.GLM(known.ill, np.eye(3)[known.site - 1], sm.families.Poisson(), exposure=known.years)
    expected = null.fit(tol=1e-12).score_test(exog_extra=known[["dose"]].to_numpy())[0]
    found = epicore.irtable(DATA, "ill", "i.dose", time="years", by="site")
    assert found.r["chi2_tr"] == pytest.approx(float(np.squeeze(expected)))


def test_words_get_no_trend_and_any_name_survives_the_command():
    data = DATA.rename(columns={"word": "the colour", "ate": "c.diff"})
    result = epicore.cstable(data, "ill", ['ib("red")."the colour"', "c.diff"])
    again = epicore.run(result.command, data)
    assert again.tables["exposures"].equals(result.tables["exposures"])
    assert list(result.tables) == ["exposures"]
    assert row_of(result, "exposures", method="Reference").term == "the colour: red"
    assert "c.diff" in set(result.tables["exposures"].term)


def test_shares_of_cases_and_controls_are_of_all_the_levels():
    lines = epicore.run("cctable ill i.dose", DATA).findings.paper.lines
    counts = pd.crosstab(DATA.dose, DATA.ill)
    assert [str(line.label) for line in lines] == ["dose", "0", "1", "4", "Trend"]
    assert lines[3].cells[:2] == [Share(counts[y][4], counts[y].sum(), False) for y in (1, 0)]


@pytest.mark.parametrize(
    ("command", "column", "rising"),
    [
        ("cstable {}, rr", "estimate", False),
        ("cstable {}, ar", "exposed_risk", False),
        ("cstable {}, pvalue", "p", True),
        ("cctable {}, or", "estimate", False),
        ("cctable {}, pe", "cases_share", False),
    ],
)
def test_stata_s_orders(command, column, rising):
    result = epicore.run(command.format("ill baked_ham-fruit_salad"), epicore.sample("oswego"))
    found = result.tables["exposures"][column].tolist()
    assert found == sorted(found, reverse=not rising)


def test_what_was_said_of_a_column_holds_in_tables_and_models():
    data = epicore.prepare(DATA, "meaning dose, kind(ordered) reference(4)")
    for command, table in (("cstable ill {}", "exposures"), ("logistic ill {}", "estimates")):
        expected = epicore.run(command.format("ib4.dose"), DATA).tables[table]
        for term in ("dose", "i.dose"):
            assert epicore.run(command.format(term), data).tables[table].equals(expected)
    merged = epicore.prepare(DATA, "meaning dose, yes(4) no(0)")
    expected = epicore.run("cc ill dose, exposed(4) unexposed(0)", DATA).r["or"]
    assert epicore.logistic(merged, "ill", "dose").findings.headline.value == pytest.approx(
        expected
    )
    backwards = epicore.prepare(DATA.assign(ate=2 - DATA.ate), "meaning ate, yes(1)")
    found, expected = (
        epicore.logistic(d, "ill", "ate").findings.headline for d in (backwards, DATA)
    )
    assert found.value == pytest.approx(expected.value)
