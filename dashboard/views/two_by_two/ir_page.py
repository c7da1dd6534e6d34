"""The page “Incidence-rate ratio”."""

from dashboard.views.two_by_two.two_by_two_form import next_steps, two_by_two_form
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.calculator import Design

DESIGN = Design(
    "iri",
    "ir",
    rows=("Cases", "Person-time"),
    columns=("Exposed", "Unexposed"),
    example=(41, 15, 28010, 19017),
    credit="Breast cancer after X-ray fluoroscopy for tuberculosis. Boice and Monson (1977).",
)

analysis_page(
    "ir",
    "Compare rates, from cases and the person-time at risk.",
    lambda: two_by_two_form("ir", DESIGN, "doll_hill"),
    next_steps,
)
