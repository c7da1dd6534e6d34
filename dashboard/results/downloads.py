"""The files that a result or a report is saved as, and how their numbers are rounded."""

import re
from collections.abc import Iterable
from functools import partial

import streamlit as st

from dashboard.fields import Fields
from epicore.export import FORMATS, Document, export
from epicore.findings.rounding import Display

_DISPLAY = Fields("display")
_UNITS = {10**power: f"per {10**power:,}" for power in range(7)}


def display() -> Display:
    return Display(_DISPLAY.get("digits", Display.digits), _DISPLAY.get("unit", Display.rate_unit))


def set_display(shown: Display) -> None:
    _DISPLAY.put("digits", shown.digits)
    _DISPLAY.put("unit", shown.rate_unit)


def display_menu() -> None:
    menu = st.popover("Digits", key="digits", on_change="rerun")
    if menu.open:
        shown = display()
        with menu:
            digits = {count: str(count) for count in range(1, 9)}
            _DISPLAY.pick("digits", "Decimal places", digits, shown.digits, help="On every page.")
            units = _UNITS | {shown.rate_unit: f"per {shown.rate_unit:,}"}
            _DISPLAY.pick("unit", "Rates", units, shown.rate_unit)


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
