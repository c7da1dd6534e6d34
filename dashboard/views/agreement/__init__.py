"""The pages for agreement between raters, and for the cut-offs of a test."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "agreement",
        msg("Agreement (kappa)"),
        Section.DESCRIBING,
        4,
        Study.CHECKED,
        msg("Do two raters agree?"),
        msg("kappa, Cohen, weighted kappa, agreement, reliability, raters, observers, kap"),
    ),
    Page(
        "roc",
        msg("Cut-offs and ROC curve"),
        Section.DESCRIBING,
        4,
        Study.CHECKED,
        msg("Where should a test's cut-off be?"),
        msg("ROC, AUC, area under the curve, DeLong, cut-off, threshold, Youden, roctab"),
    ),
)
