"""Mantel–Haenszel odds

menu: tables 5
home: A case–control study > Cases have several matched controls
search: MH, stratified, confounding, adjusted odds ratio, matched sets
"""

from dashboard.forms import columns
from dashboard.forms.data_form import DataForm
from dashboard.forms.form import Job
from dashboard.forms.levels import level_fields
from dashboard.forms.source import choose_source
from dashboard.page import analysis_page
from dashboard.results.regression_check import offer_regression
from epicore.data.dataset import Column

ESTIMATES = {True: "The trend, per unit", False: "Two levels compared"}


def contrast(form: DataForm, exposure: Column) -> None:
    values, fields = columns.values_of(exposure), form.fields.within(exposure.name)
    if columns.is_pair(form.data, exposure):
        form.coding([exposure], "exposed", "unexposed")
    elif fields.switch("trend", "Estimate", ESTIMATES, True):
        with form.folded("Order and scores") as folded:
            level_fields(folded, exposure)
    else:
        first, *_, last = values
        with form.side_by_side():
            exposed = fields.pick("exposed", "Exposed level", values, last)
            form.give("compare", [exposed, fields.pick("base", "Reference level", values, first)])


def confounders(form: DataForm) -> None:
    """The matched set is one more column to control for."""
    preset, sets = form.preset.get("adjust", ()), columns.MATCHED_SET
    likely = columns.obvious(form.data, sets, form.taken) or ""
    options = {"": "None: not matched"} | columns.suitable(form.data, sets)
    with form.side_by_side():
        matched = form.fields.pick(
            "set",
            "Matched set",
            options,
            likely,
            help="For cases with any number of matched controls: the column that names each set.",
        )
        others = form.several_columns("adjust", start=[name for name in preset if name != likely])
    form.give("adjust", list(dict.fromkeys([*filter(None, [matched]), *others])))


def fill() -> Job:
    form = choose_source("mhodds", ["mhodds"], "esophageal").form("mhodds")
    form.outcome()
    if exposure := form.column("exposure", columns.DOSE):
        contrast(form, exposure)
    confounders(form)
    with form.side_by_side():
        form.several_columns("by", "Show separately by")
        form.frequency()
    form.level()
    with form.folded() as more:
        more.flag("missing")
        more.flag("evalue")
        more.flag("common")
        more.group_size()
    form.rows()
    return form.job()


analysis_page(
    "mhodds",
    "An odds ratio controlled for confounders, or for matched sets of any size.",
    fill,
    offer_regression,
)
