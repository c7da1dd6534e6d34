"""The one field that takes a data file, a newer version of it, or a saved project."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.menu import script
from dashboard.server import patches
from dashboard.server.visits import VISITS, free_memory, workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.text import hint, literal, problem, shown, tr
from epicore import InputError
from epicore.messages import Text, msg, sentences
from epicore.project.archive import is_project, read_project
from epicore.project.data_file import File
from epicore.project.model import Project

_FIELDS = Fields("upload")
_KINDS = msg(
    "CSV, Excel, ODS, Stata, SPSS, SAS, R or Parquet, a zip or gzip of one, or a saved project. "
    "It is held in memory, and never written to disk."
)
_REPLACING = msg(
    "A newer version of the file keeps every step and choice, and updates every result."
)


def taken_upload(name: str, label: Text, help: Text = "") -> File | None:
    """What has just been uploaded. The widget lets go of it, so that it is held only once."""
    fields = _FIELDS.within(name)
    key = fields.key(str(st.session_state.get("uploads", 0)))
    upload = st.file_uploader(literal(label), key=key, help=literal(help) or None)
    if upload is None:
        return None
    file = File(upload.name, upload.getvalue())
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    patches.release_upload(upload.file_id)
    return file


def upload_field(label: Text = "") -> None:
    space, last = workspace(), workspace().project.file
    label = msg("Replace the data") if last else label or msg("Or upload your own file")
    with st.expander(literal(label), icon=":material/upload:") if space.file else nullcontext():
        file = taken_upload("data", label, sentences(_REPLACING if last else "", _KINDS))
    if file:
        _FIELDS.put("workbook", None)
        if is_project(file.name, file.content):
            offer_project(file)
        elif not (last and (_opens_as_before(file, last) or _asks_for_sheet(file, last))):
            open_file(file)
        st.rerun()
    if last and not last.content:
        hint(
            msg(
                "This project was saved without its records. Give it {name}, or a newer version.",
                name=last.name,
            )
        )
    if space.refused:
        kept = msg("{name} is still open.", name=space.file.name) if space.file else ""
        problem(sentences(space.refused[1], kept))
        st.button(tr("Dismiss"), on_click=_dismiss, type="tertiary")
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
        is_like = last.is_like(space.cache.reading(file).dataset.columns)
    except InputError:
        return False
    return is_like and open_file(file)


def open_file(file: File) -> bool:
    space, bar = workspace(), st.progress(0.0, tr("Reading the file"))
    had_file = space.file is not None
    try:
        VISITS.make_room(space, len(file.content))
    except InputError as error:
        space.refused = replace(file, content=b""), error.message
        return False
    try:
        space.take(file, lambda share, stage: bar.progress(share, literal(stage)))
    except InputError as error:
        space.refused = file, error.message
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
            _quiet_button(
                msg("Start clean instead"), "clean", partial(space.start_clean, file.name)
            )
            _quiet_button(msg("OK"), "news", partial(setattr, space, "news", ""))
    for at, (name, _) in enumerate(space.set_aside):
        hint(
            msg(
                "This file starts clean. The steps and report made on {name} are set aside.",
                name=name,
            )
        )
        with st.container(horizontal=True):
            _quiet_button(
                msg("Use that work on this file"), f"back {at}", partial(space.bring_back, at)
            )
            _quiet_button(msg("Forget it"), f"forget {at}", partial(_forget, at))


def _quiet_button(label: Text, key: str, action: Callable[[], None]) -> None:
    st.button(literal(label), key=key, on_click=action, type="tertiary")


def _forget(at: int) -> None:
    del workspace().set_aside[at : at + 1]


def _asks_for_sheet(file: File, last: File) -> bool:
    """If the sheet that was chosen has gone, the first is no safe guess."""
    if last.options.sheet is None:
        return False
    try:
        VISITS.make_room(workspace(), len(file.content))
        sheets = workspace().cache.reading(file).sheets
    except InputError:
        return False
    if len(sheets) > 1:
        _FIELDS.put("workbook", (file, sheets))
    return len(sheets) > 1


def _waiting_workbook() -> None:
    if not (waiting := _FIELDS.get("workbook", None)):
        return
    file, sheets = waiting
    hint(
        msg(
            "{name} has several sheets, and none is like the one that you chose before.",
            name=file.name,
        )
    )
    sheet = st.selectbox(
        tr("Which sheet has the data?"), sheets, index=None, placeholder=shown(msg("Choose"))
    )
    if sheet is not None or st.button(tr("Cancel"), key="workbook"):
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
        _FIELDS.put("refusal", error.message)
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
        _FIELDS.put("refusal", msg("The project cannot be opened. {error}", error=error.message))
        return
    free_memory()
    st.switch_page(script("report"))


def _waiting_project() -> None:
    if refusal := _FIELDS.get("refusal", ""):
        problem(sentences(refusal, msg("Nothing has changed here.")))
        st.button(
            tr("OK"), key="refusal", on_click=_FIELDS.put, args=("refusal", ""), type="tertiary"
        )
    if waiting := _FIELDS.get("project", None):
        name, project = waiting
        hint(msg("{name} would take the place of work that is not saved.", name=name))
        with st.container(horizontal=True):
            if st.button(tr("Open it, and lose that work")):
                _open_project(project)
                st.rerun()
            st.button(tr("Cancel"), on_click=_FIELDS.put, args=("project", None))
