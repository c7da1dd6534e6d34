"""The pages for sample size and power."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "coverage",
        msg("Interval coverage"),
        Section.PLANNING,
        3,
        Study.PLANNED,
        msg("Which confidence interval will hold at my size?"),
        msg("Gart, confidence interval, coveragei"),
    ),
    Page(
        "plan",
        msg("Sample size and power"),
        Section.PLANNING,
        1,
        Study.PLANNED,
        msg("How many people do I need, or what can I detect?"),
        msg(
            "sample size, power, precision, survey, cluster, design effect, Kelsey, Fleiss, "
            "StatCalc, trial, cohort, twoproportions, twomeans, tworates, cmh, trend, "
            "pairedproportions"
        ),
    ),
    Page(
        "power-mcc",
        msg("Matched case–control"),
        Section.PLANNING,
        2,
        Study.PLANNED,
        msg("How many matched cases and controls do I need?"),
        msg("sample size, power mcc, Dupont"),
    ),
)
