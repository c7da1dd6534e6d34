"""The Variables view: a line on what each column means, and the columns chosen to be changed."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.server.workspace import Source
from dashboard.views.data.variable_editor import editor
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.text import shown
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.variable_settings import KINDS
from epicore.messages import Text, joined, listed, msg, plural

_BARS = 12
_lines: WeakKeyDictionary[Dataset, list[dict[str, Any]]] = WeakKeyDictionary()


def variables_view(source: Source) -> None:
    data, fields = source.data, Fields("variables").within(source.name)
    key = fields.key(f"table {fields.get('round', 0)}")

    def take_selection() -> None:
        rows = st.session_state[key]["selection"]["rows"]
        fields.put("chosen", [data.columns[row] for row in rows if row < len(data.columns)])

    if data not in _lines:
        _lines[data] = [_line(data, column) for column in data.variables.values()]
    table = pd.DataFrame(_lines[data]).map(
        lambda cell: shown(cell) if isinstance(cell, Text) else cell
    )
    st.dataframe(
        table if table["Label"].any() else table.drop(columns="Label"),
        key=key,
        on_select=take_selection,
        selection_mode="multi-row",
        hide_index=True,
        height=283
        if len(table) > 7 and fields.get("chosen", ())
        else "content"
        if len(table) <= 25
        else 910,
        column_config={
            "Name": st.column_config.TextColumn(shown(msg("Name")), width=130, pinned=True),
            "Label": st.column_config.TextColumn(shown(msg("Label")), width=150),
            "Kind": st.column_config.TextColumn(shown(msg("Kind"))),
            "Values": st.column_config.TextColumn(shown(msg("Values")), width=190),
            "Missing": st.column_config.NumberColumn(shown(msg("Missing"))),
            "Distribution": st.column_config.BarChartColumn(
                shown(msg("Distribution")), width=100, y_min=0, color="blue"
            ),
        },
        alt=shown(msg("The columns, and what each one means")),
    )
    names = fields.several(
        "chosen",
        msg("Columns to change"),
        column_roles.shown_names(data),
        placeholder=msg("Tick them above, or choose them here"),
    )
    if not names:
        return
    if (kin := _kin(data, names)) and fields.flag(
        "kin",
        plural(
            "And the {count} other column with the same values",
            "And the {count} other columns with the same values",
            len(kin),
        ),
    ):
        names = [name for name in data.columns if name in {*names, *kin}]
    with st.container(border=True):
        if editor(source, fields, [data.variables[name] for name in names]):
            round_ = fields.get("round", 0)
            fields.reset()
            fields.put("round", round_ + 1)
            st.rerun()


def _kin(data: Dataset, names: list[str]) -> list[str]:
    """The other columns that hold just what one of these holds, unsure answers aside."""
    few = [name for name, found in column_roles.profiles(data).items() if 0 < found.values <= _BARS]
    if not set(names) <= set(few):
        return []
    held = {
        name: set(column_roles.values_of(data.variables[name], with_unsure=False).values())
        for name in few
    }
    known = [held[name] for name in names]
    return [name for name in few if name not in names and held[name] in known]


def _line(data: Dataset, column: Column) -> dict[str, object]:
    kind = column_roles.kind_of(data, column)
    return {
        "Name": column.name,
        "Label": column.label,
        "Kind": KINDS[kind],
        "Values": _values(column, kind),
        "Missing": int(column.missing.sum()),
        "Distribution": _bars(column, kind),
    }


def _values(column: Column, kind: str) -> Text:
    found = column.categories
    if not len(found):
        return msg("None")
    if kind == "yesno" and column.answers is not None:
        yes, no = (
            joined(map(found.described, np.flatnonzero(column.answers == side)[:4].tolist()), ", ")
            for side in (1, 0)
        )
        return msg("Yes: {yes}. No: {no}", yes=yes or msg("none"), no=no or msg("none"))
    if kind in ("number", "date") and found.ordered:
        low, high = (found.label(at) for at in (0, len(found) - 1))
        if kind == "number" and not column.value_labels:
            low, high = (f"{found.numbers[at]:.6g}" for at in (0, -1))
        return msg("{low} to {high}", low=low, high=high)
    if kind == "identifier":
        return msg("{number} different", number=len(found))
    labels = found.labels(range(min(len(found), 7)))
    text = (
        joined([*labels[:6], "…" * (len(labels) > 6)], " < ")
        if kind == "ordered"
        else listed(labels, 6)
    )
    reference = column.meaning.reference
    places = [] if reference is None else found.find(reference)
    return (
        msg("Reference: {label}. {text}", label=found.label(places[0]), text=text)
        if places
        else text
    )


def _bars(column: Column, kind: str) -> list[int]:
    found = column.categories
    if kind == "identifier" or not len(found):
        return []
    if len(found) <= _BARS:
        return list(map(int, found.frequencies))
    scale = found.numbers
    if isinstance(column.cells, pd.Categorical) and kind == "date":
        days = column.written.by_order[column.meaning.date_order or "dmy"]
        other = column.written.by_order["mdy"]
        days = other if np.isnan(other).sum() < np.isnan(days).sum() else days
        scale = days[column.cells.categories.get_indexer(pd.Index(found.values))]
    if (
        not (known := abs(scale) < 1e15).any()
        or np.ptp(scale[known]) < 1e-6 * abs(scale[known]).max()
    ):
        return sorted(map(int, found.frequencies), reverse=True)[:_BARS]
    return list(map(int, np.histogram(scale[known], _BARS, weights=found.frequencies[known])[0]))
