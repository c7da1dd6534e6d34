"""Standardized rates

menu: further 3
home: Rates in populations > Compare rates across populations of unlike age
search: direct standardization, standardisation, standardised, age-adjusted rate, age-standardized,
search: ASR, dstdize, WHO, European, Segi, US standard population
"""

from dashboard.forms import columns
from dashboard.forms.data_form import DataForm
from dashboard.forms.form import Job
from dashboard.forms.rate_grids import BUILT_IN, POOLED, direct_calculator, rates_per
from dashboard.forms.source import choose_source
from dashboard.forms.spellings import respell
from dashboard.page import analysis_page, wants_calculator

COLUMN, GROUP = "a column", "a group"


def standard(form: DataForm, groups: list[str]) -> None:
    options = (POOLED if groups else {}) | BUILT_IN | {COLUMN: "Weights in a column"}
    if len(groups) == 1:
        options[GROUP] = "One of the groups"
    named = form.preset.get("standard", "")
    start = GROUP if "base" in form.preset else named if named in options else COLUMN
    chosen = form.fields.choice(
        "kind of standard",
        "Standard population",
        options,
        start if form.preset else None,
        placeholder="Choose",
    )
    if chosen is None:
        form.ask("Choose the standard population.")
    elif chosen == COLUMN:
        form.column("standard", columns.NUMBER, "Standard weights")
    elif chosen == GROUP:
        values = columns.values_of(form.data.variables[groups[0]])
        respell(form.fields, "base", form.data.variables[groups[0]])
        first = next(iter(form.preset.get("base") or values), "")
        form.give("base", [form.fields.pick("base", "Group to standardize to", values, first)])
    else:
        form.give("standard", chosen)


def fill() -> Job:
    if wants_calculator("standardize"):
        return direct_calculator("standardize")
    form = choose_source("standardize", ["dstdize"], "birth_order").form("dstdize")
    form.outcome(columns.EVENTS)
    form.column("population", columns.TIME)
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
    "The rate that each group would have with the ages of a standard population.",
    fill,
    result_share=0.55,
)
