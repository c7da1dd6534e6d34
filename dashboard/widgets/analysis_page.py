"""The shape of every analysis page: the form on the left, and its result on the right."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard.menu import PLACES
from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.form import Job, field_labels
from dashboard.widgets.forms.links import followed_link
from dashboard.widgets.results.renderer import Extra, show_job
from dashboard.widgets.text import heading, problem
from epicore import InputError
from epicore.messages import Text, in_form_words, msg

# What a page shows on the right in place of a result.
Panel = Callable[[], None]


def analysis_page(
    page: str,
    introduction: Text,
    form: Callable[[], Job | Panel],
    extra: Extra | None = None,
    *,
    title: Text = "",
    result_share: float = 0.62,
    extra_leads: bool = False,
) -> None:
    """`extra` adds what the page offers to its result: last, or under the headline."""
    left, right = st.columns([1 - result_share, result_share], gap="medium")
    try:
        with left, st.container(key="inputs"):
            heading(title or PLACES[page].title, introduction, has_result=True)
            job = form()
        with right, st.container(key="result", gap="xsmall"):
            if not isinstance(job, Job):
                job()
                return
            with _in_words_of(job):
                show_job(page, job, extra, extra_leads=extra_leads)
    except InputError as error:
        with right:
            problem(error)


@contextmanager
def _in_words_of(job: Job) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.message = in_form_words(error.message, field_labels(job.request.syntax))
        raise


def wants_calculator(page: str) -> bool:
    """Until the user chooses, the page turns to whatever came last: data, or a link."""
    followed_link(page)
    fields, modes = Fields(page), {True: msg("Calculator"), False: msg("From data")}
    mode = fields.switch(
        "mode", msg("Input"), modes, not workspace().open, label_visibility="collapsed"
    )
    # A report item opens again in the mode that it was made in.
    fields.put("mode", mode)
    return mode
