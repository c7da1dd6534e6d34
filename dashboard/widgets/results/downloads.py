"""The files that a result or a report is saved as, and how their numbers are rounded."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.components.drawing import with_own_browser
from dashboard.widgets.text import Markdown, literal, shown, tr
from epicore.export import FORMATS, Document, export
from epicore.messages import Text, msg
from epicore.presentation.rounding import STYLES, Display

_UNITS = {10**power: msg("per {unit}", unit=10**power) for power in range(7)}


def display() -> Display:
    return workspace().project.display


def display_menu() -> None:
    menu = st.popover(tr("Digits"), key="digits", on_change="rerun")
    if menu.open:
        unit = display().rate_unit
        with menu:
            _choose("digits", msg("Decimal places"), {count: str(count) for count in range(1, 9)})
            _choose("rate_unit", msg("Rates"), _UNITS | {unit: msg("per {unit}", unit=unit)})
            style_fields("menu")


def style_fields(scope: str) -> None:
    labels = {
        "interval_style": msg("Intervals"),
        "decimal_mark": msg("Decimal mark"),
        "p_style": msg("P-values"),
    }
    for name, label in labels.items():
        _choose(name, label, STYLES[name], scope)
    appendix_field(scope)


def appendix_field(scope: str) -> None:
    label = msg("Add the full tables, notes and commands")
    st.checkbox(literal(label), help=tr("In Word, HTML and Copy."), **_bound("appendix", scope))


def _choose(name: str, label: Text, options: Mapping[Any, Text], scope: str = "") -> None:
    help = tr("On every page, and in the report.")
    texts = {option: shown(text) for option, text in options.items()}
    st.selectbox(
        literal(label), texts, format_func=texts.__getitem__, help=help, **_bound(name, scope)
    )


def _bound(name: str, scope: str) -> dict[str, Any]:
    """The project has the value, and takes the new one before the page is drawn again."""
    key = f"display-{scope}-{name}"

    def change() -> None:
        space = workspace()
        shown = replace(space.project.display, **{name: st.session_state[key]})
        space.project = replace(space.project, display=shown)

    st.session_state[key] = getattr(display(), name)
    return {"key": key, "on_change": change}


def file_stem(title: Text) -> str:
    return re.sub(r"\W+", "-", shown(title).lower()).strip("-")[:60] or "epitables"


def download_menu(key: str, document: Document) -> None:
    download_buttons(key, document, ["docx"])
    menu = st.popover(tr("Download"), key=f"download-{key}", on_change="rerun")
    if menu.open:
        with menu:
            download_buttons(key, document, [name for name in FORMATS if name != "docx"])
            appendix_field(key)


def download_buttons(key: str, document: Document, formats: Iterable[str]) -> None:
    stem = file_stem(document.title or document.items[0].table_title)
    for name in formats:
        label, suffix, mime, _ = FORMATS[name]
        st.download_button(
            tr("{name} ({label})", name=label, label=Markdown(suffix)),
            with_own_browser(partial(export, document, name)),
            stem + suffix,
            mime,
            key=f"download-{key}-{name}",
            on_click="ignore",
            icon=":material/download:",
        )
