"""Saving the project, opening one or a do-file, and closing it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.components.visit_link import close_project
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.upload import offer_project, taken_upload, upload_field
from dashboard.widgets.results.downloads import file_stem
from dashboard.widgets.text import hint, problem, small
from epicore import InputError
from epicore.project.archive import SUFFIX, is_project, write_project
from epicore.project.dofile import decode_script
from epicore.project.dofile_import import with_dofile

_FIELDS = Fields("report/project")


def saving_fields() -> None:
    space = workspace()
    project = replace(space.project, forms=space.forms())
    if space.file and _FIELDS.flag("no records", "Leave the records out"):
        project = project.without_records()
        small("It will name the columns, and the values that your steps and forms name.")
    elif space.file:
        hint(f"The saved project holds every record of {space.file.name}. Keep it as safe as that.")
    name = (
        space.project.title
        if space.project.title != "Report" or not space.file
        else space.file.name.rpartition(".")[0]
    )
    with st.container(horizontal=True):
        if st.download_button(
            "Save project",
            partial(write_project, project),
            file_stem(name) + SUFFIX,
            "application/octet-stream",
            key="save-project",
            type="primary",
            icon=":material/save:",
        ):
            space.saved = space.project
        is_closing = st.button("Close project", help="Forgets the data, the forms and the report.")
    if is_closing and space.is_unsaved:
        _FIELDS.put("closing", True)
    if _FIELDS.get("closing", False) and space.is_unsaved:
        problem("This project has work that is not saved.")
        with st.container(horizontal=True):
            is_closing = st.button("Close it, and lose that work")
            st.button("Keep it open", on_click=_FIELDS.put, args=("closing", False))
    if is_closing:
        close_project()
        st.rerun()


def opening_fields() -> None:
    space = workspace()
    if file := taken_upload("project", "Open a saved project, or a do-file"):
        if is_project(file.name, file.content):
            offer_project(file)
        else:
            _FIELDS.put("do-file", file)
            _FIELDS.put("tried", None)
        st.rerun()
    upload_field("Data to run it on")
    if file := _FIELDS.get("do-file", None):
        _run_dofile(file.name, file.content, space.file.serial if space.file else 0)
    remarks: list[str] = _FIELDS.get("remarks", [])
    for sentence in remarks:
        small(sentence)


def _run_dofile(name: str, content: bytes, data: int) -> None:
    """It is tried at once if there is no report to lose, and again whenever other data arrive."""
    space = workspace()
    is_due, replacing = _FIELDS.get("tried", None) != data, True
    if space.project.items:
        hint(f"{name} is ready to run on {space.file.name if space.file else 'no data file'}.")
        with st.container(horizontal=True):
            replacing = st.button("Run it, and replace this report")
            is_due = st.button("Run it, and add to this report") or replacing
    if not is_due:
        if error := _FIELDS.get("error", ""):
            problem(error)
        return
    _FIELDS.put("tried", data)
    with st.spinner("Running the do-file…", show_time=True):
        try:
            script = decode_script(content)
            space.project, remarks = with_dofile(
                space.project, script, space.memory, replacing=replacing
            )
        except InputError as error:
            _FIELDS.put("error", f"{name} could not be run. {error}")
        else:
            _FIELDS.reset()
            _FIELDS.put("remarks", remarks)
            Fields("reading").reset()
    st.rerun()
