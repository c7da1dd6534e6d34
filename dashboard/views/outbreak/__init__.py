"""The pages for an outbreak investigation."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "outbreak",
        msg("Outbreak table"),
        Section.FURTHER,
        1,
        Study.OUTBREAK,
        msg("I have a line list: the curve, the cases and the source"),
        msg(
            "attack rate, food, line list, epidemic curve, epicurve, incubation, Table 2, "
            "dose–response, several levels, many exposures, cstable, cctable, irtable, case "
            "definition, symptoms, case fatality, age–sex pyramid, outbreak report"
        ),
    ),
)
