"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

MODEL = Outputs(
    {
        "N": "The number of observations",
        "chi2 df_m p": "The test of the model",
        "ll ll_0": "The log-likelihood, and that with no terms",
        "converged": "1 if the fit converged",
        "F df_r r2": "For a linear model or a survey: F in place of χ², its residual df, and R²",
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
_DELTA = "Greenland (2004), Am J Epidemiol 160:301; StataCorp, Stata Base Reference Manual."
LINCOM = Outputs(
    {"estimate se lb ub p": "The first row's estimate, standard error, interval and p"},
    {
        "estimates": "Each sum, on the model's scale",
        "coefficients ratios": "The same on the other scale",
    },
    _DELTA,
)
TEST = Outputs({"chi2 F df df_r p": "The Wald test"}, {"tests": "The same"}, _DELTA)
MARGINS = Outputs(
    {
        "N": "The number of observations",
        "*diff *ratio": "The first difference and ratio, with their intervals",
    },
    {
        "margins": "The standardized risks, as fractions",
        "differences ratios": "Each against the reference",
    },
    _DELTA,
)
