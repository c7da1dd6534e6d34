"""Rebuilding a report from its do-file."""

from dataclasses import replace

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms.source import open_file, upload_field
from dashboard.results.downloads import set_display
from dashboard.text import hint, problem
from dashboard.workspace import OWN, workspace
from epicore import InputError
from epicore.data import limits
from epicore.data.reading import ReadOptions
from epicore.project.dofile import decode_script, is_self_contained, read_header
from epicore.project.session import Session

REPORT = Fields("report")
_FIELDS = Fields("rebuilding")


def rebuilding_fields() -> None:
    space = workspace()
    upload = st.file_uploader(
        "Do-file",
        key=_FIELDS.key(str(_FIELDS.get("round", 0))),
        max_upload_size=limits.SCRIPT_BYTES // 1024**2,
    )
    if upload is not None:
        _FIELDS.put("round", space.serial())
        _FIELDS.put("waiting", (upload.name, upload.getvalue()))
        _FIELDS.put("tried", None)
        st.rerun()
    upload_field("Newer data to run it on" if space.file else "Data to run it on")
    name, content = _FIELDS.get("waiting", ("", b""))
    if not name:
        return
    # It is tried at once if there is no report to lose, and again whenever other data arrive.
    is_due = not space.report and _FIELDS.get("tried", None) != space.opening
    if space.report:
        hint(f"{name} is ready to run on {space.file.name if space.file else 'no data file'}.")
        with st.container(horizontal=True):
            replacing = st.button("Run it, and replace this report")
            is_due = st.button("Run it, and add to this report") or replacing
    else:
        replacing = True
        is_due = st.button("Run it again") or is_due
    if is_due:
        try:
            _rebuild(content, replacing=replacing)
            _FIELDS.put("error", "")
        except InputError as error:
            _FIELDS.put("error", f"{name} could not be run. {error}")
        _FIELDS.put("tried", space.opening)
        st.rerun()
    if error_text := _FIELDS.get("error", ""):
        problem(error_text)


def _rebuild(content: bytes, *, replacing: bool) -> None:
    """The report is changed only if the whole file runs."""
    space, script = workspace(), decode_script(content)
    header = read_header(script)
    file = space.file
    is_misread = file and header.reading not in (file.options, ReadOptions())
    if file and is_misread and not open_file(replace(file, options=header.reading)):
        raise InputError("The data cannot be read in the way that it says.")
    own = space.sources.get(OWN)
    session = Session(own.original if own else None)
    with st.spinner("Running the do-file…", show_time=True):
        session.run(script)
    if not session.entries:
        raise InputError("It holds no analysis.")
    if replacing:
        space.report.clear()
        REPORT.put("title", header.title or "Report")
        set_display(header.display)
    for entry in session.entries:
        space.collect(entry)
    if (
        own
        and not own.steps
        and session.data is not None
        and not is_self_contained(session.data.steps)
    ):
        own.set_steps(session.data.steps)
