"""The pages for regression."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "regression",
        msg("Regression"),
        Section.CHECKING,
        1,
        Study.CHECKED,
        msg("Adjust with regression"),
        msg(
            "logistic, logit, Poisson, log-binomial, glm, conditional logistic, adjusted odds "
            "ratio, adjusted risk ratio, prevalence ratio, multivariable, confounding, robust, "
            "cluster, risk difference, binreg, linear regression, regress, margins, "
            "standardized risks, lincom, effect modification, joint test"
        ),
    ),
)
