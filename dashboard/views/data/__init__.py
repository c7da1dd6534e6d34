"""The pages for opening, checking and preparing data."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "data",
        msg("Data"),
        Section.TOP,
        2,
        Study.FROM_FILE,
        msg("Open and prepare Excel, CSV, Stata or SPSS data"),
        msg(
            "upload import variables labels rename dates case definition missing duplicates recode"
        ),
    ),
)
