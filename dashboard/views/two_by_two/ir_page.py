"""The page “Incidence-rate ratio”."""

from functools import partial

from dashboard.views.two_by_two.two_by_two_form import next_steps, two_by_two_form
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.calculator import Design
from dashboard.widgets.forms.vocabulary import CASES, EXPOSED, PERSON_TIME, UNEXPOSED
from epicore.messages import msg
from epicore.presentation.comparisons import Frequency

DESIGN = Design(
    "iri",
    "ir",
    rows=(CASES, PERSON_TIME),
    columns=(EXPOSED, UNEXPOSED),
    example=(41, 15, 28010, 19017),
    credit=msg("Breast cancer after X-ray fluoroscopy for tuberculosis. Boice and Monson (1977)."),
)

analysis_page(
    "ir",
    msg("Compare rates, from cases and the person-time at risk."),
    lambda: two_by_two_form("ir", DESIGN, "doll_hill"),
    partial(next_steps, Frequency.RATE),
)
