"""Buttons that do their work in the browser."""

from collections.abc import Iterable
from pathlib import Path

import streamlit as st

from dashboard.widgets.components.waiting import answer
from dashboard.widgets.text import shown
from epicore.export.html import clipboard
from epicore.export.layout import Grid
from epicore.messages import Text, msg

_JS, _CSS = (Path(__file__).with_suffix(end).read_text(encoding="utf-8") for end in (".js", ".css"))


def copy_tables(key: str, grids: Iterable[Grid]) -> None:
    html, text = clipboard(grids)
    _button(
        key, msg("Copy"), msg("Copy the tables, to paste into Word or Excel"), html=html, text=text
    )


def copy_link(key: str, query: str) -> None:
    _button(key, msg("Copy link"), msg("Copy a link that opens these numbers again"), query=query)


def save_chart(key: str, label: Text, container: str) -> None:
    """Presses the download button of the chart in the container with this key."""
    _button(key, label, msg("Your browser draws the file"), chart=container)


def _button(key: str, label: Text, help: Text, **work: str) -> None:
    texts = {"label": label, "help": help, "copied": msg("Copied"), "failed": msg("Not copied")}
    data = {name: shown(text) for name, text in texts.items()} | {"answer": answer(), **work}
    st.components.v2.component("button", js=_JS, css=_CSS)(key=key, data=data, width="content")
