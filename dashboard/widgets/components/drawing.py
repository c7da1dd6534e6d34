"""Has the visitor's own browser draw the figures of a download, when Chrome on the server cannot.

A download is built in a thread that cannot reach the page. So while one is awaited, the page keeps
asking whether there is anything to draw, and the thread waits for the files that it sends back.
"""

import base64
import secrets
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

import streamlit as st

from dashboard.server import patches
from epicore import InputError
from epicore.figures.chrome import Order
from epicore.figures.images import VISITOR
from epicore.messages import current_language, msg, speaking

_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "drawing"
# The box that Streamlit puts round a fragment would leave a gap too.
_HIDDEN = f"div:has(> div > .st-key-{_KEY}:only-child) {{ display: none }}"
_DEADLINE_SECONDS = 60
_STARTS = {"png": b"\x89PNG\r\n\x1a\n", "svg": b"<svg"}


@dataclass
class _Job:
    orders: Sequence[Order]
    answers: SimpleQueue[Any] = field(default_factory=SimpleQueue)


@dataclass
class _Tab:
    session: str
    # The number of the page's last question.
    heard: int = 0
    jobs: dict[str, _Job] = field(default_factory=dict)
    # The downloads that are being built.
    building: set[object] = field(default_factory=set)

    def is_waiting(self) -> bool:
        """Not once the tab is closed, or Ctrl+C has cut it off: the server waits for us to stop."""
        return patches.is_connected(self.session)

    def draw(self, orders: Sequence[Order]) -> list[bytes]:
        name, end = secrets.token_hex(8), time.monotonic() + _DEADLINE_SECONDS + len(orders)
        job = self.jobs[name] = _Job(orders)
        try:
            while self.is_waiting() and time.monotonic() < end:
                with suppress(Empty):
                    return _files(job.answers.get(timeout=0.1), orders)
        finally:
            self.jobs.pop(name, None)
        raise InputError(msg("Your browser did not draw the figure in time."))


def _files(answer: Any, orders: Sequence[Order]) -> list[bytes]:
    with suppress(TypeError, ValueError):
        files = [base64.b64decode(file) for file in answer]
        pairs = list(zip(files, orders, strict=True))
        if all(file.startswith(_STARTS[order["options"]["format"]]) for file, order in pairs):
            return files
    raise InputError(msg("Your browser could not draw the figure."))


def _tab() -> _Tab:
    if "drawing tab" not in st.session_state:
        st.session_state["drawing tab"] = _Tab(patches.session_id())
    tab: _Tab = st.session_state["drawing tab"]
    return tab


def with_own_browser(build: Callable[[], bytes]) -> Callable[[], bytes]:
    """For a download button whose file may hold figures."""
    tab, language = _tab(), current_language()

    def built() -> bytes:
        token = VISITOR.set(tab)
        tab.building.add(mark := object())
        try:
            with speaking(language):
                return build()
        finally:
            tab.building.discard(mark)
            VISITOR.reset(token)

    return built


def _hear() -> None:
    tab = _tab()
    match st.session_state[_KEY].get("asked"):
        case {"number": int(number), "drawn": dict(drawn)}:
            tab.heard = number
            for name, files in drawn.items():
                if job := tab.jobs.pop(name, None):
                    job.answers.put(files)


@st.fragment
def drawing_place() -> None:
    """Once on each page. Nothing of it is seen."""
    tab = _tab()
    data: dict[str, Any] = {"heard": tab.heard, "isBuilding": bool(tab.building)}
    if jobs := {name: job.orders for name, job in list(tab.jobs.items())}:
        from plotly.offline import get_plotlyjs

        # The page has plotly only if it shows a chart, and then keeps it to itself.
        data |= {"jobs": jobs, "plotly": get_plotlyjs()}
    st.components.v2.component("drawing", js=_JS, css=_HIDDEN, isolate_styles=False)(
        key=_KEY, data=data, on_asked_change=_hear
    )
