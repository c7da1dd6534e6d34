"""The page “Agreement (kappa)”."""

from dashboard.views.describing.crosstab_grid import TypedTable, typed_table
from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg

WEIGHTS = {
    "": msg("None: only the same rating agrees"),
    "w": msg("Linear, for ratings in order"),
    "w2": msg("Quadratic, for ratings in order"),
}
RATINGS = [msg("Normal"), msg("Benign"), msg("Suspect"), msg("Cancer")]
TABLE = TypedTable(
    "kap",
    RATINGS,
    RATINGS,
    ((21, 12, 0, 0), (4, 17, 1, 0), (3, 9, 15, 2), (0, 0, 0, 1)),
    msg("Two radiologists' readings of 85 mammograms. Boyd et al. (1982)."),
    is_square=True,
)


def options(form: Form) -> None:
    form.give("wgt", form.fields.pick("wgt", msg("Weights"), WEIGHTS, form.preset.get("wgt", "")))
    form.level()


def fill() -> Job:
    if wants_calculator("agreement"):
        return typed_table("agreement", options, TABLE)
    form = choose_source("agreement", ["kap"], "mammograms").form("kap")
    with form.side_by_side():
        form.column("first", column_roles.GROUPING)
        form.column("second", column_roles.GROUPING)
    form.frequency()
    options(form)
    form.rows()
    return form.job()


analysis_page("agreement", msg("How far two raters, or two tests, agree beyond chance."), fill)
