"""What the data hold: a preview, and a line on each column."""

import numpy as np
import streamlit as st

from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.text import small
from epicore.dataset.dataset import Column, Dataset
from epicore.export.html import grid_html, notes_html
from epicore.export.layout import Grid

_PREVIEWED_CELLS = 100_000
_PREVIEWED_ROWS = 1000
_COLUMNS_A_PAGE = 40
_VALUES_IN_A_LINE = 12


def preview(data: Dataset) -> None:
    head = data.with_rows(slice(min(_PREVIEWED_ROWS, _PREVIEWED_CELLS // len(data.columns))))
    frame = head.to_frame(labels=True).set_axis(list(head.source_rows))
    st.dataframe(frame, height=460 if len(head) > 12 else "auto", placeholder="", alt="The data")
    cut = f"The first {len(head):,} rows are shown. " * (len(head) < len(data))
    small(f"{cut}The numbers on the left are the rows' places in the file.")


def codebook(data: Dataset) -> None:
    fields, names = Fields("codebook"), data.columns
    pages = {
        start: f"{names[start]} to {names[start : start + _COLUMNS_A_PAGE][-1]}"
        for start in range(0, len(names), _COLUMNS_A_PAGE)
    }
    start = fields.pick("page", "Columns", pages, 0) if len(pages) > 1 else 0
    shown = [data.variables[name] for name in names[start : start + _COLUMNS_A_PAGE]]
    rows = [
        [
            f"{c.name} ({c.label})" if c.label else c.name,
            _kind(c),
            f"{c.missing.sum():,}",
            _values(c),
        ]
        for c in shown
    ]
    headings = ["Column", "Type", "Missing", "Values, × their rows"]
    notes = dict.fromkeys(note for column in shown for note in column.notes)
    st.html(
        grid_html(Grid("", headings, [False, False, True, False], rows, 0, "")) + notes_html(notes)
    )
    options = column_roles.suitable(data, column_roles.ANY)
    if name := fields.choice(
        "column", "List every value of", options, None, placeholder="Choose a column"
    ):
        found = data.variables[name].categories
        listed = range(min(len(found), _PREVIEWED_ROWS))
        table = {"Value": [found.described(at) for at in listed], "Rows": found.frequencies[listed]}
        st.dataframe(table, hide_index=True, alt="Frequencies")
        if len(listed) < len(found):
            small(f"The first {len(listed):,} of {len(found):,} values are shown.")


def _kind(column: Column) -> str:
    if len(column.strays):
        return f"Numbers, with {column.categories.listing(column.strays)}"
    if column.is_date:
        return "Dates"
    return "Text" if column.is_text else "Labelled codes" if column.value_labels else "Numbers"


def _values(column: Column) -> str:
    found = column.categories
    # Codes for missing, such as 99, are among the lowest or the highest.
    ends = np.r_[0:3, len(found) - 3 : len(found)]
    shown = range(len(found)) if len(found) <= _VALUES_IN_A_LINE else ends
    parts = [f"{found.described(at)} ×{found.frequencies[at]:,}" for at in shown]
    if len(parts) < len(found):
        return f"{len(found):,} values: {', '.join(parts[:3])} … {', '.join(parts[3:])}"
    return ", ".join(parts)
