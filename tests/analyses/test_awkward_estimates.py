"""Empty cells, broken sets and unlike strata: each is computed rightly, and said."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import in_words, rates, weighted

import epicore
from epicore.presentation.rounding import Display


def reading(result):
    return " ".join(map(Display().text, result.findings.reading))


def rratio(strata, **options):
    """Each stratum has (cases, time) for the exposed and unexposed of one group, then the other."""
    rows = [
        (at, 1 - cell // 2, 1 - cell % 2, *amounts)
        for at, stratum in enumerate(strata)
        for cell, amounts in enumerate(stratum)
    ]
    return epicore.rratio(pd.DataFrame(rows, columns=list("sgxyt")), *"yxgt", **options)


TIMELESS = [(12, 100), (0, 0), (9, 100), (7, 120)]
WHOLE = [[(22, 100), (10, 90), (19, 100), (17, 120)], [(12, 100), (20, 90), (19, 100), (7, 120)]]


def test_rratio_leaves_out_a_stratum_with_no_person_time_in_a_cell():
    alone = rratio([TIMELESS], exact=True)
    assert np.isnan([alone.r["ratio"], alone.r["cmle"]]).all()
    assert "cannot be compared" in reading(alone)
    assert "no person-time" in in_words(alone.notes)
    found = rratio([TIMELESS, *WHOLE], by="s")
    # From R's Poisson glm.
    assert [found.r[key] for key in ("ratio", "chi2_fit", "df_fit")] == pytest.approx(
        [0.547345, 8.40744, 1], rel=1e-6
    )
    assert "1 stratum has no person-time" in in_words(found.notes)
    assert "strata differ" in reading(found)


@pytest.mark.parametrize("seed", range(6))
def test_exact_rratio_solves_its_equations_by_direct_convolution(seed):
    rng = np.random.default_rng(seed)
    cases = rng.integers(1, 9 if seed % 2 else 400, (1 + seed // 2, 4))
    times = np.exp(rng.uniform(3, 5 if seed % 2 == 0 else 9, cases.shape))
    r = rratio(np.dstack([cases, times]).tolist(), by="s", exact=True).r

    def distribution(ratio):
        total = np.ones(1)
        for (a, b, c, d), (ta, tb, tc, td) in zip(cases, times, strict=True):
            odds = ratio * ta * td / (tb * tc)
            one = stats.nchypergeom_fisher(a + b + c + d, a + b, a + c, odds)
            total = np.convolve(total, one.pmf(np.arange(a + b + 1)))
        return total

    seen, centred, null = cases[:, 0].sum(), distribution(r["cmle"]), distribution(1)
    assert centred @ np.arange(len(centred)) == pytest.approx(seen)
    assert distribution(r["lb_exact"])[seen:].sum() == pytest.approx(0.025)
    assert distribution(r["ub_exact"])[: seen + 1].sum() == pytest.approx(0.025)
    at_midp = distribution(r["lb_midp"])
    assert at_midp[seen:].sum() - at_midp[seen] / 2 == pytest.approx(0.025)
    assert r["p1_exact"] == pytest.approx(min(null[seen:].sum(), null[: seen + 1].sum()))
    assert r["p_exact"] == pytest.approx(null[null <= null[seen] * (1 + 1e-7)].sum())


def test_a_corrected_count_of_zero_never_gives_a_negative_ratio():
    for share in range(1, 100):
        specificity = f"{1 - share / 100:.2f}"
        found = epicore.run(f"misclassi 20 80 {share} {100 - share}, sp0({specificity})")
        assert found.r["or"] == np.inf
    assert not np.signbit(epicore.run("misclassi 15 85 20 80, sp1(.85)").r["or"])
    assert "nobody is exposed" in reading(epicore.run("misclassi 15 85 15 85, sp1(.85) sp0(.85)"))


def test_mcc_leaves_out_and_counts_sets_that_lack_a_case_or_a_control():
    pairs = [(at, case, case == (at < 6)) for at in range(8) for case in (1, 0)]
    lacking = [(20, 1, True), (21, 0, True), (22, 0, True), (22, 0, False), (23, 1, True)]
    frame = pd.DataFrame([*pairs, *lacking, (23, 0, None)], columns=["pair", "case", "ate"])
    frame["ate"] = frame["ate"].astype(float)
    found = epicore.run("mcc case ate, set(pair)", frame)
    assert found.r["or"] == pytest.approx(6 / 2)
    notes = in_words(found.notes)
    assert "4 rows in 3 sets of “pair” with no case or no control (“20”, “21” and “22”)" in notes
    assert "1 row whose partner" in notes
    with pytest.raises(epicore.InputError, match="mhodds"):
        epicore.run("mcc case ate, set(pair)", pd.concat([frame, frame.iloc[[1]]]))


@pytest.mark.parametrize("option", ["", ", exact", ", midp"])
def test_ir_stores_both_kinds_of_p_value(option):
    r = epicore.run(f"iri 41 15 28010 19017{option}").r
    cases = stats.binom(56, 28010 / 47027)
    assert r["p_upper_exact"] == pytest.approx(cases.sf(40))
    assert r["p_upper_midp"] == pytest.approx(cases.sf(41) + cases.pmf(41) / 2)


@pytest.mark.parametrize("command", ["cs", "cc"])
@pytest.mark.parametrize(
    ("tables", "disagree"),
    [
        ([(40, 10, 60, 90), (10, 40, 90, 60)], True),
        ([(20, 0, 80, 100), (0, 20, 100, 80)], True),
        ([(40, 10, 60, 90), (38, 12, 62, 88)], False),
        ([(1, 0, 0, 1)] * 60 + [(0, 1, 1, 0)] * 30, False),
    ],
    ids=["opposite", "opposite with zeros", "alike", "matched pairs"],
)
def test_a_sentence_says_when_strata_disagree(command, tables, disagree):
    found = epicore.run(f"{command} case exposed [fw=n], by(stratum)", weighted(tables))
    assert ("strata differ" in reading(found)) == disagree


def test_the_sentence_names_the_extremes_and_survives_an_exact_headline():
    frame = rates([(40, 10, 100, 100), (20, 20, 100, 100), (10, 40, 100, 100)])
    found = epicore.run("ir case exposed time, by(stratum) exact", frame)
    assert "rate ratio was 0.25 in “2” but 4.00 in “0”" in reading(found)
