"""Report

menu: top 4
home: I will start from my file > Rebuild a saved report
"""

import streamlit as st

from dashboard.results.downloads import display, display_menu, download_buttons, file_stem
from dashboard.results.rebuilding import REPORT, rebuilding_fields
from dashboard.results.view import MOST_ROWS
from dashboard.text import heading, hint, problem, small
from dashboard.workspace import OWN, Collected, workspace
from epicore.data.reading import ReadOptions
from epicore.errors import listed
from epicore.export.html import details_html, summary_html
from epicore.figures import PLOTLY_CONFIG
from epicore.project.dofile import Header, write_dofile

space = workspace()


def move(at: int, to: int) -> None:
    space.report.insert(to, space.report.pop(at))


def remove(at: int) -> None:
    REPORT.put("removed", (at, space.report.pop(at)))


def put_back(at: int, collected: Collected) -> None:
    space.report.insert(at, collected)
    REPORT.put("removed", None)


def item(at: int, collected: Collected) -> None:
    fields, found = REPORT.within(str(collected.serial)), collected.entry.item
    with st.container(horizontal=True, vertical_alignment="bottom"):
        title = fields.text("title", f"Title of item {at + 1}", found.heading)
        space.report[at] = collected.titled("" if title == found.findings.title else title)
        for label, to in (("Move up", at - 1), ("Move down", at + 1)):
            is_off = not 0 <= to < len(space.report)
            st.button(label, fields.key(label), on_click=move, args=(at, to), disabled=is_off)
        st.button("Remove", fields.key("remove"), on_click=remove, args=(at,))
    st.html(f'<div class="epi-summary">{summary_html(found.findings, display())}</div>')
    with fields.folded("Tables and figures") as folded:
        if folded.drawn:
            st.html(details_html(found.findings, display(), MOST_ROWS))
            for number, figure in enumerate(found.figures(display())):
                st.plotly_chart(
                    figure, theme=None, config=PLOTLY_CONFIG, key=fields.key(str(number))
                )


def saving() -> None:
    title = REPORT.text("title", "Title of the report", "Report") or "Report"
    header = Header(title, display(), space.file.options if space.file else ReadOptions())
    entries = [collected.entry for collected in space.report]
    document = header.document(entries)
    steps = space.sources[OWN].data.steps if any(entry.uses_file for entry in entries) else ()
    with st.container(horizontal=True):
        download_buttons("report", document, ("docx", "xlsx", "html"))
        st.download_button(
            "Do-file (.do)",
            lambda: write_dofile(header, entries, steps),
            f"{file_stem(title)}.do",
            "text/plain",
            help="The steps and commands, to run again. It holds none of your file's records.",
            on_click="ignore",
            icon=":material/download:",
        )
        display_menu()
    if len(files := {collected.file for collected in space.report} - {""}) > 1:
        problem(
            f"The items come from {listed(sorted(files))}, but a do-file runs them all on one file."
        )
    st.subheader("Methods", anchor=False)
    small(document.methods)


heading("Report", "Collect results, put them in order, and save them as one document.")
left, right = st.columns([0.4, 0.6], gap="large")
with right:
    if removed := REPORT.get("removed", None):
        st.button(
            "Put back the item just removed", on_click=put_back, args=removed, type="tertiary"
        )
    if not space.report:
        hint("The report is empty. Press “Add to report” on any result, or open a saved do-file.")
    for at, collected in enumerate(list(space.report)):
        with st.container(border=True):
            item(at, collected)
with left, st.container(key="inputs"):
    if space.report:
        saving()
    st.subheader("Rebuild a saved report", anchor=False)
    rebuilding_fields()
