"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

EVALUE = Outputs(
    {
        "eval_est": "The E-value of the estimate",
        "eval_ci": "That of the confidence limit nearer to 1",
    },
    {"evalues": "Both E-values"},
    "VanderWeele and Ding (2017), Annals of Internal Medicine 167:268.",
)
MISCLASSI = Outputs(
    {
        "or lb_or ub_or": "The true or corrected odds ratio",
        "apparent lb_apparent ub_apparent": "The odds ratio as it is observed",
    },
    {
        "proportions": "The shares exposed, true and apparent",
        "observed corrected": "The table before and after correction",
        "estimates": "Both odds ratios",
    },
    "Gart (1979), Statistical analyses of the relative risk.",
)
