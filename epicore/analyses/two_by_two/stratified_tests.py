"""The tests under a stratified table: homogeneity and association."""

from dataclasses import dataclass, field

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.count_tables import has_zero_cell
from epicore.analyses.two_by_two.counting import Study
from epicore.errors import counted
from epicore.methods import mantel_haenszel
from epicore.methods.association import mantel_haenszel_test
from epicore.methods.homogeneity import breslow_day, wald_homogeneity
from epicore.methods.pooling import pool
from epicore.methods.tables import ChiSquared, Counts, T
from epicore.methods.wald import Effect
from epicore.presentation.tables import TestRow
from epicore.syntax.declaration import Request


@dataclass
class StratifiedTests:
    rows: list[TestRow] = field(default_factory=list)
    r: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)

    def homogeneity(self, test: ChiSquared, method: str, description: str) -> None:
        self.rows.append(TestRow("Homogeneity", test, method))
        self.methods.append(f"Homogeneity across strata was tested with {description}.")
        if np.isnan(test.statistic):
            self.notes.append(
                "A test of homogeneity needs two or more usable strata, and a common estimate "
                "that is neither 0 nor infinite."
            )


def stratified_tests(
    study: Study[T], request: Request, measure: Measure[T], common: Effect | None
) -> StratifiedTests:
    """`common` is the Mantel–Haenszel estimate, or None in a standardized analysis."""
    tests, counts = StratifiedTests(), study.counts
    effect = measure.effect(counts)
    tarone_steps_in = (
        "tarone" in request.syntax.declared
        and common is not None
        and not request["nohom"]
        and bool(has_zero_cell(counts).any())
    )
    # Stata stores the degrees of freedom even where it shows no test.
    tests.r["df"] = max(int(np.count_nonzero(counts.informative)) - 1, 0)
    wald_tests = []
    if request["pool"] and not request["nohom"]:
        wald_tests.append(("chi2_p", pool(effect), "Wald (direct)", "directly pooled"))
    if common is not None and not request["nohom"]:
        wald_tests.append(("chi2_mh", common, "Wald (M-H)", "Mantel–Haenszel"))
    for key, centre, method, estimate in wald_tests:
        test = wald_homogeneity(effect, centre)
        tests.r |= {key: test.statistic, "df": test.df}
        if not (key == "chi2_mh" and tarone_steps_in):
            tests.homogeneity(test, method, f"a Wald test centred on the {estimate} estimate")
    unused = np.count_nonzero(~effect.weighable)
    if unused and (users := _inverse_variance_users(request, bool(tests.rows))):
        tests.notes.append(
            f"{users} only strata with a finite {'log ratio' if measure.is_ratio else 'weight'}, "
            f"which leaves out {counted(unused, 'stratum', 'strata')} of {len(effect.value):,}."
        )
    if isinstance(counts, Counts) and measure.key == "or":
        _fitted_tests(tests, counts, bd=request["bd"], tarone=request["tarone"] or tarone_steps_in)
        if tarone_steps_in:
            tests.notes.append(
                "With a zero cell, the log-scale test of homogeneity cannot use every stratum, "
                "so Tarone's test is given in its place."
            )
    if common is not None:
        test = mantel_haenszel_test(counts)
        tests.rows.append(TestRow(f"Combined {measure.name.lower()} = 1", test, "Mantel–Haenszel"))
        tests.r |= {"chi2": test.statistic, "p": test.p}
        tests.methods.append(
            "Association was tested with the Mantel–Haenszel χ², with no continuity correction."
        )
    return tests


def _inverse_variance_users(request: Request, has_wald_test: bool) -> str:
    if request["pool"]:
        also = " and the Wald test of homogeneity use" if has_wald_test else " uses"
        return f"The directly pooled estimate{also}"
    return "The test of homogeneity uses" if has_wald_test else ""


def _fitted_tests(tests: StratifiedTests, counts: Counts, *, bd: bool, tarone: bool) -> None:
    for wanted, key, method in ((bd, "bd", "Breslow–Day"), (tarone, "t", "Tarone")):
        if wanted:
            common = mantel_haenszel.odds_ratio(counts).effect.value.item()
            test = breslow_day(counts, common, tarone=key == "t")
            tests.homogeneity(test, method, f"the {method} test")
            tests.r |= {f"chi2_{key}": test.statistic, f"df_{key}": test.df}
