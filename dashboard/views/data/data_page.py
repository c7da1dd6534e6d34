"""The page “Data”."""

from functools import partial

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.server.workspace import Source
from dashboard.views.data.codebook import codebook, preview
from dashboard.views.data.data_checks import check_these
from dashboard.views.data.open_file import opening_fields
from dashboard.views.data.other_tables import tables_fields
from dashboard.views.data.step_list import step_adder, step_list
from dashboard.views.data.variable_table import variables_view
from dashboard.widgets.fields import Fields
from dashboard.widgets.results.downloads import file_stem
from dashboard.widgets.results.report_items import tell_changes
from dashboard.widgets.text import heading, hint, small, tr
from epicore.export.dataset import dataset_csv
from epicore.export.html import notes_html
from epicore.messages import column_count, msg, row_count

VIEWS = {"Preview": msg("Preview"), "Variables": msg("Variables"), "Codebook": msg("Codebook")}


def contents(source: Source) -> None:
    data = source.data
    with st.container(horizontal=True, vertical_alignment="center"):
        view = Fields("data").switch(
            "view", msg("View"), VIEWS, "Preview", label_visibility="collapsed"
        )
        small(
            msg(
                "{rows} and {columns}",
                rows=row_count(len(data)),
                columns=column_count(len(data.columns)),
            )
        )
        has_labels = any(column.value_labels for column in data.variables.values())
        for labels in (True, False)[: 1 + has_labels]:
            st.download_button(
                tr("Download as CSV") if labels else tr("With codes, not labels"),
                partial(dataset_csv, data, labels=labels),
                f"{file_stem(data.name)}-prepared.csv",
                "text/csv",
                on_click="ignore",
                icon=":material/download:",
            )
    if not source.misfit:
        check_these(source, is_open=view == "Preview")
    if view != "Variables":
        (preview if view == "Preview" else codebook)(data)
    elif source.misfit:
        hint(
            msg(
                "Correct or remove the step that does not fit, and the columns can then be changed."
            )
        )
    else:
        variables_view(source)
    if data.notes:
        st.html(notes_html(data.notes))


heading(
    msg("Data"),
    msg(
        "Open a file and prepare it. Every page then uses it, and the file itself is never changed."
    ),
)
left, right = st.columns([0.4, 0.6], gap="large")
space = workspace()
with left, st.container(key="inputs"):
    opening_fields()
    tables_fields()
    if space.open:
        st.subheader(tr("Steps"), anchor=False)
        step_adder(space.source(space.open))
        step_list(space.source(space.open))
with right:
    with st.container():
        tell_changes(space.outcomes())
    if space.open:
        contents(space.source(space.open))
    else:
        hint(
            msg(
                "No data are open yet. Upload a file with one row for each person, or one row of "
                "counts for each group. To try things out, choose an example."
            )
        )
