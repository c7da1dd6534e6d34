"""The pages for survival analysis."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "survival",
        msg("Survival"),
        Section.FURTHER,
        3,
        Study.COHORT,
        msg("Survival curves and Cox regression"),
        msg(
            "survival, Kaplan–Meier, log-rank, Cox, hazard ratio, proportional hazards, median, "
            "cumulative risk, time to event, censoring, sts, stcox, stci"
        ),
    ),
)
