"""Makes every button wait until the page shows the result of all that was entered.

The browser holds the click back and asks a numbered question. Each message to the server carries
every field, so a run that ends with that number as its answer has taken in every earlier edit.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "question"


def answer() -> int:
    """The number of the last question that this run has heard."""
    return int(st.session_state.get("asked", 0))


@contextmanager
def buttons_waiting() -> Iterator[None]:
    """Goes round the whole page. A run that is broken off for another gives no answer."""
    place = st.container(key="waiting")

    def reply() -> None:
        with place:
            st.components.v2.component("waiting", js=_JS)(
                key=_KEY,
                data={"answer": answer()},
                on_asked_change=lambda: st.session_state.update(
                    asked=st.session_state[_KEY]["asked"]
                ),
            )

    try:
        yield
    except Exception:
        reply()
        raise
    reply()
