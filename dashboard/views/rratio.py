"""Ratio of rate ratios

menu: further 6
home: Rates in populations > Compare rate ratios between two groups
search: Gart, effect modification
"""

from dashboard.forms import columns
from dashboard.forms.form import Job
from dashboard.forms.source import choose_source
from dashboard.page import analysis_page


def fill() -> Job:
    form = choose_source("rratio", ["rratio"], "skin_cancer").form("rratio")
    form.outcome(columns.EVENTS)
    form.exposure()
    form.coded_column("group", columns.GROUPING, ("first", "second"))
    with form.side_by_side():
        form.column("time", columns.TIME)
        form.strata()
    form.flag("exact")
    with form.folded() as more:
        more.level()
        more.frequency()
        more.flag("missing")
    form.rows()
    return form.job()


analysis_page("rratio", "Is an exposure's rate ratio the same in two groups?", fill)
