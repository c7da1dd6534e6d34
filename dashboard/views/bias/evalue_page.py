"""The page “E-value”."""

from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from epicore.analyses.registry import ANALYSES
from epicore.messages import msg

EXAMPLE = {"measure": "rr", "estimate": 3.9, "lcl": 1.8, "ucl": 8.7}
CREDIT = msg(
    "Formula feeding and infant death from respiratory infection. Victora et al. (1987), as "
    "worked by VanderWeele and Ding (2017)."
)
MEASURES = {"rr": msg("Risk or rate ratio"), "or": msg("Odds ratio")}


def fill() -> Job:
    link, syntax = followed_link("evalue"), ANALYSES["evalue"]
    form = Form(syntax, link.fields, link.preset(syntax) or EXAMPLE)
    start = form.preset.get("measure", "rr")
    form.give("measure", form.fields.switch("measure", msg("Kind of ratio"), MEASURES, start))
    form.number("estimate")
    with form.side_by_side():
        form.number("lcl")
        form.number("ucl")
    if form.given["measure"] == "or":
        form.flag("common")
    request = form.request()
    return Job(request, link=link_to(request), example=CREDIT if request.given == EXAMPLE else "")


analysis_page(
    "evalue",
    msg("How strong an unmeasured confounder would have to be to explain a ratio away."),
    fill,
)
