"""cc and cci: odds in a case–control study."""

from epicore.analyses import extended, options
from epicore.analyses.analysis import Analysis, Calculator
from epicore.analyses.count_tables import case_control_counts
from epicore.analyses.measures import EXACT_ODDS, ODDS_RATIO, odds_interval
from epicore.analyses.stratified import stratified
from epicore.analyses.two_by_two import Study, tabulate_counts, typed_counts
from epicore.analyses.unstratified import association_tests, unstratified
from epicore.findings import Findings
from epicore.methods.tables import Counts
from epicore.syntax.declaration import QUALIFIERS, Option, Request
from epicore.syntax.kinds import FLAG

_HOMOGENEITY = (
    Option("bd", FLAG, "Breslow–Day test", "A test of homogeneity.", needs=("by",)),
    Option("tarone", FLAG, "Tarone's test", "Breslow–Day, corrected.", short="t", needs=("by",)),
)
_COMMON = (
    options.CORNFIELD,
    options.WOOLF,
    options.EXACT,
    *extended.OPTIONS,
    *extended.CASE_CONTROL_OPTIONS,
    options.LEVEL,
    options.LABELS,
)


def analyse(study: Study[Counts], request: Request) -> Findings:
    measure = (ODDS_RATIO, odds_interval(request, EXACT_ODDS))
    if study.strata is None:
        counts = case_control_counts(study.counts, study.groups)
        tests = association_tests(study.counts, exact=request["exact"])
        title = "Case–control study"
        findings = unstratified(title, study, request["level"], counts, [measure], tests)
    else:
        findings = stratified("Stratified case–control study", study, request, *measure)
    return extended.extend(findings, study, request, ODDS_RATIO)


CC = Analysis(
    "cc",
    (options.CASE, options.EXPOSURE),
    (
        *QUALIFIERS,
        *options.STRATIFICATION,
        *_HOMOGENEITY,
        options.BINOMIAL,
        *extended.STRATIFIED_OPTIONS,
        *_COMMON,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
    ),
    lambda request, records: analyse(tabulate_counts(request, records, "Controls"), request),
)
CCI = Calculator(
    "cci",
    options.cells("Exposed cases", "Unexposed cases", "Exposed controls", "Unexposed controls"),
    _COMMON,
    lambda request: analyse(typed_counts(request, "Controls"), request),
)
