"""Buttons that do their work in the browser."""

from collections.abc import Iterable
from pathlib import Path

import streamlit as st

from dashboard.widgets.components.waiting import answer
from epicore.export.html import clipboard
from epicore.export.layout import Grid

_JS, _CSS = (Path(__file__).with_suffix(end).read_text(encoding="utf-8") for end in (".js", ".css"))


def copy_tables(key: str, grids: Iterable[Grid]) -> None:
    html, text = clipboard(grids)
    _button(key, "Copy", "Copy the tables, to paste into Word or Excel", html=html, text=text)


def copy_link(key: str, query: str) -> None:
    _button(key, "Copy link", "Copy a link that opens these numbers again", query=query)


def save_chart(key: str, label: str, container: str) -> None:
    """Presses the download button of the chart in the container with this key."""
    _button(key, label, "Your browser draws the file", chart=container)


def _button(key: str, label: str, help: str, **work: str) -> None:
    st.components.v2.component("button", js=_JS, css=_CSS)(
        key=key, data={"label": label, "help": help, "answer": answer(), **work}, width="content"
    )
