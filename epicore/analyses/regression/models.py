"""logistic, logit, poisson, glm, clogit, binreg and regress."""

from dataclasses import replace

from epicore.analyses.command import Analysis
from epicore.analyses.common.evalue_findings import COMMON, EVALUE, RARE
from epicore.analyses.regression import generalized, outputs
from epicore.analyses.regression.matched_sets import conditional
from epicore.analyses.regression.model_findings import present
from epicore.analyses.regression.model_options import FAMILY, LINK, OFFSET, VARIANCE
from epicore.messages import msg
from epicore.syntax import options
from epicore.syntax.declaration import PWEIGHT, QUALIFIERS, Option, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES
from epicore.syntax.terms import Terms

TERMS = argument(
    "terms", Terms(), msg("Terms"), msg("Numbers, i.categories, and interactions with # or ##.")
)
_TERMS = replace(TERMS, required=False)
_COMMON = (
    *QUALIFIERS,
    options.LEVEL,
    *options.OUTCOME_CODING,
    *(
        replace(o, help=msg("{help} The exposure is the first term.", help=o.help))
        for o in options.EXPOSURE_CODING
    ),
    Option("nolog", FLAG, msg("Printing"), msg("Accepted as in Stata, with no effect.")),
    Option(
        "baselevels",
        FLAG,
        msg("Show reference categories"),
        msg("Accepted as in Stata. They are always shown."),
        short="base",
    ),
)
_ALWAYS = msg("Accepted as in Stata. Ratios are always shown.")
_OR = Option("or", FLAG, msg("Odds ratios"), _ALWAYS)
_COEF = Option(
    "coef", FLAG, msg("Coefficients"), msg("In place of odds ratios."), conflicts=("or", "evalue")
)
_CASES = argument(
    "case", VARIABLE, msg("Cases"), msg("Each row's number of cases, or whether it is one.")
)
_TIME = Option(
    "exposure",
    VARIABLE,
    msg("Person-time"),
    msg("Each row's time at risk."),
    short="e",
    conflicts=("offset", "binomial"),
)

