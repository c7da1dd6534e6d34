"""Rates and ratios from declared follow-up, against sums made with pandas."""

import numpy as np
import pytest
from support import assert_same_numbers, row_of

import epicore
from epicore.project.result_cache import ResultCache

DECLARED = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)"
SPLIT = f"{DECLARED}\nstsplit age, at(50 60) after(birth_date)\ngenerate years = _t - _t0"


@pytest.fixture(scope="module")
def men():
    return epicore.prepare(epicore.sample("diet"), SPLIT)


def test_people_are_counted_once_however_their_time_is_split(men):
    frame = men.to_frame(labels=True)
    for column in ("job", "age"):
        rates = epicore.strate(men, column).tables["rates"]
        people = frame.groupby(column, observed=True)["id"].nunique()
        assert dict(zip(rates["term"], rates["people"], strict=True)) == {**people, "All": 337}


def test_each_ratio_is_the_mantel_haenszel_ratio_against_the_reference(men):
    result = epicore.strate(men, "job", base="Driver", adjust="age")
    sums = men.to_frame().groupby(["job", "age"], observed=True)[["_d", "years"]].sum()
    for job in ("Bank worker", "Conductor"):
        (d1, y1), (d0, y0) = (sums.loc[each].to_numpy().T for each in (job, "Driver"))
        q, r = (d1 * y0 / (y1 + y0)).sum(), (d0 * y1 / (y1 + y0)).sum()
        error = np.sqrt(((d1 + d0) * y1 * y0 / (y1 + y0) ** 2).sum() / (q * r))
        found = row_of(result, "adjusted_ratios", term=job)
        assert [found.estimate, found.upper] == pytest.approx(q / r * np.exp([0, 1.959964 * error]))
        crude = d1.sum() / y1.sum() / (d0.sum() / y0.sum())
        assert row_of(result, "ratios", term=job).estimate == pytest.approx(crude)
    assert "p_trend" not in result.r


def test_a_given_order_moves_rates_ratios_and_scores_together(men):
    order = ["Driver", "Bank worker", "Conductor"]
    result = epicore.strate(men, "job", levels=order)
    rates, ratios = result.tables["rates"][:3], result.tables["ratios"]
    assert rates["term"].tolist() == ratios["term"].tolist() == order
    np.testing.assert_allclose(ratios["estimate"], rates["estimate"] / rates["estimate"][0])
    frame = men.to_frame()
    score, events, years = frame["job"].astype(str).map(order.index), frame["_d"], frame["years"]
    centred = score - np.average(score, weights=years)
    variance = events.sum() * np.average(centred**2, weights=years)
    assert result.r["chi2_trend"] == pytest.approx((events * centred).sum() ** 2 / variance)


def test_stir_is_ir_on_the_pieces(men):
    assert_same_numbers(
        epicore.run("stir energy_intake, strata(age) istandard", men),
        epicore.run("ir _d energy_intake years, by(age) istandard", men),
    )


@pytest.mark.parametrize("command", ["strate job", "stmh energy_intake job", "stir energy_intake"])
def test_a_weight_counts_as_repeated_people(command):
    frame = epicore.sample("diet").to_frame().assign(n=lambda each: each["id"] % 3)
    repeated = epicore.run(f"{DECLARED}\n{command}", frame.loc[frame.index.repeat(frame["n"])])
    assert_same_numbers(epicore.run(f"{DECLARED}\n{command} [fw=n]", frame), repeated)
    declared = DECLARED.replace(",", " [fw=n],")
    assert_same_numbers(epicore.run(f"{declared}\n{command}", frame), repeated)


def test_a_remembered_result_follows_a_change_of_person():
    frame = epicore.sample("diet").to_frame().iloc[[0] * 2000].assign(id=range(2000))
    frame["exit"], cache = 1.0, ResultCache()
    one = epicore.prepare(frame, "stset exit, id(id)")
    frame.iloc[[1000, 1001], 0] = 1001, 1000
    other = epicore.prepare(frame, "stset exit, id(id)")
    assert cache.entry("strate", one).item is cache.entry("strate", one).item
    assert cache.entry("strate", one).item is not cache.entry("strate", other).item


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("stmh job", "compare"),
        ("strate job age, base(50)", "just one column"),
        ("strate coronary_disease", "another role"),
        ("strate job, smr(height)", "“height” has no reference rate"),
    ],
)
def test_refusals(men, command, words):
    with pytest.raises(epicore.InputError, match=words):
        epicore.run(command, men)
