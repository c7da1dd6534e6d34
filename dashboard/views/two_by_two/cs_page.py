"""The page “Cohort risk ratio”."""

from dashboard.views.two_by_two.two_by_two_form import next_steps, two_by_two_form
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.calculator import Design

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
