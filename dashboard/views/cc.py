"""Case–control odds ratio

menu: tables 3
home: A case–control study > The controls are not matched
search: OR, 2x2, two by two, Fisher, Breslow-Day, Woolf, Cornfield, cc, cci
"""

from dashboard.forms.calculator import Design
from dashboard.forms.two_by_two import next_steps, two_by_two_form
from dashboard.page import analysis_page

DESIGN = Design(
    "cci",
    "cc",
    rows=("Cases", "Controls"),
    columns=("Exposed", "Unexposed"),
    example=(4, 386, 4, 1250),
    credit="Chlordiazepoxide in early pregnancy and heart defects. Rothman et al. (1979).",
)

analysis_page(
    "cc",
    "Compare the odds of exposure in cases and unmatched controls.",
    lambda: two_by_two_form("cc", DESIGN, "downs"),
    next_steps,
)
