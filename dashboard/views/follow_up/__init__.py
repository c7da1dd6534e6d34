"""The pages for follow-up over time."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "follow-up",
        msg("Follow-up over time"),
        Section.FURTHER,
        2,
        Study.COHORT,
        msg("I have each person's dates of entry and exit"),
        msg(
            "follow-up, person-years, person-time, incidence rate, Lexis, age bands, "
            "stset, stsplit, strate, stmh, stir, rate ratio, cohort, dates"
        ),
    ),
)
