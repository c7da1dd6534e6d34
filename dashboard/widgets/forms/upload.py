"""The one field that takes a data file, a newer version of it, or a saved project."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.menu import script
from dashboard.server import patches
from dashboard.server.visits import VISITS, free_memory, workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.text import hint, problem
from epicore import InputError
from epicore.project.archive import is_project, read_project
from epicore.project.model import File, Project

_FIELDS = Fields("upload")
_KINDS = (
    "CSV, Excel, ODS, Stata, SPSS, SAS, R or Parquet, a zip or gzip of one, or a saved project. It "
    "is held in memory, and never written to disk."
)
_REPLACING = "A newer version of the file keeps every step and choice, and updates every result. "


def taken_upload(name: str, label: str, help: str = "") -> File | None:
    """What has just been uploaded. The widget lets go of it, so that it is held only once."""
    fields = _FIELDS.within(name)
    key = fields.key(str(st.session_state.get("uploads", 0)))
    upload = st.file_uploader(label, key=key, help=help or None)
    if upload is None:
        return None
    file = File(upload.name, upload.getvalue())
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    patches.release_upload(upload.file_id)
    return file


def upload_field(label: str = "Or upload your own file") -> None:
    space, last = workspace(), workspace().project.file
    words = ("Replace the data", _REPLACING + _KINDS) if last else (label, _KINDS)
    if file := taken_upload("data", *words):
        _FIELDS.put("workbook", None)
        if is_project(file.name, file.content):
            offer_project(file)
        elif not (last and (_opens_as_before(file, last) or _asks_for_sheet(file, last))):
            open_file(file)
        st.rerun()
    if last and not last.content:
        hint(
            f"This project was saved without its records. Give it {last.name}, or a newer version."
        )
    if space.refused:
        kept = f" {space.file.name} is still open." if space.file else ""
        problem(space.refused[1] + kept)
        st.button("Dismiss", on_click=_dismiss, type="tertiary")
    _waiting_workbook()
    _news()
    _waiting_project()


def _opens_as_before(file: File, last: File) -> bool:
    """The choices made for reading the last file hold only for one like it."""
    if last.options == file.options:
        return False
    space, file = workspace(), replace(file, options=last.options)
    try:
        VISITS.make_room(space, len(file.content))
        is_like = last.is_like(space.memory.reading(file).dataset.columns)
    except InputError:
        return False
    return is_like and open_file(file)


def open_file(file: File) -> bool:
    space, bar = workspace(), st.progress(0.0, "Reading the file")
    had_file = space.file is not None
    try:
        VISITS.make_room(space, len(file.content))
    except InputError as error:
        space.refused = replace(file, content=b""), str(error)
        return False
    try:
        space.take(file, bar.progress)
    except InputError as error:
        space.refused = file, str(error)
    if had_file:
        free_memory()
    bar.empty()
    return space.refused is None


def _dismiss() -> None:
    workspace().refused = None
    # The choices for reading go back to those of the file that is open.
    Fields("reading").reset()


def _news() -> None:
    space, file = workspace(), workspace().project.file
    if space.news and file:
        hint(space.news)
        with st.container(horizontal=True):
            _quiet_button("Start clean instead", "clean", partial(space.start_clean, file.name))
            _quiet_button("OK", "news", partial(setattr, space, "news", ""))
    for at, (name, _) in enumerate(space.set_aside):
        hint(f"This file starts clean. The steps and report made on {name} are set aside.")
        with st.container(horizontal=True):
            _quiet_button("Use that work on this file", f"back {at}", partial(space.bring_back, at))
            _quiet_button("Forget it", f"forget {at}", partial(_forget, at))


def _quiet_button(label: str, key: str, action: Callable[[], None]) -> None:
    st.button(label, key=key, on_click=action, type="tertiary")


def _forget(at: int) -> None:
    del workspace().set_aside[at : at + 1]


def _asks_for_sheet(file: File, last: File) -> bool:
    """If the sheet that was chosen has gone, the first is no safe guess."""
    if last.options.sheet is None:
        return False
    try:
        VISITS.make_room(workspace(), len(file.content))
        sheets = workspace().memory.reading(file).sheets
    except InputError:
        return False
    if len(sheets) > 1:
        _FIELDS.put("workbook", (file, sheets))
    return len(sheets) > 1


def _waiting_workbook() -> None:
    if not (waiting := _FIELDS.get("workbook", None)):
        return
    file, sheets = waiting
    hint(f"{file.name} has several sheets, and none is like the one that you chose before.")
    sheet = st.selectbox("Which sheet has the data?", sheets, index=None)
    if sheet is not None or st.button("Cancel", key="workbook"):
        _FIELDS.put("workbook", None)
        if sheet is not None:
            open_file(replace(file, options=replace(file.options, sheet=sheet)))
        st.rerun()


def offer_project(file: File) -> None:
    """It opens at once, unless it would replace unsaved work."""
    _FIELDS.put("refusal", "")
    try:
        project = read_project(file.name, file.content)
    except InputError as error:
        _FIELDS.put("refusal", str(error))
        return
    if workspace().is_unsaved:
        _FIELDS.put("project", (file.name, project))
    else:
        _open_project(project)


def _open_project(project: Project) -> None:
    space = workspace()
    _FIELDS.put("project", None)
    try:
        VISITS.make_room(space, len(project.file.content) if project.file else 0)
        space.load(project)
    except InputError as error:
        _FIELDS.put("refusal", f"The project cannot be opened. {error}")
        return
    free_memory()
    st.switch_page(script("report"))


def _waiting_project() -> None:
    if refusal := _FIELDS.get("refusal", ""):
        problem(f"{refusal} Nothing has changed here.")
        st.button("OK", key="refusal", on_click=_FIELDS.put, args=("refusal", ""), type="tertiary")
    if waiting := _FIELDS.get("project", None):
        name, project = waiting
        hint(f"{name} would take the place of work that is not saved.")
        with st.container(horizontal=True):
            if st.button("Open it, and lose that work"):
                _open_project(project)
                st.rerun()
            st.button("Cancel", on_click=_FIELDS.put, args=("project", None))
