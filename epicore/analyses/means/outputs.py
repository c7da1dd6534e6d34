"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

_SOURCE = (
    "Armitage, Berry and Matthews (2002), Statistical Methods in Medical Research, 4th edition."
)
_GROUPS = {"groups": "Each group's size, mean with its interval, SD, median and quartiles"}
TTEST = Outputs(
    {
        "N_? mu_? sd_?": "Each group's size, mean and SD",
        "*diff se": "The difference, with its interval and standard error",
        "t df_t p p_l p_u": "The test, with its two one-sided p-values",
    },
    {"estimates": "The difference", "tests": "The t test", **_GROUPS},
    _SOURCE,
)
ONEWAY = Outputs(
    {"N": "The number of people", "F df_m df_r p": "The test that the headline gives"},
    {
        "tests": "The usual F test, and Welch's",
        "estimates": "Each group's difference from the first",
        **_GROUPS,
    },
    _SOURCE,
)
RANKS = Outputs(
    {
        "N": "The number of people",
        "chi2_adj df p": "The test, corrected for ties",
        "z porder": "For two groups: its z, and the chance that a value in the first is the larger",
    },
    {"tests": "The test", "medians": "Each group's median, with its interval"},
    _SOURCE,
)
CENTILE = Outputs(
    {
        "N": "The number of values",
        "c_* lb_* ub_*": "Each percentile of the last column, with its interval",
    },
    {"estimates": "The same for every column"},
    "Mood and Graybill (1963), Introduction to the Theory of Statistics, 2nd edition.",
)
