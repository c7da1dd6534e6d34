"""The page “Standardized ratio (SMR)”."""

from dataclasses import replace

from dashboard.views.standardized.rate_grids import indirect_calculator, rates_per
from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg

RATES = replace(column_roles.NUMBER, telling=("(ref(erence)?|standard|national) ?rates?",))


def fill() -> Job:
    if wants_calculator("smr"):
        return indirect_calculator("smr")
    form = choose_source("smr", ["smr"], "birth_order").form("smr")
    form.outcome(column_roles.EVENTS)
    form.column("time", column_roles.TIME)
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
    msg("The cases that were seen, against those expected at a reference population's rates."),
    fill,
)
