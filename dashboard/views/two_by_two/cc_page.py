"""The page “Case–control odds ratio”."""

from dashboard.views.two_by_two.two_by_two_form import next_steps, two_by_two_form
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.calculator import Design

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
