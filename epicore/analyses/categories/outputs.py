"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

_SOURCES = (
    "StataCorp, Stata Base Reference Manual, epitab; Clayton and Hills (1993), Statistical Models "
    "in Epidemiology."
)
_HOMOGENEITY = {"chi2_hom df_hom p_hom": "The test of homogeneity"}

TABODDS = Outputs(
    {"chi2_tr p_trend": "The score test for trend", **_HOMOGENEITY},
    {
        "estimates": "The odds or the odds ratio in each category",
        "tests": "The tests of homogeneity and trend",
    },
    _SOURCES,
)
MHODDS = Outputs(
    {
        "or lb_or ub_or": "The odds ratio and its interval",
        "chi2 p": "The Mantel–Haenszel test",
        **_HOMOGENEITY,
    },
    {
        "estimates": "The odds ratio",
        "strata_table": "With by, the odds ratio in each group",
        "tests": "The tests",
    },
    _SOURCES,
)
