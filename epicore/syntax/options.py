"""The arguments and options that several commands share."""

from epicore.messages import Text, msg
from epicore.syntax.declaration import Option, argument
from epicore.syntax.kinds import COUNT, FLAG, VALUES, VARIABLE, VARIABLES, Number, Numlist, Values

CASE = argument("case", VARIABLE, msg("Outcome"), msg("The column that says who is a case."))
EXPOSURE = argument(
    "exposure", VARIABLE, msg("Exposure"), msg("The column that says who was exposed.")
)

MEASUREMENT = argument(
    "outcome", VARIABLE, msg("Measurement"), msg("The column of numbers to compare.")
)
LEVEL = Option(
    "level",
    Number(10, 99.99),
    msg("Confidence level"),
    msg("The level of the confidence intervals, in per cent."),
    default=95.0,
    short="l",
)

OUTCOME_CODING = (
    Option("cases", VALUES, msg("Case means"), msg("The values of the outcome that mean a case.")),
    Option(
        "noncases",
        VALUES,
        msg("Noncase means"),
        msg("The values that mean no case. With both sides given, other values are left out."),
    ),
)
EXPOSURE_CODING = (
    Option(
        "exposed",
        VALUES,
        msg("Exposed means"),
        msg("The values of the exposure that mean exposed."),
    ),
    Option(
        "unexposed",
        VALUES,
        msg("Unexposed means"),
        msg("The values that mean unexposed. With both sides given, other values are left out."),
    ),
)
LABELS = Option(
    "labels",
    Values(count=4),
    msg("Names in the table"),
    msg('Your own words for cases, noncases, exposed and unexposed, in that order; "" keeps one.'),
)
BINOMIAL = Option(
    "binomial",
    VARIABLE,
    msg("Number of subjects"),
    msg("For rows that each hold a group: its size. The outcome is then its number of cases."),
    short="b",
    conflicts=("cases", "noncases"),
)
LEVELS = (
    Option(
        "levels",
        VALUES,
        msg("Order of the categories"),
        msg("Every category, from lowest to highest."),
    ),
    Option(
        "scores", Numlist(), msg("Trend scores"), msg("A number for each category, in their order.")
    ),
)

BY = (
    Option(
        "by", VARIABLES, msg("Stratify by"), msg("The columns whose combinations make the strata.")
    ),
    Option(
        "missing",
        FLAG,
        msg("Missing values form a stratum"),
        msg("Otherwise rows that lack a stratifying value are left out."),
        short="m",
        needs=("by",),
        place="by",
    ),
)
STANDARDS = ("estandard", "istandard", "standard")
STRATIFICATION = (
    *BY,
    Option(
        "estandard",
        FLAG,
        msg("Standardize to the unexposed"),
        msg("Weight the strata as the unexposed are spread over them."),
        short="es",
        conflicts=("istandard", "standard"),
        needs=("by",),
    ),
    Option(
        "istandard",
        FLAG,
        msg("Standardize to the exposed (SMR)"),
        msg("Weight the strata as the exposed are spread over them."),
        short="is",
        conflicts=("standard",),
        needs=("by",),
    ),
    Option(
        "standard",
        VARIABLE,
        msg("Standard weights"),
        msg("A column that holds one weight for each stratum, on any scale."),
        short="s",
        needs=("by",),
    ),
    Option(
        "pool",
        FLAG,
        msg("Add the directly pooled estimate"),
        msg("The inverse-variance average of the strata."),
        short="p",
        needs=("by",),
    ),
    Option("nocrude", FLAG, msg("Hide the crude estimate"), short="noc", needs=("by",)),
    Option("nohom", FLAG, msg("Hide the test of homogeneity"), short="noh", needs=("by",)),
)

EXACT = Option(
    "exact",
    FLAG,
    msg("Exact tests"),
    msg("Fisher's exact test; with strata, exact inference on the common ratio."),
    short="e",
)
WOOLF = Option(
    "woolf",
    FLAG,
    msg("Woolf confidence interval"),
    msg("The confidence interval of the odds ratio on the log scale."),
    short="w",
)
CORNFIELD = Option(
    "cornfield",
    FLAG,
    msg("Cornfield confidence interval"),
    msg("Cornfield's approximate confidence interval for the odds ratio."),
    short="co",
    conflicts=("woolf",),
)


def cells(*labels: Text) -> tuple[Option, ...]:
    """The counts a, b, c, d of an immediate command."""
    return tuple(argument(name, COUNT, label) for name, label in zip("abcd", labels, strict=False))