LOGISTIC = Analysis(
    "logistic",
    (options.CASE, _TERMS),
    (options.BINOMIAL, _OR, _COEF, *_COMMON, OFFSET, PWEIGHT, *VARIANCE, EVALUE, COMMON, RARE),
    lambda request, records: present(
        generalized.binomial(request, records), request, as_ratios=not request["coef"]
    ),
    doc="""Fit a logistic regression. Terms are written as in Stata: "age", "i.age", "sex##c.age".

    >>> trial = epicore.sample("ugdp")
    >>> fit = epicore.logistic(trial, "died", ["tolbutamide", "i.age"], fweight="count")
    >>> round(fit.r["chi2"], 2)
    22.47
    """,
    example="sysuse ugdp\nlogistic died tolbutamide##i.age [fw=count]",
    rows_are_people=True,
    outputs=outputs.MODEL,
)
LOGIT = Analysis(
    "logit",
    (options.CASE, _TERMS),
    (
        options.BINOMIAL,
        replace(_OR, help=msg("In place of coefficients.")),
        *_COMMON,
        OFFSET,
        PWEIGHT,
        *VARIANCE,
        replace(EVALUE, needs=("or",)),
        COMMON,
        RARE,
    ),
    lambda request, records: present(
        generalized.binomial(request, records), request, as_ratios=bool(request["or"])
    ),
    doc="Fit the model of `logistic`, and show its coefficients.",
    example="sysuse ugdp\nlogit died tolbutamide i.age [fw=count]",
    rows_are_people=True,
    outputs=outputs.MODEL,
)
POISSON = Analysis(
    "poisson",
    (_CASES, _TERMS),
    (
        _TIME,
        Option("irr", FLAG, msg("Rate ratios"), _ALWAYS, short="ir"),
        *_COMMON,
        options.BINOMIAL,
        OFFSET,
        PWEIGHT,
        *VARIANCE,
        EVALUE,
    ),
    lambda request, records: present(generalized.poisson(request, records), request),
    doc="""Fit a Poisson regression of rates. Terms are as in `logistic`.

    With a yes/no outcome, no person-time and `vce="robust"`, it gives risk ratios.
    """,
    example="sysuse doll_hill\npoisson deaths smoker i.age, exposure(person_years)",
    person_time="exposure",
    outputs=outputs.MODEL,
)
GLM = Analysis(
    "glm",
    (options.CASE, _TERMS),
    (
        FAMILY,
        LINK,
        Option("eform", FLAG, msg("Ratios"), msg("In place of coefficients."), short="ef"),
        _TIME,
        options.BINOMIAL,
        # As in Stata, l() is the link.
        *(replace(o, short="le") if o is options.LEVEL else o for o in _COMMON),
        OFFSET,
        PWEIGHT,
        *VARIANCE,
        replace(EVALUE, needs=("eform",)),
        COMMON,
        RARE,
    ),
    lambda request, records: present(
        generalized.glm(request, records), request, as_ratios=bool(request["eform"])
    ),
    doc="""Fit a binomial or Poisson model. The binomial with a log link gives risk ratios.

    >>> trial = epicore.sample("ugdp")
    >>> risks = dict(family="binomial", link="log", eform=True, fweight="count")
    >>> fit = epicore.glm(trial, "died", "tolbutamide i.age", **risks)
    >>> round(float(fit.tables["estimates"].estimate[0]), 2)
    1.31
    """,
    example="sysuse ugdp\nglm died tolbutamide i.age [fw=count], family(binomial) link(log) eform",
    rows_are_people=True,
    person_time="exposure",
    outputs=outputs.MODEL,
)
CLOGIT = Analysis(
    "clogit",
    (options.CASE, TERMS),
    (
        Option(
            "group",
            VARIABLES,
            msg("Matched set"),
            msg("The column that names each row's set."),
            short="gr",
            required=True,
        ),
        options.BINOMIAL,
        Option(
            "within",
            FLAG,
            msg("Frequencies count subjects, not whole sets"),
            msg("Otherwise a frequency that is the same throughout each set repeats the set."),
            needs=("fweight",),
        ),
        _OR,
        *_COMMON,
        EVALUE,
        COMMON,
    ),
    lambda request, records: present(conditional(request, records), request),
    doc="Fit a conditional logistic regression. Terms are as in `logistic`.",
    example="sysuse endometrial\nclogit case estrogen gallbladder, group(set)",
    outputs=outputs.MODEL,
)

BINREG = Analysis(
    "binreg",
    (options.CASE, _TERMS),
    (
        Option("rd", FLAG, msg("Risk differences"), conflicts=("rr", "or", "evalue")),
        Option("rr", FLAG, msg("Risk ratios"), conflicts=("or",)),
        replace(_OR, help=msg("In place of coefficients.")),
        options.BINOMIAL,
        *_COMMON,
        PWEIGHT,
        *VARIANCE,
        replace(EVALUE, needs=("rr",)),
    ),
    lambda request, records: present(
        generalized.binomial(request, records),
        request,
        as_ratios=bool(request["rr"] or request["or"]),
    ),
    doc="Fit a binomial model of risk differences, risk ratios or odds ratios.",
    example="sysuse ugdp\nbinreg died tolbutamide i.age [fw=count], rd",
    rows_are_people=True,
    outputs=outputs.MODEL,
)
REGRESS = Analysis(
    "regress",
    (options.MEASUREMENT, _TERMS),
    (*(each for each in _COMMON if each not in options.OUTCOME_CODING), PWEIGHT, *VARIANCE),
    lambda request, records: present(generalized.linear(request, records), request),
    doc="Fit a linear regression, for adjusted differences in means. Terms are as in `logistic`.",
    example="sysuse birthweight\nregress grams smoked i.race age",
    aliases=("reg", "regr", "regre", "regres"),
    rows_are_people=True,
    outputs=outputs.MODEL,
)
