"""The menu and the search, from the pages that each family in views/ declares."""

import re
from copy import copy
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from dashboard import views
from dashboard.page import Page, Section
from epicore.messages import Text, words

_FOLDERS: dict[Page, Path] = {
    page: Path(views.__path__[0], family.name)
    for family in iter_modules(views.__path__)
    for page in import_module(f"{views.__name__}.{family.name}").PAGES
}
PLACES = {
    page.address: page
    for page in sorted(_FOLDERS, key=lambda p: (list(Section).index(p.section), p.position))
}


def script(address: str) -> Path:
    return _FOLDERS[PLACES[address]] / f"{address.replace('-', '_')}_page.py"


def search(typed: str) -> list[str]:
    """The pages that know all these words, or their beginnings; first, those with the phrase."""
    wanted, found = _keywords(typed), {}
    for address, page in PLACES.items():
        if not (page.study and wanted):
            continue
        known = _keywords(page.title, address, page.search_words, page.answer, page.study.value)
        if all(f" {word.removesuffix('s')}" in known for word in wanted.split()):
            found[address] = wanted not in _keywords(page.title, page.search_words)
    return sorted(found, key=found.__getitem__)


def _keywords(*texts: Text) -> str:
    return "".join(f" {w}" for text in texts for w in re.findall(r"\w+", words(text).casefold()))


@cache
def _streamlit_page(address: str, title: str) -> StreamlitPage:
    """Making them all anew takes a third of a run."""
    return st.Page(script(address), title=title, url_path=address, default=address == "home")


def current_page() -> StreamlitPage:
    """Draw the menu, and return the page that is chosen."""
    sections: dict[str, list[StreamlitPage]] = {}
    for address, page in PLACES.items():
        # Streamlit marks the page that may run, so each run needs its own.
        own = copy(_streamlit_page(address, words(page.title)))
        sections.setdefault(words(page.section.value), []).append(own)
    return st.navigation(sections, position="top")
