"""Mantel–Haenszel odds

menu: tables 5
home: A case–control study > Cases have several matched controls
search: MH, stratified, confounding, adjusted odds ratio, matched sets
"""

from dashboard.forms import columns
from dashboard.forms.contrast import contrast_fields
from dashboard.forms.data_form import DataForm
from dashboard.forms.form import Job
from dashboard.forms.source import choose_source
from dashboard.page import analysis_page
from dashboard.results.regression_check import offer_regression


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
        contrast_fields(form, exposure)
    confounders(form)
    with form.side_by_side():
        form.several_columns("by", "Show separately by")
        form.frequency()
    form.level()
    with form.folded() as more:
        more.flag("missing")
        more.flag("evalue")
        more.flag("common")
        more.flag("rare")
        more.group_size()
    form.rows()
    return form.job()


analysis_page(
    "mhodds",
    "An odds ratio controlled for confounders, or for matched sets of any size.",
    fill,
    offer_regression,
)
