"""The page “Table of counts (r × c)”."""

from dashboard.views.describing.crosstab_grid import TypedTable, typed_table
from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.source import choose_source
from dashboard.widgets.forms.typed_rows import alcohol_bands
from dashboard.widgets.forms.vocabulary import CASES, CONTROLS
from epicore.messages import msg

CREDIT = msg("Alcohol and esophageal cancer in Ille-et-Vilaine. Breslow and Day (1980).")
SHARES = {
    "row": msg("Of each row"),
    "column": msg("Of each column"),
    "cell": msg("Of the whole table"),
    "": msg("None"),
}


def options(form: Form) -> None:
    if "columns" not in form.given:
        form.flag("sort")
        return
    start = next((name for name in SHARES if form.preset.get(name)), "" if form.preset else "row")
    if share := form.fields.pick("share", msg("Percentages"), SHARES, start):
        form.give(share, True)
    with form.side_by_side():
        start_test = bool(form.preset.get("chi2", not form.preset))
        form.give("chi2", form.fields.flag("chi2", default=start_test, **form.described("chi2")))
        form.flag("exact")
    form.flag("simulate")
    form.flag("expected")


def fill() -> Job:
    if wants_calculator("crosstab"):
        return typed_table(
            "crosstab",
            options,
            TypedTable(
                "tabulate",
                alcohol_bands(),
                [CASES, CONTROLS],
                ((29, 386), (75, 280), (51, 87), (45, 22)),
                CREDIT,
            ),
        )
    form = choose_source("crosstab", ["tabulate"], "esophageal").form("tabulate")
    with form.side_by_side():
        form.column("rows", column_roles.ANY)
        form.column("columns", column_roles.GROUPING, unless=msg("None: one column alone"))
    form.frequency()
    options(form)
    form.flag("missing")
    form.rows()
    return form.job()


analysis_page(
    "crosstab", msg("Count people by one column or two, of any number of categories."), fill
)
