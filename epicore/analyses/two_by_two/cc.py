"""cc and cci: odds in a case–control study."""

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.evalue_findings import COMMON
from epicore.analyses.common.measures import EXACT_ODDS, ODDS_RATIO, odds_interval
from epicore.analyses.two_by_two import optional_methods, outputs
from epicore.analyses.two_by_two.count_tables import case_control_counts
from epicore.analyses.two_by_two.counting import Study, tabulate_counts, typed_counts
from epicore.analyses.two_by_two.one_table import association_tests, unstratified
from epicore.analyses.two_by_two.stratified import stratified
from epicore.messages import msg
from epicore.methods.tables import Counts
from epicore.presentation.findings import Findings
from epicore.presentation.group_names import GroupRole
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request
from epicore.syntax.kinds import FLAG

_HOMOGENEITY = (
    Option("bd", FLAG, msg("Breslow–Day test"), msg("A test of homogeneity."), needs=("by",)),
    Option(
        "tarone",
        FLAG,
        msg("Tarone's test"),
        msg("Breslow–Day, corrected."),
        short="t",
        needs=("by",),
    ),
)
_COMMON = (
    options.CORNFIELD,
    options.WOOLF,
    options.EXACT,
    *optional_methods.OPTIONS,
    COMMON,
    *optional_methods.CASE_CONTROL_OPTIONS,
    options.LEVEL,
    options.LABELS,
)


def analyse(study: Study[Counts], request: Request) -> Findings:
    measure = (ODDS_RATIO, odds_interval(request, EXACT_ODDS))
    if study.strata is None:
        counts = case_control_counts(study.counts, study.groups)
        tests = association_tests(study.counts, exact=request["exact"])
        title = msg("Case–control study")
        findings = unstratified(title, study, request["level"], counts, [measure], tests)
    else:
        findings = stratified(msg("Stratified case–control study"), study, request, *measure)
    return optional_methods.extend(findings, study, request, ODDS_RATIO)


CC = Analysis(
    "cc",
    (options.CASE, options.EXPOSURE),
    (
        *QUALIFIERS,
        *options.STRATIFICATION,
        *_HOMOGENEITY,
        options.BINOMIAL,
        *optional_methods.STRATIFIED_OPTIONS,
        *_COMMON,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
    ),
    lambda request, records: analyse(
        tabulate_counts(request, records, GroupRole.CONTROLS), request
    ),
    doc="""Estimate the odds ratio of a case–control study.

    >>> study = epicore.sample("downs")
    >>> round(epicore.cc(study, "case", "spermicide", fweight="count", by="age").r["or"], 4)
    3.7812
    """,
    example="sysuse downs\ncc case spermicide [fw=count], by(age) exact bd",
    rows_are_people=True,
    outputs=outputs.CC,
)
CCI = Calculator(
    "cci",
    options.cells(
        msg("Exposed cases"),
        msg("Unexposed cases"),
        msg("Exposed controls"),
        msg("Unexposed controls"),
    ),
    _COMMON,
    lambda request: analyse(typed_counts(request, GroupRole.CONTROLS), request),
    doc="""Estimate an odds ratio: exposed and unexposed cases `a`, `b`, then controls `c`, `d`.

    >>> round(epicore.cci(4, 386, 4, 1250, level=90).r["lb_or"], 4)
    0.7698
    """,
    example="cci 10 0 5 20, allmethods",
    outputs=outputs.CCI,
)
