"""Joins a tab to its visit, after a reload or a lost connection as well as at first.

Streamlit starts a new session each time, and the tab then says which visit is its own. A cookie
tells only that this browser has been here before, and so whether to wait for that word.
"""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from dashboard.server import patches
from dashboard.server.visits import VISITS, workspace
from dashboard.widgets.text import hint, problem
from epicore.messages import msg

_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_COMPONENT = "visit-key"
_EXPIRED = msg(
    "The work in this tab has expired, and the server no longer holds it. If you saved the "
    "project, open it on the Report page."
)


_ELSEWHERE = msg(
    "This tab is empty, because each tab has its own project. Your work is still in the tab where "
    "you began it. To bring it here, save the project there and open it on the Report page."
)


@contextmanager
def visiting() -> Iterator[bool]:
    """Goes round the whole page, and says whether the visit is known, so that it can be drawn."""
    state = st.session_state
    if "visit" not in state and st.context.cookies.get("epitables_returning") != "1":
        state["visit"] = VISITS.begin(may_take_waiting=True)
    elif "visit" in state and VISITS.get(state["visit"]) is None:
        _begin_again(is_expired=state.get("has work", False))
    if visit := VISITS.get(state.get("visit", "")):
        visit.sessions.add(patches.session_id())
        visit.last_used = visit.last_open = time.monotonic()
    place = st.container(key="visit-place")
    with st.empty():
        if state.get("expired") and not workspace().project.has_work:
            problem(_EXPIRED)
        elif state.get("elsewhere") and not workspace().project.has_work:
            hint(_ELSEWHERE)
    yield visit is not None
    state["has work"] = workspace().project.has_work
    state["expired"] = state.get("expired") and not state["has work"]
    data = {
        "key": state.get("visit", ""),
        "question": state.setdefault("visit question", secrets.token_hex(8)),
        "hasHeard": state.get("heard", False),
        "hasWork": state["has work"],
        "isUnsaved": workspace().is_unsaved,
    }
    with place:
        st.components.v2.component("visit", js=_JS)(
            key=_COMPONENT, data=data, on_claim_change=_hear
        )


def close_project() -> None:
    VISITS.end(st.session_state["visit"])
    _begin_again(is_expired=False)


def _begin_again(*, is_expired: bool, may_take_waiting: bool = False) -> None:
    key = VISITS.begin(may_take_waiting=may_take_waiting)
    st.session_state.update({"visit": key, "heard": True, "expired": is_expired})


def _hear() -> None:
    state = st.session_state
    claim = state[_COMPONENT]["claim"]
    if state.get("heard") or not isinstance(claim, dict):
        return
    key, was_expired = str(claim.get("key")), bool(claim.get("hasWork"))
    state["elsewhere"] = bool(claim.get("isWorkElsewhere"))
    if VISITS.get(key) is not None:
        # Without its cookie, the tab was given a new visit meanwhile.
        if "visit" in state and state["visit"] != key:
            VISITS.end(state["visit"])
        state.update({"visit": key, "heard": True})
    elif "visit" in state:
        state.update({"heard": True, "expired": was_expired})
    else:
        # A tab left open from an earlier start must not take the project meant for the new one.
        _begin_again(is_expired=was_expired, may_take_waiting=bool(claim.get("isLoading")))
