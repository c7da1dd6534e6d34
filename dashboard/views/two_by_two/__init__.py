"""The pages for rates, risks and odds in two groups."""

from dashboard.page import Page, Section, Study
from epicore.messages import msg

PAGES = (
    Page(
        "cc",
        msg("Case–control odds ratio"),
        Section.TABLES,
        3,
        Study.CASE_CONTROL,
        msg("The controls are not matched"),
        msg(
            "OR, 2x2, two by two, Fisher, Breslow-Day, Woolf, Cornfield, cc, cci, vaccine "
            "effectiveness, test-negative"
        ),
    ),
    Page(
        "cs",
        msg("Cohort risk ratio"),
        Section.TABLES,
        2,
        Study.COHORT,
        msg("I counted cases among people: risks"),
        msg(
            "relative risk, RR, risk difference, attack rate, attributable fraction, 2x2, two by "
            "two, cs, csi, vaccine effectiveness, efficacy"
        ),
    ),
    Page(
        "interaction",
        msg("Interaction"),
        Section.CHECKING,
        2,
        Study.CHECKED,
        msg("Do two exposures interact?"),
        msg(
            "interaction, effect modification, joint effects, RERI, synergy index, attributable "
            "proportion, additive, multiplicative"
        ),
    ),
    Page(
        "ir",
        msg("Incidence-rate ratio"),
        Section.TABLES,
        1,
        Study.COHORT,
        msg("I counted cases over person-time: rates"),
        msg(
            "rate ratio, IRR, person-years, incidence density, rate difference, ir, iri, vaccine "
            "effectiveness"
        ),
    ),
    Page(
        "screening",
        msg("Vaccine effectiveness by screening"),
        Section.FURTHER,
        7,
        Study.OUTBREAK,
        msg("I know the vaccine coverage, and who among the cases was vaccinated"),
        msg("vaccine effectiveness, screening method, VE, efficacy"),
    ),
    Page(
        "rratio",
        msg("Ratio of rate ratios"),
        Section.FURTHER,
        6,
        Study.POPULATIONS,
        msg("Compare rate ratios between two groups"),
        msg("Gart, effect modification"),
    ),
)
