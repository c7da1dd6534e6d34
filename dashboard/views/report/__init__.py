"""The pages for the report and the project file."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "report",
        msg("Report"),
        Section.TOP,
        4,
        Study.FROM_FILE,
        msg("Open a saved project or a do-file"),
        msg("save project, Word document, export, replace the data"),
    ),
)
