"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

KAP = Outputs(
    {
        "N": "The number rated",
        "*kappa": "Kappa, with its interval",
        "prop_o prop_e": "The agreement observed and expected",
        "z se p": "The one-sided test of no agreement, with its standard error",
    },
    {"estimates": "Kappa and the agreement", "counts": "The ratings, crossed"},
    "Fleiss, Cohen and Everitt (1969), Psychol Bull 72:323.",
)
ROCTAB = Outputs(
    {
        "N": "The number tested",
        "area se lb ub": "The area under the curve, with its standard error and interval",
    },
    {
        "estimates": "The area",
        "cutoffs": "The sensitivity and specificity at each cut-off, as fractions",
    },
    "DeLong, DeLong and Clarke-Pearson (1988), Biometrics 44:837.",
)
