"""The project's other tables: listing, adding, replacing and removing them."""

from dataclasses import replace

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.other_table import table_upload
from dashboard.widgets.text import hint, small, tr
from epicore.messages import listed, msg, quoted


def tables_fields() -> None:
    space = workspace()
    names = space.cache.tables(space.project).names()
    for name, file in space.project.tables.items():
        if not file.content:
            hint(
                msg(
                    "This project was saved without its records. Give it {name}, or a newer "
                    "version.",
                    name=name,
                )
            )
    with Fields("data").folded(
        msg("Other tables ({number})", number=len(names)), "tables"
    ) as fields:
        if not fields.drawn:
            return
        small(
            msg(
                "A step can add their columns or rows to the data. The other sheets of your "
                "workbook are replaced along with it."
            )
        )
        if names:
            small(msg("Here now: {names}.", names=listed(map(quoted, names), 40)))
        options = {"": msg("A new table")} | {name: name for name in space.project.tables}
        name = (
            fields.pick("replacing", msg("The upload is, or replaces"), options, "")
            if len(options) > 1
            else ""
        )
        if table_upload("table", msg("Upload a table"), name):
            st.rerun()
        if name and st.button(tr("Remove {name}", name=name), type="tertiary"):
            others = {each: file for each, file in space.project.tables.items() if each != name}
            space.project = replace(space.project, tables=others)
            st.rerun()
