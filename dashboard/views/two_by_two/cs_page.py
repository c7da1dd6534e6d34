"""The page “Cohort risk ratio”."""

from functools import partial

from dashboard.views.two_by_two.two_by_two_form import next_steps, two_by_two_form
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.calculator import Design
from dashboard.widgets.forms.vocabulary import CASES, EXPOSED, NONCASES, UNEXPOSED
from epicore.messages import msg
from epicore.presentation.comparisons import Frequency

DESIGN = Design(
    "csi",
    "cs",
    rows=(CASES, NONCASES),
    columns=(EXPOSED, UNEXPOSED),
    example=(7, 12, 9, 2),
    credit=msg(
        "Diarrhea in breast-fed infants with cholera, by antibody level. Glass et al. (1983)."
    ),
)

analysis_page(
    "cs",
    msg("Compare risks, in a cohort or a trial where all were followed for the same time."),
    lambda: two_by_two_form("cs", DESIGN, "ugdp"),
    partial(next_steps, Frequency.RISK),
)
