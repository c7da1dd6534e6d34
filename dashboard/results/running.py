"""Running what a form asks for, once."""

import streamlit as st

from dashboard.forms.form import Job
from dashboard.workspace import workspace
from epicore.project.dofile import Entry, is_self_contained
from epicore.project.session import Session

_KEPT = 4


def run_job(job: Job) -> Entry:
    """The command is run from its text, so the one that is shown is the one that was run."""
    data, text = job.data, job.request.text
    # Typed data are built afresh on each change, and their steps say all there is to them.
    key = (text, data.steps if data is not None and is_self_contained(data.steps) else data)
    space = workspace()
    if key not in space.recent:
        session = Session(data)
        with st.spinner("Working it out…", show_time=True):
            session.run(text)
            # Kept before the spinner ends, where a click made meanwhile breaks off this run.
            kept = dict([*space.recent.items()][1 - _KEPT :])
            space.recent = kept | {key: session.entries[-1]}
    return space.recent[key]
