"""logistic, poisson and clogit."""

from dataclasses import replace

from epicore.analyses.command import Analysis
from epicore.analyses.regression import samples
from epicore.analyses.regression.presenting import present
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES
from epicore.syntax.terms import Terms

_TERMS = argument(
    "terms", Terms(), "Terms", "Numbers, i.categories, and interactions with # or ##."
)
_COMMON = (
    *QUALIFIERS,
    options.LEVEL,
    *options.OUTCOME_CODING,
    *(
        replace(o, help=f"{o.help} The exposure is the first term.")
        for o in options.EXPOSURE_CODING
    ),
    Option("nolog", FLAG, "Printing", "Accepted as in Stata, with no effect."),
)
_ALWAYS = "Accepted as in Stata. Ratios are always shown."
_OR = Option("or", FLAG, "Odds ratios", _ALWAYS)

LOGISTIC = Analysis(
    "logistic",
    (options.CASE, _TERMS),
    (options.BINOMIAL, _OR, *_COMMON),
    lambda request, records: present(samples.logistic(request, records), request["level"]),
    doc="""Fit a logistic regression. Terms are written as in Stata: "age", "i.age", "sex##c.age".

    >>> trial = epicore.sample("ugdp")
    >>> fit = epicore.logistic(trial, "died", ["tolbutamide", "i.age"], fweight="count")
    >>> round(fit.r["chi2"], 2)
    22.47
    """,
    example="sysuse ugdp\nlogistic died tolbutamide##i.age [fw=count]",
)
POISSON = Analysis(
    "poisson",
    (
        argument("case", VARIABLE, "Cases", "Each row's number of cases, or whether it is one."),
        _TERMS,
    ),
    (
        Option("exposure", VARIABLE, "Person-time", "Each row's time at risk.", short="e"),
        Option("irr", FLAG, "Rate ratios", _ALWAYS, short="ir"),
        *_COMMON,
    ),
    lambda request, records: present(samples.poisson(request, records), request["level"]),
    doc="Fit a Poisson regression of rates. Terms are as in `logistic`.",
    example="sysuse doll_hill\npoisson deaths smoker i.age, exposure(person_years)",
)
CLOGIT = Analysis(
    "clogit",
    (options.CASE, _TERMS),
    (
        Option(
            "group",
            VARIABLES,
            "Matched set",
            "The column that names each row's set.",
            short="gr",
            required=True,
        ),
        options.BINOMIAL,
        Option(
            "within",
            FLAG,
            "Frequencies count subjects, not whole sets",
            "Otherwise a frequency that is the same throughout each set repeats the set.",
            needs=("fweight",),
        ),
        _OR,
        *_COMMON,
    ),
    lambda request, records: present(samples.conditional(request, records), request["level"]),
    doc="Fit a conditional logistic regression. Terms are as in `logistic`.",
    example="sysuse endometrial\nclogit case estrogen gallbladder, group(set)",
)
