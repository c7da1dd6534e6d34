"""The page “Mantel–Haenszel odds”."""

from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.calculator import Design, calculator
from dashboard.widgets.forms.contrast import contrast_fields
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.source import choose_source
from dashboard.widgets.forms.vocabulary import CASES, CONTROLS, EXPOSED, UNEXPOSED
from dashboard.widgets.results.regression_check import offer_regression
from epicore.messages import msg

DESIGN = Design(
    "cci",
    "mhodds",
    rows=(CASES, CONTROLS),
    columns=(EXPOSED, UNEXPOSED),
    example=(4, 12, 109, 1145),
    credit=msg("Spermicide use and Down syndrome, by mother's age. Rothman (1986)."),
    strata=(("<35", 3, 9, 104, 1059), ("35+", 1, 3, 5, 86)),
)


def confounders(form: DataForm) -> None:
    """The matched set is one more column to control for."""
    preset, sets = form.preset.get("adjust", ()), column_roles.MATCHED_SET
    likely = column_roles.obvious(form.data, sets, form.taken) or ""
    options = {"": msg("None: not matched")} | column_roles.suitable(form.data, sets)
    with form.side_by_side():
        matched = form.fields.pick(
            "set",
            msg("Matched set"),
            options,
            likely,
            help=msg(
                "For cases with any number of matched controls: the column that names each set."
            ),
        )
        others = form.several_columns("adjust", start=[name for name in preset if name != likely])
    form.give("adjust", list(dict.fromkeys([*filter(None, [matched]), *others])))


def fill() -> Job:
    if wants_calculator("mhodds"):
        return calculator("mhodds", DESIGN, Form.level)
    form = choose_source("mhodds", ["mhodds"], "esophageal").form("mhodds")
    form.outcome()
    if exposure := form.column("exposure", column_roles.DOSE):
        contrast_fields(form, exposure)
    confounders(form)
    with form.side_by_side():
        form.several_columns("by", msg("Show separately by"))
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
    msg("An odds ratio controlled for confounders, or for matched sets of any size."),
    fill,
    offer_regression,
)
