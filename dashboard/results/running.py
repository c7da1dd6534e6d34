"""Running what a form asks for, once."""

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms.form import Job
from epicore.script.dofile import Entry, is_self_contained
from epicore.script.session import Session

_KEPT = 4


def run_job(job: Job) -> Entry:
    """The command is run from its text, so the one that is shown is the one that was run."""
    data, text = job.data, job.request.text
    # Typed data are built afresh on each change, and their steps say all there is to them.
    key = (text, data.steps if data is not None and is_self_contained(data.steps) else data)
    cache = Fields("results")
    recent: dict[object, Entry] = cache.get("recent", {})
    if key not in recent:
        session = Session(data)
        with st.spinner("Working it out…", show_time=True):
            session.run(text)
        recent = dict([*recent.items()][1 - _KEPT :]) | {key: session.entries[-1]}
        cache.put("recent", recent)
    return recent[key]
