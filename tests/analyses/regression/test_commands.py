import numpy as np
import pandas as pd
import pytest
from support import assert_same_numbers, in_words, line_list, row_of, weighted

import epicore
from epicore.analyses.registry import ANALYSES
from epicore.analyses.regression.stratified_check import regression_check
from epicore.project.session import split_command
from epicore.syntax.parser import parse


def test_clogit_gives_the_conditional_estimate_on_matched_sets():
    data = epicore.sample("endometrial")
    model = row_of(
        epicore.clogit(data, "case", "estrogen", group="set"), "estimates", term="estrogen"
    )
    exact = epicore.cc(data, "case", "estrogen", by="set", exact=True)
    assert model.estimate == pytest.approx(exact.r["cmle"], rel=1e-6)


@pytest.mark.parametrize(
    "command",
    [
        "logistic case exposed##i.stratum {}",
        "poisson case exposed c.stratum {}",
        "clogit case exposed {}, group(stratum)",
    ],
)
def test_frequency_weights_agree_with_the_line_list(command):
    counts = weighted(np.random.default_rng(3).integers(2, 25, (3, 4)))
    one, other = (
        epicore.run(command.format("[fw=n]"), counts),
        epicore.run(command.format(""), line_list(counts)),
    )
    if command.startswith("clogit"):
        # As in Stata, its weights repeat whole sets.
        people = line_list(counts).assign(n=lambda frame: frame.stratum + 1)
        copies = [people[people.n > at].assign(stratum=people.stratum + 10 * at) for at in range(3)]
        one = epicore.run(command.format("[fw=n]"), people)
        other = epicore.run(command.format(""), pd.concat(copies))
    assert_same_numbers(one, other, rtol=1e-6)


def test_separation_is_named_and_gives_no_huge_ratio():
    result = epicore.logistic(weighted([(10, 0, 5, 20)]), "case", "exposed", fweight="n")
    assert "separat" in in_words(result.notes).lower()
    assert not np.isfinite(row_of(result, "estimates", term="exposed").estimate)


def test_a_term_for_each_matched_set_gets_a_warning():
    data = epicore.sample("endometrial")
    for terms, is_warned in (("estrogen i.set", True), ("estrogen i.age", False)):
        notes = in_words(epicore.logistic(data, "case", terms).notes)
        assert ("conditional logistic" in notes) == is_warned


def test_collinearity_is_named():
    data = weighted([(10, 4, 5, 20)]).assign(twice=lambda frame: 2 * frame.exposed)
    result = epicore.logistic(data, "case", "exposed twice", fweight="n")
    assert "collinear" in in_words(result.notes).lower()
    assert row_of(result, "estimates", term="exposed").estimate == pytest.approx(10)


@pytest.mark.parametrize(
    ("sample", "command", "model"),
    [
        ("doll_hill", "ir deaths smoker person_years, by(age)", "poisson"),
        ("ugdp", "cs died tolbutamide [fw=count], by(age)", "poisson"),
        ("ugdp", "cs died tolbutamide [fw=count], by(age) or", "logistic"),
        ("whickham", "cc died smoker [fw=count], by(age) exposed(0)", "logistic"),
        ("endometrial", "mhodds case estrogen set", "clogit"),
        ("esophageal", "mhodds case alcohol age [fw=count], compare(3, 1)", "logistic"),
        ("esophageal", "mhodds case tobacco age [fw=count], scores(.5 2 3 9)", "logistic"),
    ],
)
def test_the_check_estimates_the_same_measure(sample, command, model):
    data, (name, text) = epicore.sample(sample), split_command(command)
    check = regression_check(parse(ANALYSES[name], text), data)
    assert check.regression.syntax.name == model
    data = epicore.prepare(data, check.step)
    fitted, stratified = (
        epicore.run(r.text, data).findings.headline for r in (check.regression, check.stratified)
    )
    assert fitted.value == pytest.approx(stratified.value, rel=0.1)
    assert ("risk" in str(stratified.label).lower()) == ("risk" in str(fitted.label).lower())


@pytest.mark.parametrize(("table", "key"), [("cs", "rr"), ("cc", "or")])
def test_each_row_of_the_outbreak_table_is_the_single_analysis(table, key):
    data = epicore.sample("oswego")
    result = epicore.run(f"{table}table ill sex baked_ham-fruit_salad", data)
    assert len(result.tables["exposures"]) == 14
    assert "“sex” was not analysed" in in_words(result.notes)
    for row in result.tables["exposures"].itertuples():
        r = epicore.run(f"{table} ill {row.term}", data).r
        assert [row.estimate, row.lower, row.upper, row.p] == pytest.approx(
            [r[key], r[f"lb_{key}"], r[f"ub_{key}"], r["p"]]
        )
