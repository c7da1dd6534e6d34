"""The page “Interval coverage”."""

from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from epicore.analyses.registry import ANALYSES
from epicore.messages import msg

EXAMPLE = {"p1": 0.25, "p2": 0.05, "n1": 50, "n2": 50}
CREDIT = msg("One of the designs that Gart (1979) tabulated.")


def fill() -> Job:
    link, syntax = followed_link("coverage"), ANALYSES["coveragei"]
    form = Form(syntax, link.fields, EXAMPLE | link.preset(syntax))
    for group in "12":
        with form.side_by_side():
            form.number(f"n{group}")
            form.number(f"p{group}")
    form.level()
    request = form.request()
    return Job(request, link=link_to(request), example=CREDIT if request.given == EXAMPLE else "")


analysis_page(
    "coverage",
    msg(
        "How often each kind of interval really holds the true odds ratio, in a study of your size."
    ),
    fill,
)
