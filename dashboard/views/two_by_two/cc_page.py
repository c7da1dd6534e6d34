"""The page “Case–control odds ratio”."""

from functools import partial

from dashboard.views.two_by_two.two_by_two_form import next_steps, two_by_two_form
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.calculator import Design
from dashboard.widgets.forms.vocabulary import CASES, CONTROLS, EXPOSED, UNEXPOSED
from epicore.messages import msg
from epicore.presentation.comparisons import Frequency

DESIGN = Design(
    "cci",
    "cc",
    rows=(CASES, CONTROLS),
    columns=(EXPOSED, UNEXPOSED),
    example=(4, 386, 4, 1250),
    credit=msg("Chlordiazepoxide in early pregnancy and heart defects. Rothman et al. (1979)."),
)

analysis_page(
    "cc",
    msg("Compare the odds of exposure in cases and unmatched controls."),
    lambda: two_by_two_form("cc", DESIGN, "downs"),
    partial(next_steps, Frequency.ODDS),
)
