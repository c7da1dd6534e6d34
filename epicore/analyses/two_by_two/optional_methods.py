"""What ir, cs and cc offer beyond Stata: exact inference on strata, and every other method."""

import math
from dataclasses import replace

from epicore.analyses.common.evalue_findings import EVALUE, with_evalue
from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.common_ratio import against_ratio, exact_common_ratio
from epicore.analyses.two_by_two.counting import Study
from epicore.analyses.two_by_two.disease_frequency import risk_ratio_from_odds
from epicore.analyses.two_by_two.effect_function import effect_function
from epicore.analyses.two_by_two.effectiveness import EFFECTIVENESS, with_effectiveness
from epicore.analyses.two_by_two.method_comparison import compare_methods
from epicore.messages import msg
from epicore.methods.tables import Counts, T
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Findings
from epicore.syntax.declaration import Option, Request
from epicore.syntax.kinds import FLAG, PROBABILITY, VARIABLE, Number
from epicore.syntax.options import STANDARDS

# Options of ir, cs and cc and of their immediate forms.
OPTIONS = (
    Option(
        "allmethods",
        FLAG,
        msg("Compare methods"),
        msg("Every estimator, interval and test."),
        short="all",
    ),
    Option(
        "null",
        Number(1e-6, 1e6),
        msg("Test against a ratio of"),
        msg("Adds tests of a ratio other than 1."),
        conflicts=("ird", "rd"),
    ),
    replace(EVALUE, conflicts=("ird", "rd")),
    EFFECTIVENESS,
)
# Options of ir, cs and cc alone.
STRATIFIED_OPTIONS = (
    Option(
        "trend",
        VARIABLE,
        msg("Fit the effect against"),
        msg("A column that holds one number for each stratum, such as the middle of its age band."),
        needs=("by",),
    ),
)
# Options of cc and cci alone.
CASE_CONTROL_OPTIONS = (
    Option(
        "prevalence",
        PROBABILITY,
        msg("Frequency of the disease"),
        msg("The share of the whole population that are cases. It gives a risk ratio."),
        short="prev",
        conflicts=("by",),
    ),
)


def extend(findings: Findings, study: Study[T], request: Request, measure: Measure[T]) -> Findings:
    """Add what the request asks for to Stata's findings, whose main measure is given."""
    level = request["level"]
    if request["exact"] and study.strata is not None:
        is_standardized = any(request[name] for name in STANDARDS)
        findings = exact_common_ratio(
            findings, study, level, leads=measure.is_ratio, is_standardized=is_standardized
        )
    if request["null"]:
        findings = findings.plus(against_ratio(study.counts, measure, request["null"]))
    if request["trend"]:
        findings = findings.plus(effect_function(study, measure, request["trend"], level))
    if request["prevalence"] and isinstance(study.counts, Counts):
        findings = findings.plus(risk_ratio_from_odds(study.counts, request["prevalence"], level))
    if request["allmethods"]:
        findings = findings.plus(compare_methods(study, measure, level))
    # A cohort's single table leads with its risk ratio, even beside an odds ratio.
    is_cohort, t = not study.groups.has_controls, study.counts
    odds = measure.frequency is Frequency.ODDS and not (is_cohort and study.strata is None)
    risk = request["prevalence"] or math.nan
    if is_cohort and isinstance(t, Counts) and t.total.any():
        risk = t.m1.sum() / t.total.sum()
    findings = with_evalue(findings, request, odds=odds, share_of_cases=risk, is_risk=True)
    return with_effectiveness(findings, level) if request["effectiveness"] else findings
