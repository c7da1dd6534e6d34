"""The pages. Their addresses are public, and must keep working."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage

_TABLES = "Tables for epidemiologists"
_FURTHER = "Further analyses"


class Place(NamedTuple):
    section: str
    title: str


PLACES = {
    "home": Place("", "Home"),
    "data": Place("", "Data"),
    "command": Place("", "Command"),
    "report": Place("", "Report"),
    "ir": Place(_TABLES, "Incidence-rate ratio"),
    "cs": Place(_TABLES, "Cohort risk ratio"),
    "cc": Place(_TABLES, "Case–control odds ratio"),
    "tabodds": Place(_TABLES, "Odds by category"),
    "mhodds": Place(_TABLES, "Mantel–Haenszel odds"),
    "mcc": Place(_TABLES, "Matched case–control"),
    "power-mcc": Place("Power and sample size", "Matched case–control"),
    "outbreak": Place(_FURTHER, "Outbreak table"),
    "regression": Place(_FURTHER, "Regression"),
    "rratio": Place(_FURTHER, "Ratio of rate ratios"),
    "misclassification": Place(_FURTHER, "Misclassification"),
    "coverage": Place(_FURTHER, "Interval coverage"),
}


def script(address: str) -> Path:
    return Path(__file__).parent / "views" / f"{address.replace('-', '_')}.py"


def current_page() -> StreamlitPage:
    """Draws the menu."""
    sections: dict[str, list[StreamlitPage]] = {}
    for address, place in PLACES.items():
        page = st.Page(
            script(address), title=place.title, url_path=address, default=address == "home"
        )
        sections.setdefault(place.section, []).append(page)
    return st.navigation(sections, position="top")
