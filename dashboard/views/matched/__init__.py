"""The pages for matched pairs."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "mcc",
        msg("Matched case–control"),
        Section.TABLES,
        6,
        Study.CASE_CONTROL,
        msg("Each case has one matched control"),
        msg("McNemar, pairs, discordant, paired, mcci"),
    ),
)
