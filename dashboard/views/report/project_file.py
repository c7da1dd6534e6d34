"""Saving the project, opening one or a do-file, and closing it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.components.visit_link import close_project
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.upload import offer_project, taken_upload, upload_field
from dashboard.widgets.results.downloads import file_stem
from dashboard.widgets.text import hint, problem, small, tr
from epicore import InputError
from epicore.messages import Text, msg
from epicore.project.archive import SUFFIX, is_project, write_project
from epicore.project.dofile import DEFAULT_TITLE, decode_script
from epicore.project.dofile_import import with_dofile

_FIELDS = Fields("report/project")


def saving_fields() -> None:
    space = workspace()
    project = replace(space.project, forms=space.forms())
    if space.file and _FIELDS.flag("no records", msg("Leave the records out")):
        project = project.without_records()
        small(msg("It will name the columns, and the values that your steps and forms name."))
    elif space.file:
        hint(
            msg(
                "The saved project holds every record of {name}. Keep it as safe as that.",
                name=space.file.name,
            )
        )
    name = (
        space.project.title
        if space.project.title != DEFAULT_TITLE or not space.file
        else space.file.name.rpartition(".")[0]
    )
    with st.container(horizontal=True):
        if st.download_button(
            tr("Save project"),
            partial(write_project, project),
            file_stem(name) + SUFFIX,
            "application/octet-stream",
            key="save-project",
            type="primary",
            icon=":material/save:",
        ):
            space.saved = space.project
        is_closing = st.button(
            tr("Close project"), help=tr("Forgets the data, the forms and the report.")
        )
    if is_closing and space.is_unsaved:
        _FIELDS.put("closing", True)
    if _FIELDS.get("closing", False) and space.is_unsaved:
        problem(msg("This project has work that is not saved."))
        with st.container(horizontal=True):
            is_closing = st.button(tr("Close it, and lose that work"))
            st.button(tr("Keep it open"), on_click=_FIELDS.put, args=("closing", False))
    if is_closing:
        close_project()
        st.rerun()


def opening_fields() -> None:
    space = workspace()
    if file := taken_upload("project", msg("Open a saved project, or a do-file")):
        if is_project(file.name, file.content):
            offer_project(file)
        else:
            _FIELDS.put("do-file", file)
            _FIELDS.put("tried", None)
        st.rerun()
    upload_field(msg("Data to run it on"))
    if file := _FIELDS.get("do-file", None):
        _run_dofile(file.name, file.content, space.file.serial if space.file else 0)
    remarks: list[Text] = _FIELDS.get("remarks", [])
    for sentence in remarks:
        small(sentence)


def _run_dofile(name: str, content: bytes, data: int) -> None:
    """It is tried at once if there is no report to lose, and again whenever other data arrive."""
    space = workspace()
    is_due, replacing = _FIELDS.get("tried", None) != data, True
    if space.project.items:
        hint(
            msg("{name} is ready to run on {file}.", name=name, file=space.file.name)
            if space.file
            else msg("{name} is ready to run. No data file is open.", name=name)
        )
        with st.container(horizontal=True):
            replacing = st.button(tr("Run it, and replace this report"))
            is_due = st.button(tr("Run it, and add to this report")) or replacing
    if not is_due:
        if error := _FIELDS.get("error", ""):
            problem(error)
        return
    _FIELDS.put("tried", data)
    with st.spinner(tr("Running the do-file…"), show_time=True):
        try:
            script = decode_script(content)
            space.project, remarks = with_dofile(
                space.project, script, space.cache, replacing=replacing
            )
        except InputError as error:
            _FIELDS.put(
                "error", msg("{name} could not be run. {error}", name=name, error=error.message)
            )
        else:
            _FIELDS.reset()
            _FIELDS.put("remarks", remarks)
            Fields("reading").reset()
    st.rerun()
