"""The pages for typing commands."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "command",
        msg("Command"),
        Section.TOP,
        3,
        Study.FROM_FILE,
        msg("Type commands as in Stata"),
        msg("Stata, do-file, syntax, script"),
    ),
)
