"""The pages for comparing means and medians."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "means",
        msg("Compare means"),
        Section.DESCRIBING,
        5,
        Study.DESCRIPTION,
        msg("Compare means or medians"),
        msg(
            "t test, Student, Welch, paired, ANOVA, analysis of variance, Mann-Whitney, Wilcoxon, "
            "Kruskal-Wallis, median, ttest, oneway, ranksum, kwallis"
        ),
    ),
)
