"""The arguments and options that several commands share."""

from epicore.syntax.declaration import Option, argument
from epicore.syntax.kinds import COUNT, FLAG, VALUES, VARIABLE, VARIABLES, Number, Numlist, Values

CASE = argument("case", VARIABLE, "Outcome", "The column that says who is a case.")
EXPOSURE = argument("exposure", VARIABLE, "Exposure", "The column that says who was exposed.")

LEVEL = Option(
    "level",
    Number(10, 99.99),
    "Confidence level",
    "The level of the confidence intervals, in per cent.",
    default=95.0,
    short="l",
)

OUTCOME_CODING = (
    Option("cases", VALUES, "Case means", "The values of the outcome that mean a case."),
    Option(
        "noncases",
        VALUES,
        "Noncase means",
        "The values that mean no case. With both sides given, other values are left out.",
    ),
)
EXPOSURE_CODING = (
    Option("exposed", VALUES, "Exposed means", "The values of the exposure that mean exposed."),
    Option(
        "unexposed",
        VALUES,
        "Unexposed means",
        "The values that mean unexposed. With both sides given, other values are left out.",
    ),
)
LABELS = Option(
    "labels",
    Values(count=4),
    "Names in the table",
    'Your own words for cases, noncases, exposed and unexposed, in that order; "" keeps one.',
)
BINOMIAL = Option(
    "binomial",
    VARIABLE,
    "Number of subjects",
    "For rows that each hold a group: its size. The outcome is then its number of cases.",
    short="b",
    conflicts=("cases", "noncases"),
)
LEVELS = (
    Option("levels", VALUES, "Order of the categories", "Every category, from lowest to highest."),
    Option("scores", Numlist(), "Trend scores", "A number for each category, in their order."),
)

BY = (
    Option("by", VARIABLES, "Stratify by", "The columns whose combinations make the strata."),
    Option(
        "missing",
        FLAG,
        "Missing values form a stratum",
        "Otherwise rows that lack a stratifying value are left out.",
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
        "Standardize to the unexposed",
        "Weight the strata as the unexposed are spread over them.",
        short="es",
        conflicts=("istandard", "standard"),
        needs=("by",),
    ),
    Option(
        "istandard",
        FLAG,
        "Standardize to the exposed (SMR)",
        "Weight the strata as the exposed are spread over them.",
        short="is",
        conflicts=("standard",),
        needs=("by",),
    ),
    Option(
        "standard",
        VARIABLE,
        "Standard weights",
        "A column that holds one weight for each stratum, on any scale.",
        short="s",
        needs=("by",),
    ),
    Option(
        "pool",
        FLAG,
        "Add the directly pooled estimate",
        "The inverse-variance average of the strata.",
        short="p",
        needs=("by",),
    ),
    Option("nocrude", FLAG, "Hide the crude estimate", short="noc", needs=("by",)),
    Option("nohom", FLAG, "Hide the test of homogeneity", short="noh", needs=("by",)),
)

EXACT = Option(
    "exact",
    FLAG,
    "Exact tests",
    "Fisher's exact test; with strata, exact inference on the common ratio.",
    short="e",
)
WOOLF = Option("woolf", FLAG, "Woolf limits", "Log-scale limits for the odds ratio.", short="w")
CORNFIELD = Option(
    "cornfield",
    FLAG,
    "Cornfield limits",
    "Cornfield's approximate limits for the odds ratio.",
    short="co",
    conflicts=("woolf",),
)


def cells(*labels: str) -> tuple[Option, ...]:
    """The counts a, b, c, d of an immediate command."""
    return tuple(argument(name, COUNT, label) for name, label in zip("abcd", labels, strict=False))
