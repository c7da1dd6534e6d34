"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

EXPOSURES = Outputs(
    {
        "exposures": "The number of rows in the table",
        "chi2_tr p_trend": "The test for trend of the last exposure with several levels",
    },
    {
        "exposures": "The counts, the ratio and the p-value for each exposure",
        "trend": "The tests for trend",
    },
    "StataCorp, Stata Base Reference Manual, epitab.",
)
EPICURVE = Outputs(
    {
        "N": "The cases on the curve",
        "peak": "The most in one period",
        "inc_median inc_min inc_max": "With exposure, the incubation period in days",
    },
    {"periods": "The cases in each period", "incubation": "With exposure, the incubation periods"},
    "US Centers for Disease Control and Prevention (2012), Principles of Epidemiology in Public "
    "Health Practice, lesson 6.",
)
_SOURCE = EPICURVE.reference
ATTACKRATES = Outputs(
    {
        "N cases": "The people and the cases",
        "ar lb_ar ub_ar": "The attack rate, as a fraction, and its interval",
    },
    {"estimates": "The same for each group"},
    _SOURCE,
)
CFR = Outputs(
    {
        "N cases": "The cases with a known outcome, and the deaths",
        "cfr lb_cfr ub_cfr": "The case fatality, as a fraction, and its interval",
    },
    {"estimates": "The same for each group"},
    _SOURCE,
)
SYMPTOMS = Outputs(
    {"N": "The cases"},
    {"symptoms": "The cases with each symptom, out of those for whom it is known"},
    _SOURCE,
)
PYRAMID = Outputs({"N": "The people shown"}, {"counts": "The people in each band, by sex"}, _SOURCE)
