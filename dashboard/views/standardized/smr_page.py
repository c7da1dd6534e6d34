"""The page “Standardized ratio (SMR)”."""

from dataclasses import replace

from dashboard.views.standardized.rate_grids import indirect_calculator, rates_per
from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.other_table import with_column_from_table
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg

RATES = replace(column_roles.NUMBER, telling=("(ref(erence)?|standard|national) ?rates?",))


WAYS = {
    "column": msg("In a column"),
    "table": msg("In another table"),
    "group": msg("Those of one group"),
}


def reference_group(form: DataForm, groups: list[str]) -> None:
    if len(groups) != 1:
        form.ask(msg("Choose one column for “{label}”.", label=msg("Groups")))
        return
    values = column_roles.values_of(form.data.variables[groups[0]])
    first = next(iter(form.preset.get("base") or values), "")
    form.give("base", [form.fields.pick("base", msg("Reference group"), values, first)])
    if not form.several_columns("strata"):
        form.ask(msg("Choose at least one column for “{label}”.", label=msg("Standardize for")))


def fill() -> Job:
    if wants_calculator("smr"):
        return indirect_calculator("smr")
    form = choose_source("smr", ["smr"], "birth_order").form("smr")
    form.outcome(column_roles.EVENTS)
    form.column("time", column_roles.TIME)
    way = form.fields.pick(
        "way", msg("The reference rates are"), WAYS, "group" if "base" in form.preset else "column"
    )
    if way == "table":
        form = with_column_from_table(form, "rate", msg("Reference rates"))
    with form.side_by_side():
        if way == "column":
            form.column("rate", RATES)
        if way != "group":
            rates_per(form, 100_000)
    with form.side_by_side():
        groups = form.several_columns("by")
        form.level()
    if way == "group":
        reference_group(form, groups)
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
