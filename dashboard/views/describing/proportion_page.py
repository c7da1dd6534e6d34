"""The page “One proportion or rate”."""

from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.source import choose_source
from epicore.analyses.registry import ANALYSES
from epicore.messages import msg

KINDS = {"proportions": msg("A proportion"), "means": msg("A rate")}
EXAMPLES = {
    "proportions": ({"n": 75.0, "k": 46.0}, msg("Illness after the Oswego church supper, 1940.")),
    "means": (
        {"n": 28010.0, "k": 41.0},
        msg("Breast cancer after fluoroscopy. Boice and Monson (1977)."),
    ),
}


def options(form: Form) -> None:
    form.give("poisson", form.offers("poisson"))
    with form.side_by_side():
        form.level()
        form.one_flag(
            "Limits", msg("Confidence interval"), {"": msg("Exact"), "wilson": msg("Wilson")}
        )


def calculator() -> Job:
    link = followed_link("proportion")
    linked = "means" if "poisson" in link.query else "proportions"
    kind = link.fields.switch("kind", msg("Estimate"), KINDS, linked)
    syntax, (example, credit) = ANALYSES[f"cii {kind}"], EXAMPLES[kind]
    preset = example | (link.preset(syntax) if kind == linked else {})
    form = Form(syntax, link.fields.within(kind), preset)
    with form.side_by_side():
        form.number("k", msg("Cases"))
        form.number("n", msg("Person-time") if kind == "means" else msg("People in all"))
    options(form)
    request = form.request()
    is_example = all(request[name] == number for name, number in example.items())
    return Job(request, link=link_to(request), example=credit if is_example else "")


def fill() -> Job:
    if wants_calculator("proportion"):
        return calculator()
    kind = Fields("proportion").switch("kind", msg("Estimate"), KINDS, "proportions")
    source = choose_source(
        "proportion", [f"ci {kind}"], "doll_hill" if kind == "means" else "oswego"
    )
    form = source.form(f"ci {kind}")
    role = column_roles.EVENTS if kind == "means" else column_roles.OUTCOME
    likely = None if form.preset else [column_roles.obvious(form.data, role, ()) or ""]
    names = form.several_columns("columns", msg("Outcomes"), start=likely)
    form.give("poisson", kind == "means")
    if names:
        coded = [form.data.variables[name] for name in names]
        form.coding(coded, "cases", "noncases", counts=kind == "means")
    with form.side_by_side():
        form.column("exposure", column_roles.TIME)
        form.frequency()
    options(form)
    form.rows()
    return form.job()


analysis_page(
    "proportion", msg("A prevalence, a risk or a rate, with its confidence interval."), fill
)
