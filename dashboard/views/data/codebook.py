"""What the data hold: a preview, and a line on each column."""

import numpy as np
import streamlit as st

from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.column_roles import with_label
from dashboard.widgets.text import shown, small
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.export.html import grid_html, notes_html
from epicore.export.layout import Grid
from epicore.messages import Text, joined, msg, sentences

_PREVIEWED_CELLS = 100_000
_PREVIEWED_ROWS = 1000
_COLUMNS_A_PAGE = 40
_VALUES_IN_A_LINE = 12


def preview(data: Dataset) -> None:
    head = data.with_rows(slice(min(_PREVIEWED_ROWS, _PREVIEWED_CELLS // len(data.columns))))
    frame = head.to_frame(labels=True).set_axis(list(head.source_rows))
    st.dataframe(
        frame, height=460 if len(head) > 12 else "auto", placeholder="", alt=shown(msg("The data"))
    )
    cut = (
        msg("The first {number} rows are shown.", number=len(head)) if len(head) < len(data) else ""
    )
    small(sentences(cut, msg("The numbers on the left are the rows' places in the file.")))


def codebook(data: Dataset) -> None:
    fields, names = Fields("codebook"), data.columns
    pages = {
        start: msg(
            "{first} to {last}", first=names[start], last=names[start : start + _COLUMNS_A_PAGE][-1]
        )
        for start in range(0, len(names), _COLUMNS_A_PAGE)
    }
    start = fields.pick("page", msg("Columns"), pages, 0) if len(pages) > 1 else 0
    columns = [data.variables[name] for name in names[start : start + _COLUMNS_A_PAGE]]
    rows = [
        [
            shown(text)
            for text in (
                with_label(c),
                _kind(c),
                msg("{number}", number=c.missing.sum()),
                _values(c),
            )
        ]
        for c in columns
    ]
    headings = [
        *map(shown, (msg("Column"), msg("Type"), msg("Missing"), msg("Values, × their rows")))
    ]
    notes = dict.fromkeys(note for column in columns for note in column.notes)
    st.html(
        grid_html(Grid("", headings, [False, False, True, False], rows, 0, "")) + notes_html(notes)
    )
    options = column_roles.suitable(data, column_roles.ANY)
    if name := fields.choice(
        "column", msg("List every value of"), options, None, placeholder=msg("Choose a column")
    ):
        found = data.variables[name].categories
        listed = range(min(len(found), _PREVIEWED_ROWS))
        table = {
            shown(msg("Value")): [shown(found.described(at)) for at in listed],
            shown(msg("Rows")): found.frequencies[listed],
        }
        st.dataframe(table, hide_index=True, alt=shown(msg("Frequencies")))
        if len(listed) < len(found):
            small(
                msg(
                    "The first {number} of {total} values are shown.",
                    number=len(listed),
                    total=len(found),
                )
            )


def _kind(column: Column) -> Text:
    if len(column.strays):
        return msg("Numbers, with {values}", values=column.categories.listing(column.strays))
    if column.is_date:
        return msg("Dates")
    return (
        msg("Text")
        if column.is_text
        else msg("Labelled codes")
        if column.value_labels
        else msg("Numbers")
    )


def _values(column: Column) -> Text:
    found = column.categories
    # Codes for missing, such as 99, are among the lowest or the highest.
    ends = np.r_[0:3, len(found) - 3 : len(found)]
    places = range(len(found)) if len(found) <= _VALUES_IN_A_LINE else ends
    parts = [
        msg("{value} ×{number}", value=found.described(at), number=found.frequencies[at])
        for at in places
    ]
    if len(parts) < len(found):
        return msg(
            "{number} values: {first} … {last}",
            number=len(found),
            first=joined(parts[:3], ", "),
            last=joined(parts[3:], ", "),
        )
    return joined(parts, ", ")
