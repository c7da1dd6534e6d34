"""The page “Misclassification”."""

from dataclasses import replace

from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms.calculator import Design, calculator
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.vocabulary import CASES, CONTROLS, EXPOSED, UNEXPOSED
from epicore.analyses.registry import ANALYSES
from epicore.messages import msg

OBSERVED = Design(
    "misclassi",
    None,
    rows=(CASES, CONTROLS),
    columns=(EXPOSED, UNEXPOSED),
    example=(36, 14, 83, 117),
    credit=msg("HL-A2 and leukemia, Rogentine et al. (1972), with errors that are only supposed."),
    labelled_as="cci",
)
TASKS = {True: msg("Correct an observed table"), False: msg("See what errors would do")}
ACCURACY = {"se1": 0.9, "sp1": 0.95, "se0": 0.9, "sp0": 0.95}
TRUE_SHARES = {"a": 0.72, "b": 0.415}


def accuracy(form: Form) -> None:
    is_linked = bool(followed_link("misclassification").query)
    form = form if is_linked else replace(form, preset=ACCURACY)
    for group in "10":
        with form.side_by_side():
            form.number(f"se{group}", required=True)
            form.number(f"sp{group}", required=True)


def correcting(form: Form) -> None:
    accuracy(form)
    form.level()


def fill() -> Job:
    link, syntax = followed_link("misclassification"), ANALYSES["misclassi"]
    is_table = "c" in link.query or not link.query
    if link.fields.switch("task", msg("Task"), TASKS, is_table, label_visibility="collapsed"):
        return calculator("misclassification", OBSERVED, correcting)
    linked = link.preset(syntax, without="abcd" * is_table)
    form = Form(syntax, link.fields, TRUE_SHARES | linked)
    with form.side_by_side():
        form.number("a", msg("True share of cases exposed"))
        form.number("b", msg("True share of controls exposed"))
    accuracy(form)
    request = form.request()
    is_example = request.given == TRUE_SHARES | ACCURACY
    return Job(
        request,
        link=link_to(request),
        example=msg("Made-up shares and errors.") if is_example else "",
    )


analysis_page(
    "misclassification", msg("What errors in measuring the exposure do to an odds ratio."), fill
)
