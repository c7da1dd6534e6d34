"""The tests under a stratified table: homogeneity and association."""

from dataclasses import dataclass, field

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.count_tables import has_zero_cell
from epicore.analyses.two_by_two.counting import Study
from epicore.messages import Message, Note, Text, msg, note, plural, sentences
from epicore.methods import mantel_haenszel
from epicore.methods.association import mantel_haenszel_test
from epicore.methods.homogeneity import breslow_day, wald_homogeneity
from epicore.methods.pooling import pool
from epicore.methods.tables import ChiSquared, Counts, T
from epicore.methods.wald import Effect
from epicore.presentation.tables import TestRow
from epicore.syntax.declaration import Request

HOMOGENEITY = msg("Homogeneity")


@dataclass
class StratifiedTests:
    rows: list[TestRow] = field(default_factory=list)
    r: dict[str, float] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    methods: list[Message] = field(default_factory=list)

    def homogeneity(self, test: ChiSquared, method: Message, description: Message) -> None:
        self.rows.append(TestRow(HOMOGENEITY, test, method))
        self.methods.append(description)
        if np.isnan(test.statistic):
            self.notes.append(
                note(
                    "no-test",
                    msg(
                        "A test of homogeneity needs two or more usable strata, and a common "
                        "estimate that is neither 0 nor infinite."
                    ),
                )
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
        wald_tests.append(
            (
                "chi2_p",
                pool(effect),
                msg("Wald (direct)"),
                msg(
                    "Homogeneity across strata was tested with a Wald test centred on the "
                    "directly pooled estimate."
                ),
            )
        )
    if common is not None and not request["nohom"]:
        wald_tests.append(
            (
                "chi2_mh",
                common,
                msg("Wald (M-H)"),
                msg(
                    "Homogeneity across strata was tested with a Wald test centred on the "
                    "Mantel–Haenszel estimate."
                ),
            )
        )
    for key, centre, method, description in wald_tests:
        test = wald_homogeneity(effect, centre)
        tests.r |= {key: test.statistic, "df": test.df}
        if not (key == "chi2_mh" and tarone_steps_in):
            tests.homogeneity(test, method, description)
    unused = np.count_nonzero(~effect.weighable)
    if unused and (users := _inverse_variance_users(request, bool(tests.rows))):
        lost = plural(
            "That leaves out {count} stratum of {number}.",
            "That leaves out {count} strata of {number}.",
            unused,
            number=len(effect.value),
        )
        tests.notes.append(note("strata-unweighable", sentences(users, lost)))
    if isinstance(counts, Counts) and measure.key == "or":
        _fitted_tests(tests, counts, bd=request["bd"], tarone=request["tarone"] or tarone_steps_in)
        if tarone_steps_in:
            tests.notes.append(
                note(
                    "zero-cell",
                    msg(
                        "With a zero cell, the log-scale test of homogeneity cannot use every "
                        "stratum, so Tarone's test is given in its place."
                    ),
                )
            )
    if common is not None:
        test = mantel_haenszel_test(counts)
        tests.rows.append(
            TestRow(
                msg("Combined {measure} = 1", measure=measure.term), test, msg("Mantel–Haenszel")
            )
        )
        tests.r |= {"chi2": test.statistic, "p": test.p}
        tests.methods.append(
            msg(
                "Association was tested with the Mantel–Haenszel χ², with no continuity correction."
            )
        )
    return tests


def _inverse_variance_users(request: Request, has_wald_test: bool) -> Text:
    if request["pool"] and has_wald_test:
        return msg(
            "The directly pooled estimate and the Wald test of homogeneity use only strata with a "
            "finite estimate and variance."
        )
    if request["pool"]:
        return msg(
            "The directly pooled estimate uses only strata with a finite estimate and variance."
        )
    return (
        msg("The test of homogeneity uses only strata with a finite estimate and variance.")
        if has_wald_test
        else ""
    )


def _fitted_tests(tests: StratifiedTests, counts: Counts, *, bd: bool, tarone: bool) -> None:
    for wanted, key, method in ((bd, "bd", msg("Breslow–Day")), (tarone, "t", msg("Tarone"))):
        if wanted:
            common = mantel_haenszel.odds_ratio(counts).effect.value.item()
            test = breslow_day(counts, common, tarone=key == "t")
            tests.homogeneity(
                test,
                method,
                msg("Homogeneity across strata was tested with the {method} test.", method=method),
            )
            tests.r |= {f"chi2_{key}": test.statistic, f"df_{key}": test.df}
