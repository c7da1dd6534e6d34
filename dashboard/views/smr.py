"""Standardized ratio (SMR)

menu: further 4
home: Rates in populations > Compare my cases with those expected: SMR
search: SMR, SIR, standardized mortality ratio, standardised incidence ratio, indirect
search: standardization, observed, expected, reference rates, istdize
"""

from dataclasses import replace

from dashboard.forms import columns
from dashboard.forms.form import Job
from dashboard.forms.rate_grids import indirect_calculator, rates_per
from dashboard.forms.source import choose_source
from dashboard.page import analysis_page, wants_calculator

RATES = replace(columns.NUMBER, telling=("(ref(erence)?|standard|national) ?rates?",))


def fill() -> Job:
    if wants_calculator("smr"):
        return indirect_calculator("smr")
    form = choose_source("smr", ["smr"], "birth_order").form("smr")
    form.outcome(columns.EVENTS)
    form.column("time", columns.TIME)
    with form.side_by_side():
        form.column("rate", RATES)
        rates_per(form, 100_000)
    with form.side_by_side():
        form.several_columns("by")
        form.level()
    with form.folded() as more:
        more.frequency()
        more.flag("missing")
    form.rows()
    return form.job()


analysis_page(
    "smr",
    "The cases that were seen, against those expected at a reference population's rates.",
    fill,
)
