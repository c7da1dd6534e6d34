"""Incidence-rate ratio

menu: tables 1
home: A cohort or a trial > I counted cases over person-time: rates
search: rate ratio, IRR, person-years, incidence density, rate difference, ir, iri
"""

from dashboard.forms.calculator import Design
from dashboard.forms.two_by_two import next_steps, two_by_two_form
from dashboard.page import analysis_page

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
