"""Table of counts (r × c)

menu: describing 3
home: I want to describe my data > Counts and percentages, with χ² or Fisher's test
search: crosstab, cross-tabulation, contingency table, chi-square, chi2, Fisher
search: frequencies, tabulate
"""

from dashboard.forms import columns
from dashboard.forms.form import Form, Job
from dashboard.forms.source import choose_source
from dashboard.forms.two_way import typed_table
from dashboard.page import analysis_page, wants_calculator

SHARES = {
    "row": "Of each row",
    "column": "Of each column",
    "cell": "Of the whole table",
    "": "None",
}


def options(form: Form) -> None:
    if "columns" not in form.given:
        form.flag("sort")
        return
    start = next((name for name in SHARES if form.preset.get(name)), "" if form.preset else "row")
    if share := form.fields.pick("share", "Percentages", SHARES, start):
        form.give(share, True)
    with form.side_by_side():
        start_test = bool(form.preset.get("chi2", not form.preset))
        form.give("chi2", form.fields.flag("chi2", default=start_test, **form.described("chi2")))
        form.flag("exact")
    form.flag("simulate")
    form.flag("expected")


def fill() -> Job:
    if wants_calculator("crosstab"):
        return typed_table("crosstab", options)
    form = choose_source("crosstab", ["tabulate"], "esophageal").form("tabulate")
    with form.side_by_side():
        form.column("rows", columns.ANY)
        form.column("columns", columns.GROUPING, unless="None: one column alone")
    form.frequency()
    options(form)
    form.flag("missing")
    form.rows()
    return form.job()


analysis_page("crosstab", "Count people by one column or two, of any number of categories.", fill)
