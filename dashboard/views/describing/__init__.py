"""The pages for describing the people in a study."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "crosstab",
        msg("Table of counts (r × c)"),
        Section.DESCRIBING,
        3,
        Study.DESCRIPTION,
        msg("Counts and percentages, with χ² or Fisher's test"),
        msg(
            "crosstab, cross-tabulation, contingency table, chi-square, chi2, Fisher, "
            "frequencies, tabulate"
        ),
    ),
    Page(
        "diagnostic",
        msg("Diagnostic accuracy"),
        Section.DESCRIBING,
        4,
        Study.DESCRIPTION,
        msg("How well a test finds a disease"),
        msg(
            "sensitivity, specificity, predictive value, PPV, NPV, likelihood ratio, screening, "
            "diagt"
        ),
    ),
    Page(
        "dtable",
        msg("Describe: Table 1"),
        Section.DESCRIBING,
        1,
        Study.DESCRIPTION,
        msg("Table 1: who was in the study"),
        msg(
            "Table 1, baseline characteristics, descriptive statistics, summary, mean, median, "
            "dtable"
        ),
    ),
    Page(
        "proportion",
        msg("One proportion or rate"),
        Section.DESCRIBING,
        2,
        Study.DESCRIPTION,
        msg("A confidence interval for one proportion or rate"),
        msg(
            "prevalence, incidence, confidence interval, binomial, Poisson, Wilson, "
            "Clopper-Pearson, ci, cii"
        ),
    ),
)
