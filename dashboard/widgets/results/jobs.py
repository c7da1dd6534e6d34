"""Running what a form asks for, once."""

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.forms.form import Job
from dashboard.widgets.text import tr
from epicore.project.dofile import Entry


def run_job(job: Job) -> Entry:
    """The command is run from its text, so the one that is shown is the one that was run."""
    cache = workspace().cache
    with st.spinner(tr("Working it out…"), show_time=True):
        return cache.entry(job.command, job.data)
