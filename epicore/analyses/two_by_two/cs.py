"""cs and csi: risks in a cohort."""

from dataclasses import replace

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.evalue_findings import COMMON, RARE
from epicore.analyses.common.measures import (
    CORNFIELD,
    ODDS_RATIO,
    RISK_DIFFERENCE,
    RISK_RATIO,
    odds_interval,
)
from epicore.analyses.two_by_two import optional_methods, outputs
from epicore.analyses.two_by_two.count_tables import cohort_counts
from epicore.analyses.two_by_two.counting import Study, tabulate_counts, typed_counts
from epicore.analyses.two_by_two.one_table import association_tests, unstratified
from epicore.analyses.two_by_two.stratified import stratified
from epicore.errors import InputError
from epicore.messages import msg, note, option
from epicore.methods.tables import Counts
from epicore.presentation.findings import Findings
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request
from epicore.syntax.kinds import FLAG

_OR = Option(
    "or",
    FLAG,
    msg("Odds ratio"),
    msg("Add the odds ratio; with strata, combine it in place of the risk ratio."),
    conflicts=("rd",),
)
_RD = Option(
    "rd",
    FLAG,
    msg("Standardize the risk difference"),
    msg("In place of the risk ratio."),
    needs=options.STANDARDS,
)
_COMMON = (
    _OR,
    options.WOOLF,
    options.EXACT,
    *optional_methods.OPTIONS,
    COMMON,
    options.LEVEL,
    options.LABELS,
)


def analyse(study: Study[Counts], request: Request) -> Findings:
    measures = [(measure, measure.wald_interval) for measure in (RISK_DIFFERENCE, RISK_RATIO)]
    if request["or"]:
        measures.append((ODDS_RATIO, odds_interval(request, CORNFIELD)))
    chosen = measures[0 if request["rd"] else -1]
    if study.strata is None:
        counts = cohort_counts(study.counts, study.groups)
        tests = association_tests(study.counts, exact=request["exact"])
        findings = unstratified(
            msg("Cohort study"), study, request["level"], counts, measures, tests
        )
    elif request["exact"] and not request["or"]:
        raise InputError(
            msg(
                "With strata, exact inference exists for the odds ratio but not for the risk "
                "ratio. Add {odds}, or leave out {exact}.",
                odds=option("or", "the option or"),
                exact=option("exact", "exact"),
            )
        )
    else:
        findings = stratified(msg("Stratified cohort study"), study, request, *chosen)
    if request["woolf"] and not request["or"]:
        said = msg(
            "{woolf} sets the confidence interval of the odds ratio, so it has no effect without "
            "{odds}.",
            woolf=option("woolf", "woolf"),
            odds=option("or", "the option or"),
        )
        findings = replace(findings, notes=(*findings.notes, note("option-without-effect", said)))
    return optional_methods.extend(findings, study, request, chosen[0])


CS = Analysis(
    "cs",
    (options.CASE, options.EXPOSURE),
    (
        *QUALIFIERS,
        *options.STRATIFICATION,
        _RD,
        options.BINOMIAL,
        *optional_methods.STRATIFIED_OPTIONS,
        *_COMMON,
        RARE,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
    ),
    lambda request, records: analyse(tabulate_counts(request, records), request),
    doc="""Compare risks in a cohort.

    >>> trial = epicore.sample("ugdp")
    >>> round(epicore.cs(trial, "died", "tolbutamide", fweight="count", by="age").r["rr"], 4)
    1.3256
    """,
    example="sysuse ugdp\ncs died tolbutamide [fw=count], by(age)",
    rows_are_people=True,
    outputs=outputs.CS,
)
CSI = Calculator(
    "csi",
    options.cells(
        msg("Exposed cases"),
        msg("Unexposed cases"),
        msg("Exposed noncases"),
        msg("Unexposed noncases"),
    ),
    _COMMON,
    lambda request: analyse(typed_counts(request), request),
    doc="""Compare two risks: exposed and unexposed cases `a`, `b`, then noncases `c`, `d`.

    >>> round(epicore.csi(7, 12, 9, 2).r["rr"], 4)
    0.5104
    """,
    example="csi 7 12 9 2, or exact",
    outputs=outputs.CSI,
)
