"""The pages, as each script in views/ describes itself in the docstring that it starts with.

The first line is the page's title. Further lines are `menu:` a section and a place in it, `home:`
a kind of study and the answer that leads here, and `search:` the words that people look for. A
page's address is its file's name. Addresses are public, and must keep working.
"""

import re
from copy import copy
from functools import cache
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage

SECTIONS = {
    "top": "",
    "tables": "Tables for epidemiologists",
    "planning": "Power and sample size",
    "describing": "Describe",
    "further": "Outbreaks and rates",
    "checking": "Adjust and check",
}
_VIEWS = Path(__file__).parent / "views"


class Place(NamedTuple):
    section: str
    title: str
    position: tuple[int, int]
    study: str
    answer: str
    search_words: str


def script(address: str) -> Path:
    return _VIEWS / f"{address.replace('-', '_')}.py"


def _place(path: Path) -> Place:
    title, *lines = path.read_text(encoding="utf-8").split('"""')[1].splitlines()
    said: dict[str, str] = {}
    for name, _, words in (line.partition(": ") for line in lines):
        said[name] = f"{said.get(name, '')} {words}".strip()
    section, number = said["menu"].split()
    study, _, answer = said.get("home", "").partition(" > ")
    position = list(SECTIONS).index(section), int(number)
    return Place(SECTIONS[section], title, position, study, answer, said.get("search", ""))


_FOUND = {path.stem.replace("_", "-"): _place(path) for path in _VIEWS.glob("[!_]*.py")}
PLACES = dict(sorted(_FOUND.items(), key=lambda pair: pair[1].position))


def search(words: str) -> list[str]:
    """The pages that know all these words, or their beginnings; first, those with the phrase."""
    wanted, found = _words(words), {}
    for address, place in PLACES.items():
        known = _words(f"{place.title} {address} {place.search_words} {place.answer} {place.study}")
        if (
            place.answer
            and wanted
            and all(f" {word.removesuffix('s')}" in known for word in wanted.split())
        ):
            found[address] = wanted not in _words(f"{place.title} {place.search_words}")
    return sorted(found, key=found.__getitem__)


def _words(text: str) -> str:
    return "".join(f" {word}" for word in re.findall(r"\w+", text.casefold()))


@cache
def _page(address: str) -> StreamlitPage:
    """Making them all anew takes a third of a run."""
    title = PLACES[address].title
    return st.Page(script(address), title=title, url_path=address, default=address == "home")


def current_page() -> StreamlitPage:
    """Draws the menu."""
    sections: dict[str, list[StreamlitPage]] = {}
    for address, place in PLACES.items():
        # Streamlit marks the page that may run, so each run needs its own.
        sections.setdefault(place.section, []).append(copy(_page(address)))
    return st.navigation(sections, position="top")
