"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

MCC = Outputs(
    {
        "or lb_or ub_or": "The matched odds ratio and its exact interval",
        "D_f lb_D_f ub_D_f": "The difference in the proportions exposed",
        "R_f lb_R_f ub_R_f": "Their ratio",
        "RD_f lb_RD_f ub_RD_f": "Their relative difference",
        "chi2 p p_exact": "McNemar's test, and its exact p-value",
    },
    {
        "counts": "The pairs",
        "estimates": "Each estimate with its interval",
        "tests": "McNemar's test",
    },
    "StataCorp, Stata Base Reference Manual, epitab.",
)
