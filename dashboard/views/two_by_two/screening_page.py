"""The page “Vaccine effectiveness by screening”."""

from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.text import small
from epicore.analyses.registry import ANALYSES
from epicore.messages import msg

EXAMPLE = {"vaccinated": 50.0, "cases": 100.0, "coverage": 0.9}


def fill() -> Job:
    link, syntax = followed_link("screening"), ANALYSES["vescreeni"]
    form = Form(syntax, link.fields, link.preset(syntax) or EXAMPLE)
    with form.side_by_side():
        form.number("vaccinated")
        form.number("cases")
    with form.side_by_side():
        form.number("coverage")
        form.level()
    small(
        msg(
            "With a cohort or controls, use the page for that study, and tick “Vaccine "
            "effectiveness”."
        )
    )
    request = form.request()
    credit = msg("Invented counts, for the method of Farrington (1993).")
    return Job(request, None, link_to(request), credit if request.given == EXAMPLE else "")


analysis_page(
    "screening", msg("From the shares vaccinated among the cases and in the population."), fill
)
