"""The page “Standardized rates”."""

from dashboard.views.standardized.rate_grids import BUILT_IN, POOLED, direct_calculator, rates_per
from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.saved_spellings import respell
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg

COLUMN, GROUP = "a column", "a group"


def standard(form: DataForm, groups: list[str]) -> None:
    options = (POOLED if groups else {}) | BUILT_IN | {COLUMN: msg("Weights in a column")}
    if len(groups) == 1:
        options[GROUP] = msg("One of the groups")
    named = form.preset.get("standard", "")
    start = GROUP if "base" in form.preset else named if named in options else COLUMN
    chosen = form.fields.choice(
        "kind of standard",
        msg("Standard population"),
        options,
        start if form.preset else None,
        placeholder=msg("Choose"),
    )
    if chosen is None:
        form.ask(msg("Choose the standard population."))
    elif chosen == COLUMN:
        form.column("standard", column_roles.NUMBER, msg("Standard weights"))
    elif chosen == GROUP:
        values = column_roles.values_of(form.data.variables[groups[0]])
        respell(form.fields, "base", form.data.variables[groups[0]])
        first = next(iter(form.preset.get("base") or values), "")
        form.give("base", [form.fields.pick("base", msg("Group to standardize to"), values, first)])
    else:
        form.give("standard", chosen)


def fill() -> Job:
    if wants_calculator("standardize"):
        return direct_calculator("standardize")
    form = choose_source("standardize", ["dstdize"], "birth_order").form("dstdize")
    form.outcome(column_roles.EVENTS)
    form.column("population", column_roles.TIME)
    with form.side_by_side():
        form.several_columns("strata")
        groups = form.several_columns("by")
    standard(form, groups)
    with form.side_by_side():
        rates_per(form, 100_000)
        form.level()
    with form.folded() as more:
        more.frequency()
        more.flag("missing")
    form.rows()
    return form.job()


analysis_page(
    "standardize",
    msg("The rate that each group would have with the ages of a standard population."),
    fill,
    result_share=0.55,
)
