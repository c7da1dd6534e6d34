"""Exact inference on the ratio common to all strata, and tests of a ratio other than 1."""

from dataclasses import replace

import numpy as np

from epicore.analyses.common.measures import ODDS_RATIO, RATE_RATIO, Measure
from epicore.analyses.two_by_two import paper_tables
from epicore.analyses.two_by_two.counting import Study
from epicore.dataset.categories import plain
from epicore.messages import Message, Note, Text, joined, msg, note
from epicore.methods import score_limits
from epicore.methods.cornfield import cornfield_test
from epicore.methods.exact import Conditional, is_affordable
from epicore.methods.tables import Counts, Estimate, Rates, T
from epicore.presentation.comparisons import between_groups
from epicore.presentation.findings import Findings, Headline
from epicore.presentation.plots import Forest
from epicore.presentation.tables import EstimateRow, TestRow, estimates_table, p_only, tests_table

TOO_LARGE = note(
    "exact-too-slow",
    msg(
        "Exact inference on so many large strata would be too slow, and was not done. With counts "
        "this large, the large-sample results can be relied on."
    ),
)


def exact_tests(conditional: Conditional, term: Text, ratio: float = 1.0) -> list[TestRow]:
    """The first is one-sided, and the second is two-sided as Stata has it for one table."""
    tails = conditional.tails(ratio)
    one_sided = (
        msg("{term}, upper tail", term=term)
        if tails.upper < tails.lower
        else msg("{term}, lower tail", term=term)
    )
    two_sided = [
        TestRow(
            msg("{term}, two-sided", term=term),
            p_only(conditional.two_sided(ratio)),
            msg("Exact, Fisher's rule"),
        ),
        TestRow(
            msg("{term}, two-sided", term=term), p_only(tails.doubled), msg("Exact, doubled tail")
        ),
    ]
    return [
        TestRow(one_sided, p_only(tails.smaller), msg("Exact")),
        *(two_sided[::-1] if conditional.is_binomial else two_sided),
        TestRow(one_sided, p_only(tails.smaller_midp), msg("Mid-p")),
        TestRow(msg("{term}, two-sided", term=term), p_only(tails.doubled_midp), msg("Mid-p")),
    ]


def exact_findings(
    conditional: Conditional, name: Message, level: float
) -> tuple[Findings, Estimate]:
    """The tables and stored results for the ratio with this heading, and its estimate."""
    fisher, midp = (conditional.estimate(level, midp=midp) for midp in (False, True))
    rows = [
        EstimateRow(msg("Conditional ML"), fisher, msg("Exact")),
        EstimateRow(msg("Conditional ML"), midp, msg("Mid-p")),
    ]
    tests = exact_tests(conditional, joined([name, "1"], " = "))
    more = Findings(
        r={
            "cmle": fisher.value,
            "lb_exact": fisher.lower,
            "ub_exact": fisher.upper,
            "lb_midp": midp.lower,
            "ub_midp": midp.upper,
            "p1_exact": tests[0].test.p,
            "p_exact": tests[1].test.p,
        },
        tables=(
            estimates_table(rows, "exact", msg("{measure}, by exact inference", measure=name)),
            tests_table(tests, "exact_tests", msg("Exact tests")),
        ),
        methods=(
            msg(
                "The ratio was also estimated by conditional maximum likelihood, with exact "
                "(Fisher) and mid-p confidence intervals and tests."
            ),
        ),
    )
    return more, fisher


def exact_common_ratio(
    findings: Findings, study: Study[T], level: float, *, leads: bool, is_standardized: bool
) -> Findings:
    """If it `leads`, the exact estimate joins the forest plot; unless the strata were
    standardized, it then becomes the headline too."""
    assert study.strata is not None
    conditional = Conditional(study.counts)
    if not is_affordable(conditional):
        return findings.plus(Findings(notes=(TOO_LARGE,)))
    measure = RATE_RATIO if isinstance(study.counts, Rates) else ODDS_RATIO
    name = msg("Common {measure}", measure=measure.term)
    more, fisher = exact_findings(conditional, name, level)
    if leads:
        findings = with_exact_line(findings, fisher, more.r["p_exact"])
        if not is_standardized:
            adjustment = msg("exact, adjusted for {confounders}", confounders=study.strata.names)
            reading = between_groups(
                measure.frequency, study.groups, fisher, level, adjustment=adjustment
            )
            more = replace(
                more,
                headline=Headline(msg("{measure}, exact", measure=name), *fisher),
                reading=(reading,),
            )
    return replace(findings.plus(more), sparse=False)


def with_exact_line(findings: Findings, estimate: Estimate, p: float) -> Findings:
    """The exact estimate, added to the foot of the forest plot and of the paper table."""
    plot, *others = findings.plots
    assert isinstance(plot, Forest)
    longer = replace(
        plot,
        labels=[*plot.labels, msg("Conditional ML, exact")],
        estimate=np.append(plot.estimate, estimate.value),
        lower=np.append(plot.lower, estimate.lower),
        upper=np.append(plot.upper, estimate.upper),
        summary_rows=plot.summary_rows + 1,
    )
    paper = findings.paper and paper_tables.with_exact_line(findings.paper, estimate, p)
    return replace(findings, plots=(longer, *others), paper=paper)


def against_ratio(t: T, measure: Measure[T], ratio: float) -> Findings:
    term = joined([measure.name, plain(ratio)], " = ")
    notes: tuple[Note, ...] = ()
    if isinstance(t, Counts) and measure.key == "rr":
        rows = [TestRow(term, score_limits.risk_ratio_test(t, ratio), msg("Score"))]
    else:
        tests = [
            score_limits.rate_ratio_test(t, ratio, corrected=corrected)
            if isinstance(t, Rates)
            else cornfield_test(t, ratio, corrected=corrected)
            for corrected in (False, True)
        ]
        rows = [
            TestRow(term, tests[0], msg("Score")),
            TestRow(term, tests[1], msg("Score, corrected")),
        ]
        if is_affordable(conditional := Conditional(t)):
            rows += exact_tests(conditional, term, ratio)
        else:
            notes = (TOO_LARGE,)
    return Findings(
        r={"chi2_null": rows[0].test.statistic, "p_null": rows[0].test.p},
        tables=(tests_table(rows, "null", msg("Tests against a ratio of {ratio}", ratio=ratio)),),
        notes=notes,
        methods=(msg("A ratio of {ratio} was tested with a score test.", ratio=ratio),),
    )
