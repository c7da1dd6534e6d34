"""Where every stratum has the same ratio exactly, a check must find the stratified figure."""

import numpy as np
import pandas as pd
import pytest

import epicore
from epicore.analyses.registry import ANALYSES
from epicore.analyses.regression.stratified_check import regression_check
from epicore.project.session import split_command
from epicore.scripts import as_dataset
from epicore.syntax.parser import parse


def checked(command, data):
    name, text = split_command(command)
    check = regression_check(parse(ANALYSES[name], text), as_dataset(data))
    prepared = epicore.prepare(data, check.step)
    return epicore.run(check.regression.text, prepared), epicore.run(
        check.stratified.text, prepared
    )


def counts(strata=(1, 2), exposure=(0, 1), tables=((40, 20, 10, 30), (9, 30, 18, 10))):
    cells = [(1, 1), (1, 0), (0, 1), (0, 0)]
    rows = [
        (stratum, y, exposure[x], n, 1.0)
        for stratum, table in zip(strata, tables, strict=True)
        for (y, x), n in zip(cells, table, strict=True)
    ]
    return pd.DataFrame(rows, columns=["s", "y", "x", "n", "t"])


ALIKE = ((40, 20, 10, 30), (30, 10, 30, 60))


@pytest.mark.parametrize("exposure", [(0, 1), (0, 2), (0, -1), (0, 0.5), ("No", "Yes")])
@pytest.mark.parametrize("command", ["cc y x", "cs y x", "ir y x t"])
def test_the_exposure_is_coded_alike(command, exposure):
    tables = ALIKE if command.startswith("cc") else ((40, 20, 10, 30), (20, 10, 30, 40))
    model, stratified = checked(f"{command} [fw=n], by(s)", counts((1, 2), exposure, tables))
    ratio = 6 if command.startswith("cc") else 2
    assert model.findings.headline.value == pytest.approx(ratio)
    assert stratified.findings.headline.value == pytest.approx(ratio)


@pytest.mark.parametrize("strata", [(1, np.nan), ("old", None), ("Y", "no"), ("No", "Don't know")])
@pytest.mark.parametrize("command", ["cc", "cs", "mhodds"])
def test_the_strata_are_the_same(command, strata):
    data, command = counts(strata), f"{command} y x [fw=n], by(s) missing"
    command += " or" * command.startswith("cs")
    model, stratified = checked(command, data)
    plain = epicore.run("logistic y x i.s [fw=n]", counts())
    assert model.findings.headline.value == pytest.approx(plain.findings.headline.value)
    assert stratified.findings.headline.value == pytest.approx(
        epicore.run("cc y x [fw=n], by(s)", counts()).findings.headline.value
    )


@pytest.mark.parametrize("strata", [(1, 2), (1, np.nan), ("Y", "no"), ("No", "Don't know")])
def test_a_cohort_is_checked_by_risk_ratios_however_its_cases_are_marked(strata):
    data = counts(strata, tables=((40, 20, 10, 30), (20, 10, 30, 40)))
    groups = data.assign(y=data.y * data.n).groupby(["s", "x"], dropna=False).sum().reset_index()
    graded = data.assign(y=data.y * (1 + data.x))
    found = [
        checked(f"cs y x {command} by(s) missing", frame)
        for command, frame in (("[fw=n],", data), ("[fw=n],", graded), (", binomial(n)", groups))
    ]
    for model, stratified in found:
        assert str(model.findings.headline.label).startswith("Risk ratio")
        assert (model.findings.headline.value, stratified.r["rr"]) == pytest.approx((2, 2))
        assert model.findings.headline.upper == pytest.approx(found[0][0].findings.headline.upper)


def test_matched_pairs_in_a_cohort_get_the_limits_of_the_matched_risk_ratio():
    tables = [(1, 1, 0, 0)] * 12 + [(1, 0, 0, 1)] * 20 + [(0, 1, 1, 0)] * 8
    data = counts(range(40), tables=tables).assign(a=lambda d: d.s // 7, b=lambda d: d.s % 7)
    margin = 1.959964 * np.sqrt((20 + 8) / (32 * 20) * 40 / 39)
    for by in ("s", "a b"):
        found = checked(f"cs y x [fw=n], by({by})", data)[0].findings.headline
        assert (found.value, found.upper) == pytest.approx((1.6, 1.6 * np.exp(margin)))


def test_scores_hold_for_two_levels_too():
    model, _ = checked("mhodds y x s [fw=n], scores(0 4)", counts(tables=ALIKE))
    assert model.findings.headline.value == pytest.approx(6**0.25)


def test_thin_strata_get_the_conditional_estimate_however_the_rows_are_grouped():
    tables = np.random.default_rng(1).integers(1, 4, (30, 4))
    data = counts(range(30), tables=tables)
    groups = data.assign(y=data.y * data.n).groupby(["s", "x"], as_index=False).sum()
    pairs = counts(range(3), tables=[(2, 0, 0, 2), (3, 0, 0, 3), (0, 2, 2, 0)])
    for command, frame, source in (
        ("mhodds y x s, binomial(n)", groups, data),
        ("mhodds y x s [fw=n]", data, data),
        ("cc y x [fw=n], by(s)", pairs, pairs),
    ):
        exact = epicore.run("cc y x [fw=n], by(s) exact", source).r["cmle"]
        assert checked(command, frame)[0].findings.headline.value == pytest.approx(exact)


@pytest.mark.parametrize("command", ["cc y x", "ir y x t", "mhodds y x"])
@pytest.mark.parametrize(("option", "rows"), [("", 8), ("missing", 12)])
def test_unsure_answers_are_used_or_left_out_alike(command, option, rows):
    data = counts(("No", "Yes", "Don't know"), ("No", "Yes"), (*ALIKE, (5, 30, 20, 4)))
    unsure = counts(("No",), ("Don't know", "Don't know"), ALIKE[:1])
    model, _ = checked(f"{command} [fw=n], by(s) {option}", pd.concat([data, unsure]))
    assert model.r["N"] == data.n[:rows].sum()


@pytest.mark.parametrize("missing", ["", "missing"])
@pytest.mark.parametrize("command", ["cc y x", "cs y x", "ir y x t", "mhodds y x"])
@pytest.mark.parametrize(
    ("answers", "strata"),
    [
        (["Yes", "y", "NO", "No", "Don't know", None], (2, 4)),
        (["East", "West", "Unknown", None], (3, 4)),
        (["Yes", "YES", "n", "?"], (2, 3)),
    ],
)
def test_untidy_answers_give_the_same_people_and_strata(command, missing, answers, strata):
    rng = np.random.default_rng(0)
    data = pd.DataFrame({name: rng.choice(["Y", "yes", "No", "n", "?"], 900) for name in "yx"})
    data = data.assign(s=rng.choice(answers, 900), t=1.0)
    model, _ = checked(f"{command}, by(s) {missing}", data)
    used = (data.y != "?") & (data.x != "?")
    if not missing:
        used &= data.s.notna() & ~data.s.isin(["Don't know", "?"])
    assert model.r["N"] == used.sum()
    assert model.r["df_m"] == strata[bool(missing)]
