"""The pages for surveys with weights, clusters and strata."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "survey",
        msg("Survey"),
        Section.DESCRIBING,
        6,
        Study.POPULATIONS,
        msg("Analyse a cluster survey, or one with weights"),
        msg(
            "survey, cluster sample, complex sample, sampling weights, coverage, prevalence, "
            "design effect, Rao-Scott, mortality rate, DHS, MICS, EPI, SMART, svy, svyset"
        ),
    ),
)
