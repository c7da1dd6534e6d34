"""ir and iri: incidence rates."""

from dataclasses import replace

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.measures import EXACT_RATE, RATE_DIFFERENCE, RATE_RATIO
from epicore.analyses.two_by_two import optional_methods, outputs
from epicore.analyses.two_by_two.count_tables import rate_counts
from epicore.analyses.two_by_two.counting import Study, tabulate_rates, typed_rates
from epicore.analyses.two_by_two.one_table import Tests, unstratified
from epicore.analyses.two_by_two.stratified import stratified
from epicore.messages import msg
from epicore.methods.exact import tail_probabilities
from epicore.methods.tables import Rates
from epicore.presentation.findings import Findings
from epicore.presentation.tables import TestRow, p_only
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, POSITIVE, VARIABLE

_MIDP = Option(
    "midp", FLAG, msg("Mid-p values"), msg("The default for one table."), conflicts=("exact", "by")
)
_EXACT = replace(
    options.EXACT,
    help=(
        msg(
            "Exact p-values with no mid-p adjustment; with strata, exact inference on the common "
            "ratio."
        )
    ),
)
_IRD = Option(
    "ird",
    FLAG,
    msg("Standardize the rate difference"),
    msg("In place of the rate ratio."),
    needs=options.STANDARDS,
)
_COMMON = (_MIDP, _EXACT, *optional_methods.OPTIONS, options.LEVEL, options.LABELS)


def analyse(study: Study[Rates], request: Request) -> Findings:
    difference, ratio = (RATE_DIFFERENCE, RATE_DIFFERENCE.wald_interval), (RATE_RATIO, EXACT_RATE)
    if study.strata is None:
        counts = rate_counts(study.counts, study.groups)
        tests = _tests(study.counts, exact=request["exact"])
        title = msg("Incidence-rate comparison")
        findings = unstratified(title, study, request["level"], counts, (difference, ratio), tests)
    else:
        title = msg("Stratified incidence-rate analysis")
        findings = stratified(title, study, request, *(difference if request["ird"] else ratio))
    return optional_methods.extend(
        findings, study, request, RATE_DIFFERENCE if request["ird"] else RATE_RATIO
    )


def _tests(rates: Rates, *, exact: bool) -> Tests:
    tails = tail_probabilities(rates)
    found = {
        "midp": (tails.lower_midp, tails.upper_midp, tails.doubled_midp),
        "exact": (tails.lower, tails.upper, tails.doubled),
    }
    method, values = (msg("Exact"), found["exact"]) if exact else (msg("Mid-p"), found["midp"])
    cases = f"{rates.a.item():.0f}"
    terms = {
        "lower": msg("Equal rates, lower tail (exposed cases ≤ {cases})", cases=cases),
        "upper": msg("Equal rates, upper tail (exposed cases ≥ {cases})", cases=cases),
        "twosided": msg("Equal rates, two-sided"),
    }
    return Tests(
        tuple(
            TestRow(term, p_only(p), method) for term, p in zip(terms.values(), values, strict=True)
        ),
        {f"p_{side}_{key}": p for key in found for side, p in zip(terms, found[key], strict=True)},
        msg("Rates were compared with the exact binomial test, doubling the smaller tail.")
        if exact
        else msg("Rates were compared with the mid-p binomial test, doubling the smaller tail."),
    )


IR = Analysis(
    "ir",
    (
        argument(
            "case", VARIABLE, msg("Cases"), msg("Each row's number of cases, or whether it is one.")
        ),
        options.EXPOSURE,
        argument("time", VARIABLE, msg("Person-time"), msg("Each row's time at risk.")),
    ),
    (
        *QUALIFIERS,
        *options.STRATIFICATION,
        _IRD,
        *optional_methods.STRATIFIED_OPTIONS,
        *_COMMON,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
    ),
    lambda request, records: analyse(tabulate_rates(request, records), request),
    doc="""Compare incidence rates, from rows of cases, exposure and person-time.

    >>> doctors = epicore.sample("doll_hill")
    >>> round(epicore.ir(doctors, "deaths", "smoker", "person_years", by="age").r["irr"], 4)
    1.4247
    """,
    example=(
        "sysuse doll_hill\nir deaths smoker person_years, by(age) istandard trend(age_midpoint)"
    ),
    person_time="time",
    outputs=outputs.IR,
)
IRI = Calculator(
    "iri",
    (
        *options.cells(msg("Exposed cases"), msg("Unexposed cases")),
        argument("n1", POSITIVE, msg("Exposed person-time")),
        argument("n0", POSITIVE, msg("Unexposed person-time")),
    ),
    _COMMON,
    lambda request: analyse(typed_rates(request), request),
    doc="""Compare two incidence rates: `a` and `b` cases in `n1` and `n0` of person-time.

    >>> round(epicore.iri(41, 15, 28010, 19017).r["irr"], 4)
    1.8558
    """,
    example="iri 41 15 28010 19017",
    outputs=outputs.IRI,
)
