"""Models against statsmodels, on design matrices that are built here by another route."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import linalg, special
from statsmodels.discrete.conditional_models import ConditionalLogit
from support import in_words, row_of

import epicore
from epicore.presentation.rounding import Display


def people(seed, n=600):
    random = np.random.default_rng(seed)
    data = pd.DataFrame(
        {
            "x": random.integers(0, 2, n),
            "s": random.integers(1, 3, n),
            "g": random.integers(1, 4, n),
            "w": random.choice(["north", "south", "west"], n),
            "z": random.normal(3, 1, n).round(1),
        }
    )
    risk = special.expit(0.5 * data.x + 0.7 * (data.g == 2) + 0.2 * data.z - 1.1)
    return data.assign(y=random.binomial(1, risk))


def every_column(data, term):
    """Every level of every part, with no reference left out."""
    parts = []
    for part in term.split("#"):
        values = data[part[-1]]
        is_number = part.startswith("c.") or (term == part[-1] and part != "w")
        parts.append([values] if is_number else [values == level for level in values.unique()])
    return [np.prod(cell, axis=0, dtype=float) for cell in product(*parts)]


def reading(result):
    return Display().text(result.findings.reading[0])


@pytest.mark.parametrize("seed", range(4))
def test_random_formulas_span_what_their_terms_say(seed):
    data, random = people(seed), np.random.default_rng(seed)
    ways = {name: ["", "i.", "c."] for name in "xsg"} | {"w": ["", "i."], "z": ["c."]}
    for _ in range(12):
        terms = [
            "#".join(random.choice(ways[name]) + name for name in random.choice(list(ways), size))
            for size in random.choice([1, 1, 2, 2, 3], random.integers(2, 6))
        ]
        columns = [column for term in terms for column in every_column(data, term)]
        x = linalg.orth(np.column_stack([np.ones(len(data)), *columns]), 1e-10)
        command, family = [("logistic", sm.families.Binomial), ("poisson", sm.families.Poisson)][
            seed % 2
        ]
        expected = sm.GLM(data.y, x, family()).fit(tol=1e-10)
        r = epicore.run(f"{command} y {' '.join(terms)}", data).r
        assert (r["df_m"], r["ll"]) == pytest.approx((x.shape[1] - 1, expected.llf)), terms


@pytest.mark.parametrize("seed", range(12))
def test_poisson_converges_on_a_skewed_covariate(seed):
    random = np.random.default_rng(seed)
    data = pd.DataFrame({"x": random.integers(0, 2, 200), "far": random.lognormal(2, 3, 200)})
    data["y"] = random.poisson(np.exp(0.7 * data.x - 0.05 * data.far + 1))
    # Started from the truth, as statsmodels does not find its own way there.
    model = sm.Poisson(data.y, sm.add_constant(data[["x", "far"]]))
    expected = model.fit([1, 0.7, -0.05], tol=1e-12, disp=False)
    found = epicore.poisson(data, "y", "x far").tables["estimates"]
    limits = np.exp(expected.conf_int().loc[["x", "far", "const"]])
    np.testing.assert_allclose(found[["lower", "upper"]], limits, rtol=1e-6)


def test_many_blocks_of_rows_give_the_fit_of_the_whole_matrix():
    data = people(1, 110_000).assign(z=np.random.default_rng(2).normal(size=110_000))
    x = np.column_stack([data.x, data.z, data.g == 2, data.g == 3, np.ones(len(data))])
    expected = sm.Logit(data.y, x).fit(disp=False)
    found = epicore.logistic(data.assign(same=data.x - data.z), "y", "x z i.g same")
    found = found.tables["estimates"].query("method == 'Wald'")
    np.testing.assert_allclose(found[["lower", "upper"]], np.exp(expected.conf_int()), rtol=1e-8)


def test_powers_of_a_calendar_year_lose_no_digits():
    data = people(5).assign(year=np.random.default_rng(5).integers(1990, 2020, 600))
    t = (data.year - 2005) / 10
    expected = sm.Logit(data.y, np.column_stack([data.x, t, t**2, t**3, t**0])).fit(disp=False)
    found = row_of(epicore.logistic(data, "y", "x c.year##c.year##c.year"), "estimates", term="x")
    assert [found.lower, found.upper] == pytest.approx(np.exp(expected.conf_int().iloc[0]).tolist())


@pytest.mark.parametrize("size", [10, 10**5, 10**9])
def test_extreme_ratios_are_found_and_separation_is_told_from_them(size):
    data = pd.DataFrame({"g": [0, 1, 2, 3], "d": [1, 5, 0, size - 1], "n": [size, 10, size, size]})
    found = epicore.run("logistic d i.g, binomial(n)", data).tables["estimates"]
    assert found.method.tolist()[:4] == ["Reference", "Wald", "Separated", "Wald"]
    assert found.estimate[[1, 3]].tolist() == pytest.approx([size - 1, (size - 1) ** 2])
    found = epicore.run("poisson d i.g, exposure(n)", data).tables["estimates"]
    assert found.method[2] == "Separated"
    assert found.estimate[[1, 3]].tolist() == pytest.approx([size / 2, size - 1])


def test_complete_separation_by_a_number_gives_no_ratio():
    data = people(3).assign(y=lambda frame: (frame.z > 3).astype(int), set=np.arange(600) // 6)
    for command in ("logistic y z x", "clogit y z x, group(set)"):
        found = epicore.run(command, data).tables["estimates"]
        assert set(found.method) == {"Separated"}


@pytest.mark.filterwarnings("ignore:Dropped")
def test_clogit_agrees_with_statsmodels_on_subjects_and_on_groups():
    data = people(4, 240).assign(set=np.arange(240) // 8)
    model = ConditionalLogit(data.y, data[["x", "g"]], groups=data.set)
    expected = np.exp(model.fit(method="newton", disp=False).conf_int())
    groups = data.groupby(["set", "x", "g"]).y.agg(y="sum", n="size").reset_index()
    for frame, option in ((data, ""), (groups, "binomial(n)")):
        found = epicore.run(f"clogit y x g, group(set) {option}", frame).tables["estimates"]
        np.testing.assert_allclose(found[["lower", "upper"]], expected, rtol=1e-5)


@pytest.mark.parametrize(
    ("terms", "where", "rows"),
    [
        ("x##g", "g is “1”", "g == 1"),
        ("x g x#g", "g is “1”", "g == 1"),
        ("x##ib3.g", "g is “3”", "g == 3"),
        ("x##w##s", "w is “north” and s is “1”", "w == 'north' and s == 1"),
        ("x##c.b", "b is 0", "b == 0"),
    ],
)
def test_the_sentence_names_the_rows_in_which_the_ratio_holds(terms, where, rows):
    data = people(6).assign(b=lambda frame: frame.s - 1)
    result = epicore.logistic(data, "y", terms)
    (d, c), (b, a) = pd.crosstab(data.query(rows).y, data.query(rows).x).to_numpy()
    assert result.findings.headline.value == pytest.approx(a * d / (b * c))
    where = re.sub(r"\w+(?= is )", r"“\g<0>”", where)
    assert str(result.findings.headline.label).endswith(f" where {where}")
    assert f" where {where}" in reading(result)


def test_no_level_is_named_where_the_ratio_holds_at_none():
    assert "where" not in reading(epicore.logistic(people(6), "y", "x s##g"))
    without_a_cell = people(6).query("not (x == 1 and g == 1)")
    for data, terms in ((without_a_cell, "x##g"), (people(6), "g x g#x")):
        sentence = reading(epicore.logistic(data, "y", terms))
        assert "cannot be read alone" in sentence
        assert "where" not in sentence


def test_a_ratio_too_near_1_to_read_is_given_for_a_larger_unit():
    data = people(7).assign(income=lambda frame: frame.z * 10_000)
    result = epicore.logistic(data, "y", "income x")
    expected = sm.Logit(data.y, sm.add_constant(data[["z", "x"]])).fit(disp=False)
    ratio, (lower, upper) = np.exp(expected.params.z), np.exp(expected.conf_int().loc["z"])
    words = f"per 10,000 units” was {ratio:.2f} (95% CI {lower:.2f} to {upper:.2f};"
    assert words in reading(result)
    assert result.tables["larger_units"].estimate.tolist() == pytest.approx([ratio])
    assert result.tables["estimates"].estimate[0] == pytest.approx(ratio**1e-4, rel=1e-10)


@pytest.mark.parametrize("terms", ["ib1.g ib2.g#x", "ib2.g x, exposed(1)"])
def test_two_references_for_one_column_are_refused(terms):
    with pytest.raises(epicore.InputError, match="reference"):
        epicore.run(f"logistic y {terms}", people(0))


@pytest.mark.parametrize("command", ["logistic y {}", "poisson y {}", "clogit y {}, group(g)"])
@pytest.mark.parametrize("terms", ["z ate", "i.ate z", "ate##x"])
def test_unsure_answers_in_a_term_are_left_out_and_counted(command, terms):
    data = people(8).assign(ate=lambda frame: frame.s.map({1: "No", 2: "Yes"}))
    data.loc[:6, "ate"] = "Don't know"
    result, expected = (epicore.run(command.format(terms), d) for d in (data, data[7:]))
    assert result.r == pytest.approx(expected.r)
    assert "7 rows with an unsure answer" in in_words(result.notes)


def test_a_bare_number_whose_labels_run_against_it_is_refused():
    data = epicore.prepare(people(8), 'recode s (1 = 1 "Yes") (2 = 2 "No")')
    with pytest.raises(epicore.InputError, match="upside down"):
        epicore.logistic(data, "y", "s x")
