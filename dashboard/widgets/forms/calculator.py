"""The 2×2 calculator, which takes strata as further rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import streamlit as st

from dashboard.widgets.components.grid import check_answered, draw_grid, grid_rows
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.typed_rows import (
    Numbers,
    filled,
    numbers_by_name,
    total,
    typed_data,
    typed_name,
)
from dashboard.widgets.forms.vocabulary import (
    CASE_EXPOSED,
    CASE_UNEXPOSED,
    CONTROL_EXPOSED,
    CONTROL_UNEXPOSED,
    pair_terms,
    two_by_two_terms,
)
from dashboard.widgets.pasting.layout import STRATUM, GridColumn, Layout, Row, Square
from epicore.analyses.registry import ANALYSES
from epicore.dataset.categories import Value
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, msg
from epicore.syntax.declaration import Option
from epicore.syntax.kinds import Number

# The options that need a number for each stratum: its column in the grid, and what it may hold.
_PER_STRATUM = {
    "standard": (
        GridColumn("weight", msg("Standard weight"), aliases=[msg("Weight")], optional=True),
        Number(0),
    ),
    "trend": (
        GridColumn("score", msg("Trend score"), aliases=[msg("Score")], optional=True),
        Number(),
    ),
}
_IMPLIED = ("case", "exposure", "time", "fweight", "by")


@dataclass(frozen=True)
class Design:
    """One kind of 2×2 table."""

    immediate: str
    # The command for strata, if the calculator takes them.
    stratified: str | None
    rows: tuple[str, str]
    columns: tuple[str, str]
    example: tuple[int, int, int, int]
    credit: Text
    # The command whose arguments name the cells, if it is not the immediate one.
    labelled_as: str = ""
    # For a page that is about strata: the example's, which take the place of its one table.
    strata: tuple[tuple[str, int, int, int, int], ...] = ()

    @property
    def arguments(self) -> tuple[Option, ...]:
        return ANALYSES[self.labelled_as or self.immediate].arguments

    @property
    def cells(self) -> list[str]:
        return [cell.name for cell in self.arguments]

    @property
    def has_time(self) -> bool:
        return self.stratified == "ir"

    def layout(self, labels: Sequence[str] = ("",) * 4) -> Layout:
        """`labels` are the user's words for cases, noncases, exposed and unexposed."""
        own = [labels[0], "" if self.has_time else labels[1], *labels[2:]]
        headings = [*self.rows, *self.columns]
        if self.immediate == "mcci":
            terms = pair_terms(own)
        else:
            terms = two_by_two_terms(self.rows[1], own)
            headings = [word or usual for word, usual in zip(own, headings, strict=True)]
        # Textbooks differ on which cell is b and which c. An odds ratio is the same either way.
        has_letters = self.immediate in ("cci", "iri")
        a, b, c, d = (
            GridColumn(
                cell.name,
                cell.label,
                terms=(row, column),
                aliases=[cell.name] * has_letters,
                unit=row * self.has_time,
            )
            for cell, (row, column) in zip(
                self.arguments, product(self.rows, self.columns), strict=True
            )
        )
        name = GridColumn("name", msg("Stratum"), is_text=True)
        return Layout(
            # Strata are typed as the result shows them: the exposed, then the unexposed.
            [name, a, c, b, d] if self.stratified else [a, b, c, d],
            Square(self.cells, headings[:2], headings[2:]),
            STRATUM if self.stratified else None,
            vocabulary=terms,
            titles=[msg("Counts"), msg("Pairs"), msg("Observed counts")],
            lookalikes=[msg("Corrected counts")],
        )


PAIRS = Design(
    "mcci",
    None,
    rows=(CASE_EXPOSED, CASE_UNEXPOSED),
    columns=(CONTROL_EXPOSED, CONTROL_UNEXPOSED),
    example=(8, 22, 8, 18),
    credit=msg("Smoking and low birthweight in 56 pairs. Hosmer, Lemeshow and Sturdivant (2013)."),
)


def calculator(page: str, design: Design, options: Callable[[Form], None]) -> Job:
    link, cells = followed_link(page), design.cells
    example = [dict(zip(cells, map(str, design.example), strict=True))]
    example = [
        dict(zip(("name", *cells), map(str, row), strict=True)) for row in design.strata
    ] or example
    linked = link.rows(["name", *cells, "weight", "score"])[: None if design.stratified else 1]
    rows = grid_rows(link.fields, linked or example)
    kinds = {cell.name: cell.kind for cell in design.arguments}
    has_strata = bool(design.strata) or len(filled(rows, design.layout().columns)) > 1

    # The options decide the grid's columns and headings, so its place is kept until they are read.
    place = st.container()
    syntax = ANALYSES[design.stratified if design.stratified and has_strata else design.immediate]
    form = Form(syntax, link.fields, link.preset(syntax, without=[*cells, *_IMPLIED]))
    if has_strata:
        form.give("by", [typed_name("stratum")])
    options(form)
    layout = design.layout(form.given.get("labels", [""] * 4))
    columns = list(layout.columns)
    for option, (column, kind) in _PER_STRATUM.items():
        if option in form.given:
            form.given[option], kinds[column.name] = column.name, kind
            columns.append(column)
    with place:
        draw_grid(link.fields, replace(layout, columns=columns), rows, _totals(design, rows))
    check_answered(link.fields)
    used = filled(rows, columns)
    strata = numbers_by_name(used, columns, kinds, STRATUM if has_strata else None)
    data = _as_data(design, form, strata) if has_strata else None
    if not has_strata:
        form.given.update(*strata.values())
        used = [{cell: used[0][cell] for cell in cells}]
    request = form.request()
    query = link_to(request, used, without=[*cells, *_IMPLIED])
    return Job(request, data, query, design.credit if used == example else "")


def _totals(design: Design, rows: Sequence[Row]) -> dict[str, str]:
    a, b, c, d = design.cells
    sums = {"row0": [a, b], "row1": [c, d]} | {cell: [cell] for cell in design.cells}
    if not design.has_time:
        sums |= {"column0": [a, c], "column1": [b, d], "all": [a, b, c, d]}
    return {name: total(rows, *cells) for name, cells in sums.items()}


def _as_data(design: Design, form: Form, strata: dict[str, Numbers]) -> Dataset:
    """A record for each cell, or for rates each column. The form learns the columns' names."""
    extras = [form.given[option] for option in _PER_STRATUM if option in form.given]
    records: list[list[Value]] = []
    for name, numbers in strata.items():
        a, b, c, d = (numbers[cell] for cell in design.cells)
        cells = (
            [(a, 1, c), (b, 0, d)]
            if design.has_time
            else [(1, 1, a), (1, 0, b), (0, 1, c), (0, 0, d)]
        )
        records += [[name, *cell, *(numbers[extra] for extra in extras)] for cell in cells]
    roles = (
        {"case": "cases", "exposure": "exposed", "time": "time"}
        if design.has_time
        else {"case": "case", "exposure": "exposed", "fweight": "count"}
    )
    if design.strata:
        roles["exposure"] = typed_name("exposure")
    form.given.update(roles)
    return typed_data([typed_name("stratum"), *roles.values(), *extras], records)
