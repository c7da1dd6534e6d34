"""The pages for odds across the levels of an exposure."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "mhodds",
        msg("Mantel–Haenszel odds"),
        Section.TABLES,
        5,
        Study.CASE_CONTROL,
        msg("Cases have several matched controls"),
        msg("MH, stratified, confounding, adjusted odds ratio, matched sets"),
    ),
    Page(
        "tabodds",
        msg("Odds by category"),
        Section.TABLES,
        4,
        Study.CASE_CONTROL,
        msg("The exposure has several levels: dose–response"),
        msg("trend, dose-response, Cochran-Armitage"),
    ),
)
