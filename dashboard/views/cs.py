"""Cohort risk ratio

menu: tables 2
home: A cohort or a trial > I counted cases among people: risks
search: relative risk, RR, risk difference, attack rate, attributable fraction
search: 2x2, two by two, cs, csi
"""

from dashboard.forms.calculator import Design
from dashboard.forms.two_by_two import next_steps, two_by_two_form
from dashboard.page import analysis_page

DESIGN = Design(
    "csi",
    "cs",
    rows=("Cases", "Noncases"),
    columns=("Exposed", "Unexposed"),
    example=(7, 12, 9, 2),
    credit="Diarrhea in breast-fed infants with cholera, by antibody level. Glass et al. (1983).",
)

analysis_page(
    "cs",
    "Compare risks, in a cohort or a trial where all were followed for the same time.",
    lambda: two_by_two_form("cs", DESIGN, "ugdp"),
    next_steps,
)
