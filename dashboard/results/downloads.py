"""The files that a result or a report is saved as, and how their numbers are rounded."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.visits import workspace
from epicore.export import FORMATS, Document, export
from epicore.findings.rounding import Display

_UNITS = {10**power: f"per {10**power:,}" for power in range(7)}


def display() -> Display:
    return workspace().project.display


def display_menu() -> None:
    menu = st.popover("Digits", key="digits", on_change="rerun")
    if menu.open:
        shown = display()
        with menu:
            digits = {count: str(count) for count in range(1, 9)}
            _choose("digits", "Decimal places", digits, help="On every page.")
            _choose("rate_unit", "Rates", _UNITS | {shown.rate_unit: f"per {shown.rate_unit:,}"})


def _choose(name: str, label: str, options: Mapping[Any, str], help: str | None = None) -> None:
    """The project has the value, and takes the new one before the page is drawn again."""
    key = f"display-{name}"

    def change() -> None:
        space = workspace()
        shown = replace(space.project.display, **{name: st.session_state[key]})
        space.project = replace(space.project, display=shown)

    st.session_state[key] = getattr(display(), name)
    st.selectbox(
        label, options, format_func=options.__getitem__, key=key, help=help, on_change=change
    )


def file_stem(title: str) -> str:
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:60] or "epitables"


def download_menu(key: str, document: Document) -> None:
    menu = st.popover("Download", key=f"download-{key}", on_change="rerun")
    if menu.open:
        with menu:
            download_buttons(key, document, FORMATS)


def download_buttons(key: str, document: Document, formats: Iterable[str]) -> None:
    stem = file_stem(document.title or document.items[0].heading)
    for name in formats:
        label, suffix, mime, _ = FORMATS[name]
        st.download_button(
            f"{label} ({suffix})",
            partial(export, document, name),
            stem + suffix,
            mime,
            key=f"download-{key}-{name}",
            on_click="ignore",
            icon=":material/download:",
        )
