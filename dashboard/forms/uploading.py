"""The one field that takes a data file, a newer version of it, or a saved project."""

from dataclasses import replace

import streamlit as st

from dashboard import patches
from dashboard.fields import Fields
from dashboard.menu import script
from dashboard.text import hint, problem
from dashboard.visits import VISITS, free_memory, workspace
from epicore import InputError
from epicore.project.archive import is_project, read_project
from epicore.project.model import OWN, File, Project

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
        if is_project(file.name, file.content):
            offer_project(file)
        elif not (last and _opens_as_before(file, last)):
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
    space = workspace()
    if not space.news:
        return
    hint(space.news)
    with st.container(horizontal=True):
        if space.set_aside:
            st.button("Use that work on this file", on_click=space.bring_back, type="tertiary")
        else:
            st.button("Start clean instead", on_click=_start_clean, type="tertiary")
        st.button("OK", key="news", on_click=setattr, args=(space, "news", ""), type="tertiary")


def _start_clean() -> None:
    space = workspace()
    space.start_clean()
    space.news = "The earlier steps and report are set aside." * bool(space.set_aside)
    space.choose(OWN)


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
