"""Matched case–control

menu: planning 2
home: One that I am planning > How many matched cases and controls do I need?
"""

from typing import Any

import streamlit as st

from dashboard.components.grid import check_answered, draw_grid, grid_rows
from dashboard.fields import Fields
from dashboard.forms.calculator import PAIRS
from dashboard.forms.form import Form, Job
from dashboard.forms.links import followed_link, link_to
from dashboard.forms.typed_rows import filled, numbers_by_name, total
from dashboard.page import analysis_page
from dashboard.text import problem, small
from epicore import InputError
from epicore.analyses.planning.declaration import COLUMNS, Dimensions
from epicore.analyses.planning.pilot import pilot_values
from epicore.analyses.registry import ANALYSES

POWER = ANALYSES["power mcc"]
TARGETS = {"n": "Number of cases", "power": "Power", "oratio": "Odds ratio"}
START = {"p0": (0.22,), "oratio": (1.7,), "n": (300.0,)}
EXAMPLE = "power mcc 0.22, oratio(1.7)"
CREDIT = "Smoking and lung cancer, with 22% of controls exposed, from Stata's power mcc manual."
# The options that take lists, by their column in the table.
LISTS = {"n": "N", "m": "M"} | {
    name: name for name in ("oratio", "power", "beta", "p0", "alpha", "corr")
}


def fill() -> Job:
    link = followed_link("power-mcc")
    linked = link.preset(POWER)
    form = Form(POWER, link.fields, START | linked)
    solved = "n" if "n" not in linked else "power" if "oratio" in linked else "oratio"
    target = form.fields.switch("target", "Solve for", TARGETS, solved)
    small("A field can hold a list, such as 0.1, 0.2 or 450(25)550 for steps of 25.")
    with form.side_by_side():
        form.number("p0", "Share of controls exposed")
        form.number("m")
    with form.side_by_side():
        for name in TARGETS:
            if name == "power" != target and form.fields.get("as beta", "beta" in linked):
                form.number("beta", required=True)
            elif name != target:
                form.number(name, required=True)
    with form.side_by_side():
        form.number("alpha")
        form.number("corr")
    form.flag("onesided")
    if target == "oratio":
        sides = {"upper": "Above 1", "lower": "Below 1"}
        side = form.fields.switch(
            "side", "Odds ratio sought", sides, linked.get("direction", "upper")
        )
        form.give("direction", side * (side != "upper"))
    axes(form)
    with form.folded("Use a pilot study") as folded:
        pilot(folded.fields)
    with form.folded() as more:
        more_options(more, target)
    request = form.request()
    return Job(request, link=link_to(request), example=CREDIT * (request.text == EXAMPLE))


def axes(form: Form) -> None:
    varying = {
        column: COLUMNS[column]
        for name, column in LISTS.items()
        if len(form.given.get(name, ())) > 1
    }
    if len(varying) < 2:
        return
    start, automatic = form.preset.get("graph", Dimensions()), {"": "Automatic"}
    with form.side_by_side():
        across = form.fields.pick("x", "X axis", automatic | varying, start.xdimension)
        rest = {column: words for column, words in varying.items() if column != across}
        lines = form.fields.pick("lines", "A line for each", automatic | rest, start.plotdimension)
    chosen = {"xdimension": across, "plotdimension": lines}
    form.give("graph", {name: column for name, column in chosen.items() if column} or None)
    form.flag("parallel")


def more_options(form: Form, target: str) -> None:
    if target != "power":
        form.fields.flag(
            "as beta", "Give the type II error in place of the power", "beta" in form.preset
        )
    if target == "n":
        form.flag("nfractional")
        if min(form.given.get("m", [1])) > 1:
            form.flag("compare")
    offered = {
        name: words for name, words in COLUMNS.items() if name != "F_M" or "compare" in form.given
    }
    start = [name for name, _ in form.preset.get("table", ())]
    described: dict[str, Any] = form.described("table") | {"placeholder": "The usual ones"}
    form.give("table", form.fields.several("table", options=offered, default=start, **described))


def pilot(fields: Fields) -> None:
    if not fields.drawn:
        return
    cells, layout = PAIRS.arguments, PAIRS.layout()
    columns = layout.columns
    rows = grid_rows(fields, [{}])
    totals = {"row0": total(rows, "a", "b"), "row1": total(rows, "c", "d")}
    draw_grid(fields, layout, rows, totals)
    try:
        check_answered(fields)
        (counts,) = numbers_by_name(
            filled(rows, columns), columns, {c.name: c.kind for c in cells}, ""
        ).values()
        values = {name: f"{value:.4g}" for name, value in pilot_values(**counts).items()}
    except InputError as error:
        problem(error)
        return
    small(", ".join(f"{COLUMNS[name]}: {text}" for name, text in values.items()))

    def use() -> None:
        for name, text in values.items():
            fields.put(name, text)

    st.button("Use these values", on_click=use)


analysis_page(
    "power-mcc",
    "Plan a study with one or more matched controls for each case.",
    fill,
    title="Power for a matched case–control study",
)
