"""What must hold on any data."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from support import assert_same_numbers, line_list, rates, weighted

import epicore

OPTIONS = {
    "cs": ["", "by(stratum)", "by(stratum) or", "by(stratum) istandard rd", "by(stratum) pool"],
    "cc": ["exact", "woolf", "cornfield", "by(stratum) bd tarone exact", "by(stratum) estandard"],
    "tabodds": ["", "adjust(stratum)"],
    "mhodds": ["by(stratum)"],
}
FORMS = [(command, options) for command, each in OPTIONS.items() for options in each]
seeds = pytest.mark.parametrize("seed", range(6))


def tables_for(seed):
    return np.random.default_rng(seed).integers(1, 40, (2 + seed % 3, 4))


@seeds
@pytest.mark.parametrize(
    ("command", "key"),
    [
        ("cs case exposed [fw=n]", "rr"),
        ("cs case exposed [fw=n], by(stratum)", "rr"),
        ("cs case exposed [fw=n], or", "or"),
        ("cc case exposed [fw=n]", "or"),
        ("cc case exposed [fw=n], by(stratum)", "or"),
        ("mhodds case exposed stratum [fw=n]", "or"),
        ("mcc case exposed [fw=n]", "rr"),
        ("ir case exposed time", "irr"),
        ("ir case exposed time, by(stratum)", "irr"),
    ],
)
def test_swapping_the_exposure_inverts_the_ratio(seed, command, key):
    data = (rates if key == "irr" else weighted)(tables_for(seed))
    swapped = data.assign(exposed=1 - data.exposed)
    if command.startswith("mcc"):
        key, swapped = "or", swapped.assign(case=1 - data.case)
    r, inverse = (epicore.run(command, each).r for each in (data, swapped))
    found = [r[key], r[f"lb_{key}"], r[f"ub_{key}"]]
    assert found == pytest.approx([1 / inverse[name] for name in (key, f"ub_{key}", f"lb_{key}")])


@seeds
@pytest.mark.parametrize(("command", "options"), FORMS)
def test_the_form_and_order_of_the_records_do_not_matter(seed, command, options):
    counts = weighted(tables_for(seed))
    people = line_list(counts).sample(frac=1, random_state=seed)
    groups = people.groupby(["exposed", "stratum"]).case.agg(["sum", "size"]).reset_index()
    wanted = epicore.run(f"{command} case exposed [fweight=n], {options}", counts)
    assert_same_numbers(wanted, epicore.run(f"{command} case exposed, {options}", people))
    grouped = epicore.run(f"{command} sum exposed, binomial(size) {options}", groups)
    assert_same_numbers(wanted, grouped)


@seeds
@pytest.mark.parametrize("command", ["cs", "cc", "mcc"])
def test_a_calculator_gives_what_the_data_give(seed, command):
    table = tables_for(seed)[0]
    from_data = epicore.run(f"{command} case exposed [fw=n]", weighted([table]))
    assert_same_numbers(getattr(epicore, f"{command}i")(*table), from_data)


@pytest.mark.parametrize("command", ["csi", "cci", "mcci", "iri"])
def test_every_pattern_of_zeros_gives_an_ordered_interval_or_a_note(command):
    for cells in product((0, 1, 7), repeat=4):
        options = "" if command == "mcci" else ", exact allmethods"
        try:
            result = epicore.run(f"{command} {' '.join(map(str, cells))}{options}")
        except epicore.InputError:
            assert 0 in cells
            continue
        assert result.notes or not np.isnan(list(result.r.values())).any(), cells
        for frame in result.tables.values():
            if "lower" in frame:
                assert not (frame.lower > frame.upper).any(), cells
                limits = frame[["estimate", "lower", "upper"]].abs().to_numpy()
                assert not ((limits > 1e9) & np.isfinite(limits)).any(), cells


def test_a_table_worked_on_paper_with_a_missing_value():
    data = pd.DataFrame(
        {"ill": ["Y", "n", "yes", "N", None, "no", "N", "Y"], "ate": [1, 0, 1, 1, 1, 0, 0, 0]}
    )
    before = data.copy()
    result = epicore.cs(data, "ill", "ate")
    assert result.r["rr"] == pytest.approx((2 / 3) / (1 / 4))
    assert any("1 row" in note and "ill" in str(note) for note in result.notes)
    pd.testing.assert_frame_equal(data, before)


def test_a_result_cannot_be_changed():
    result = epicore.cci(4, 386, 4, 1250)
    counts = result.tables["counts"]
    counts.iloc[0, 1] = 99
    assert result.tables["counts"].iloc[0, 1] == 4
    with pytest.raises(TypeError):
        result.r["or"] = 1


def test_sets_that_are_not_pairs_are_sent_to_mhodds():
    with pytest.raises(epicore.InputError, match="mhodds"):
        epicore.mcc(epicore.sample("endometrial"), "case", "estrogen", set="set")
