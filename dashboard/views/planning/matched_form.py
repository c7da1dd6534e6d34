"""The form of a matched case–control study, which can start from a pilot."""

from typing import Any

import streamlit as st

from dashboard.views.planning.plan_form import PlanForm
from dashboard.views.planning.typed_values import CONTROLS_PER_CASE, as_percentages
from dashboard.widgets.components.grid import check_answered, draw_grid, grid_rows
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.calculator import PAIRS
from dashboard.widgets.forms.typed_rows import filled, numbers_by_name, total
from dashboard.widgets.text import problem, small, tr
from epicore import InputError
from epicore.analyses.planning.options import Dimensions
from epicore.analyses.planning.pilot import pilot_values
from epicore.analyses.planning.plan_findings import TEST_COLUMNS
from epicore.analyses.planning.power_mcc import COLUMNS
from epicore.messages import joined, msg

MATCHED_EXAMPLE = {"p0": (0.22,), "oratio": (1.7,), "n": (300.0,)}
MATCHED_CREDIT = msg("Smoking and lung cancer, with 22% of controls exposed, from Stata's manual.")
_COLUMNS = TEST_COLUMNS | COLUMNS
# The options that take lists, by their column in the table.
_LISTS = {"n": "N", "m": "M"} | {
    name: name for name in ("oratio", "power", "beta", "p0", "alpha", "corr")
}


def matched_sets(form: PlanForm) -> None:
    target = form.target(msg("Number of cases"), msg("Odds ratio"), "oratio")
    with form.side_by_side():
        form.share("p0", msg("Share of controls exposed"))
        form.ratio("m", CONTROLS_PER_CASE._replace(label=""), inverted=False)
    with form.side_by_side():
        if target != "size":
            form.numbers("n")
        if target != "effect":
            form.numbers("oratio")
        form.numbers("corr")
    form.test(target, msg("Non-response"))
    _axes(form)
    with form.folded(msg("Use a pilot study")) as folded:
        _pilot(folded.fields)
    with form.folded() as more:
        _more_options(more, target)


def _axes(form: PlanForm) -> None:
    varying = {
        column: _COLUMNS[column]
        for name, column in _LISTS.items()
        if len(form.given.get(name, ())) > 1
    }
    if len(varying) < 2:
        return
    start, automatic = form.preset.get("graph", Dimensions()), {"": msg("Automatic")}
    with form.side_by_side():
        across = form.fields.pick("x", msg("X axis"), automatic | varying, start.xdimension)
        rest = {column: words for column, words in varying.items() if column != across}
        lines = form.fields.pick(
            "lines", msg("A line for each"), automatic | rest, start.plotdimension
        )
    chosen = {"xdimension": across, "plotdimension": lines}
    form.give("graph", {name: column for name, column in chosen.items() if column} or None)
    form.flag("parallel")


def _more_options(form: PlanForm, target: str) -> None:
    if target != "power":
        form.fields.flag(
            "as beta", msg("Give the type II error in place of the power"), "beta" in form.preset
        )
    if target == "size":
        form.flag("nfractional")
        if min(form.given.get("m", [1])) > 1:
            form.flag("compare")
    offered = {
        name: words for name, words in _COLUMNS.items() if name != "F_M" or "compare" in form.given
    }
    start = [name for name, _ in form.preset.get("table", ())]
    start = list(offered) if "_all" in start else start
    described: dict[str, Any] = form.described("table") | {"placeholder": msg("The usual ones")}
    form.give("table", form.fields.several("table", options=offered, default=start, **described))


def _pilot(fields: Fields) -> None:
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
            filled(rows, columns), columns, {c.name: c.kind for c in cells}, None
        ).values()
        values = {name: f"{value:.4g}" for name, value in pilot_values(**counts).items()}
        values["p0"] = as_percentages((float(values["p0"]),))
    except InputError as error:
        problem(error)
        return
    small(
        joined(
            (
                msg("{name}: {value}", name=_COLUMNS[name], value=text)
                for name, text in values.items()
            ),
            ", ",
        )
    )

    def use() -> None:
        for name, text in values.items():
            fields.put(name, text)

    st.button(tr("Use these values"), on_click=use)
