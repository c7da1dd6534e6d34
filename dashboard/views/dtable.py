"""Describe: Table 1

menu: describing 1
home: I want to describe my data > Table 1: who was in the study
search: Table 1, baseline characteristics, descriptive statistics, summary, mean, median, dtable
"""

from dashboard.forms import columns
from dashboard.forms.description import description_fields
from dashboard.forms.form import Job
from dashboard.forms.source import choose_source
from dashboard.page import analysis_page


def fill() -> Job:
    form = choose_source("dtable", ["dtable"], "oswego").form("dtable")
    with form.side_by_side():
        form.column(
            "by", columns.GROUPING, "A column for each value of", unless="None: all together"
        )
        form.frequency()
    description_fields(form)
    with form.folded() as more:
        more.flag("missing")
        more.flag("nototals")
    form.rows()
    return form.job()


analysis_page("dtable", "Counts, means and medians, in all and by group.", fill)
