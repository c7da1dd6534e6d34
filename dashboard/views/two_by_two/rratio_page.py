"""The page “Ratio of rate ratios”."""

from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg


def fill() -> Job:
    form = choose_source("rratio", ["rratio"], "skin_cancer").form("rratio")
    form.outcome(column_roles.EVENTS)
    form.exposure()
    form.coded_column("group", column_roles.GROUPING, ("first", "second"))
    with form.side_by_side():
        form.column("time", column_roles.TIME)
        form.strata()
    form.flag("exact")
    with form.folded() as more:
        more.level()
        more.frequency()
        more.flag("missing")
    form.rows()
    return form.job()


analysis_page("rratio", msg("Is an exposure's rate ratio the same in two groups?"), fill)
