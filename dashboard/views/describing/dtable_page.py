"""The page “Describe: Table 1”."""

from dashboard.views.describing.description_form import description_fields
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import choose_source
from epicore.messages import msg


def fill() -> Job:
    form = choose_source("dtable", ["dtable"], "oswego").form("dtable")
    with form.side_by_side():
        form.column(
            "by",
            column_roles.GROUPING,
            msg("A column for each value of"),
            unless=msg("None: all together"),
        )
        form.frequency()
    description_fields(form)
    with form.folded() as more:
        more.flag("missing")
        more.flag("nototals")
    form.rows()
    return form.job()


analysis_page("dtable", msg("Counts, means and medians, in all and by group."), fill)
