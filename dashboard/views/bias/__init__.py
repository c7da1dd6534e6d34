"""The pages for bias analysis."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "evalue",
        msg("E-value"),
        Section.CHECKING,
        3,
        Study.CHECKED,
        msg("Could unmeasured confounding explain it?"),
        msg("E-value, unmeasured confounding, residual confounding, sensitivity analysis, bias"),
    ),
    Page(
        "misclassification",
        msg("Misclassification"),
        Section.CHECKING,
        4,
        Study.CHECKED,
        msg("Allow for a misclassified exposure"),
        msg("bias, measurement error, misclassi"),
    ),
)
