"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

MODEL = Outputs(
    {
        "N": "The number of observations",
        "chi2 df_m p": "The test of the model",
        "ll ll_0": "The log-likelihood, and that with no terms",
        "converged": "1 if the fit converged",
    },
    {
        "estimates": "Each ratio or coefficient with its interval",
        "tests": "A test of each term",
        "crude": "The ratio for each term by itself",
        "larger_units": "Ratios near 1, for a larger unit",
    },
    "McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980), Statistical "
    "Methods in Cancer Research, volume 1.",
)
