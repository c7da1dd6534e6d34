"""The pages for standardized rates and ratios."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "smr",
        msg("Standardized ratio (SMR)"),
        Section.FURTHER,
        4,
        Study.POPULATIONS,
        msg("Compare my cases with those expected: SMR"),
        msg(
            "SMR, SIR, standardized mortality ratio, standardised incidence ratio, indirect, "
            "standardization, observed, expected, reference rates, istdize"
        ),
    ),
    Page(
        "standardize",
        msg("Standardized rates"),
        Section.FURTHER,
        3,
        Study.POPULATIONS,
        msg("Compare rates across populations with different age structures"),
        msg(
            "direct standardization, standardisation, standardised, age-adjusted rate, "
            "age-standardized, ASR, dstdize, WHO, European, Segi, US standard population"
        ),
    ),
)
