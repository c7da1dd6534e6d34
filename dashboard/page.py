"""The shape of every analysis page: the form on the left, and its result on the right."""

from collections.abc import Callable

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms.form import Job
from dashboard.forms.links import followed_link
from dashboard.menu import PLACES
from dashboard.results.view import Extra, show_job
from dashboard.text import heading, problem
from dashboard.visits import workspace
from epicore import InputError


def analysis_page(
    page: str,
    introduction: str,
    form: Callable[[], Job],
    extra: Extra | None = None,
    *,
    title: str = "",
    result_share: float = 0.62,
) -> None:
    """`extra` adds what the page offers under the headline of its result."""
    left, right = st.columns([1 - result_share, result_share], gap="medium")
    try:
        with left, st.container(key="inputs"):
            heading(title or PLACES[page].title, introduction)
            job = form()
        with right, st.container(key="result", gap="xsmall"), in_words_of(job):
            show_job(page, job, extra)
    except InputError as error:
        with right:
            problem(error)


def wants_calculator(page: str) -> bool:
    """Until the user chooses, the page turns to whatever came last: data, or a link."""
    followed_link(page)
    fields, modes = Fields(page), {True: "Calculator", False: "From data"}
    mode = fields.switch("mode", "Input", modes, not workspace().open, label_visibility="collapsed")
    # A report item opens again in the mode that it was made in.
    fields.put("mode", mode)
    return mode
