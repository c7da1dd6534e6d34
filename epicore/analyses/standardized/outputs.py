"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

DSTDIZE = Outputs(
    {
        "k": "The number of groups",
        "crude adj se": "The first group's crude and standardized rates",
        "lb_adj ub_adj": "The normal interval, as in Stata",
        "lb_gamma ub_gamma": "The gamma interval",
        "srr lb_srr ub_srr": "With two groups, the ratio of their rates",
    },
    {
        "rates": "The crude and standardized rate of each group",
        "ratios": "Each group's rate over that of the standard group, or of the first",
        "strata_table": "The rate and the weight of each stratum",
    },
    "Fay and Feuer (1997), Statistics in Medicine 16:791; StataCorp, Stata Base Reference Manual, "
    "dstdize.",
)
SMR = Outputs(
    {
        "cases_obs cases_exp": "The observed and expected cases",
        "smr lb_smr ub_smr": "Their ratio and its exact interval",
        "p_exact": "The exact p-value",
    },
    {"smr": "The same for each group"},
    "Breslow and Day (1987), Statistical Methods in Cancer Research, volume 2, chapter 2.",
)
