"""The page “Compare means”."""

from dataclasses import replace
from typing import Any

from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.source import Source, choose_source
from dashboard.widgets.text import Unfinished
from epicore.analyses.means.ttest import Compared
from epicore.analyses.registry import ANALYSES
from epicore.messages import Text, msg

WAYS = {"means": msg("Means"), "medians": msg("Medians"), "pairs": msg("Pairs")}
EXAMPLE = {
    "n1": 115.0,
    "mean1": 3055.7,
    "sd1": 752.7,
    "n2": 74.0,
    "mean2": 2771.9,
    "sd2": 659.6,
    "unequal": True,
}
CREDIT = msg("Birthweight in grams, in nonsmokers and smokers. Hosmer and Lemeshow (1989).")


def typed() -> Job:
    link, syntax = followed_link("means"), ANALYSES["ttesti"]
    form = Form(syntax, link.fields, link.preset(syntax) or EXAMPLE)
    for group in "12":
        with form.side_by_side():
            for part in ("n", "mean", "sd"):
                form.number(part + group, required=True)
    form.flag("unequal")
    form.level()
    request = form.request()
    return Job(request, None, link_to(request), CREDIT if request.given == EXAMPLE else "")


def chosen(
    source: Source,
    name: str,
    label: Text,
    role: column_roles.Role,
    start: str | None = None,
    none: Text = "",
) -> str | None:
    options = ({"": none} if none else {}) | column_roles.suitable(source.data, role)
    return source.fields.choice(name, label, options, start, placeholder=msg("Choose a column"))


def fill() -> Job:
    if wants_calculator("means"):
        return typed()
    source = choose_source("means", ["ttest"], "birthweight")
    preset = source.form("ttest").preset
    way = source.fields.switch("way", msg("Compare"), WAYS, "means")
    outcome = chosen(
        source,
        "outcome",
        msg("Measurement"),
        column_roles.NUMBER,
        preset["compared"].name if preset else None,
    )
    if way == "pairs":
        other = chosen(
            source, "other", msg("Minus, in the same person or pair"), column_roles.NUMBER
        )
    else:
        none = msg("None: all together") if way == "medians" else ""
        other = chosen(
            source, "by", msg("Groups to compare"), column_roles.GROUPING, preset.get("by"), none
        )
    if outcome is None or other is None:
        raise Unfinished(msg("Choose both columns."))
    has_two = bool(other) and len(column_roles.answers_of(source.data.variables[other])) == 2
    given: dict[str, Any] = {"outcome": outcome, "by": other}
    if way == "pairs":
        command, given = "ttest", {"compared": Compared(outcome, other)}
    elif way == "medians":
        command, given = (
            ("ranksum" if has_two else "kwallis", given)
            if other
            else ("centile", {"columns": [outcome]})
        )
    else:
        command, given = (
            ("ttest", {"compared": Compared(outcome), "by": other})
            if has_two
            else ("oneway", given)
        )
    form = replace(source.form(command), given=given, preset={"unequal": True})
    if way == "means":
        form.flag("unequal")
        form.flag("reverse")
    with form.folded() as more:
        more.level()
        replace(more, preset={}).frequency()
    form.rows()
    return form.job()


analysis_page(
    "means", msg("The difference between groups in a measurement, or within pairs."), fill
)
