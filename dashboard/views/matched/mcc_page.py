"""The page “Matched case–control”."""

from dataclasses import replace

from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.calculator import PAIRS, calculator
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg

SHAPES = {True: msg("A row a person"), False: msg("A row a pair")}


def options(form: Form) -> None:
    form.level()
    with form.folded() as more:
        more.names((msg("Cases"), msg("Controls"), msg("Exposed"), msg("Unexposed")))


def fill() -> Job:
    if wants_calculator("mcc"):
        return calculator("mcc", PAIRS, options)
    form = choose_source("mcc", ["mcc"], "low_birthweight").form("mcc")
    members = (column_roles.CASE, column_roles.CONTROL)
    has_pairs = all(column_roles.obvious(form.data, role, ()) for role in members)
    if form.fields.switch("shape", msg("The data have"), SHAPES, not has_pairs):
        form.column("set", column_roles.MATCHED_SET)
        form.outcome(label=msg("Case or control"))
        form.exposure("control", msg("Exposure"))
    else:
        form = replace(form, fields=form.fields.within("pairs"))
        with form.side_by_side():
            pair = [
                form.column("case", column_roles.CASE),
                form.column("control", column_roles.CONTROL),
            ]
        if all(pair):
            form.coding([column for column in pair if column], "exposed", "unexposed")
    form.frequency()
    options(form)
    form.rows()
    return form.job()


analysis_page(
    "mcc", msg("Each case has one matched control. The table counts pairs, not people."), fill
)
