"""Putting a result in the report, opening an item again, and telling which items have changed."""

import streamlit as st

from dashboard.menu import PLACES, script
from dashboard.server.form_values import from_json
from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.source import hand_over_item
from dashboard.widgets.text import as_html, hint, tr
from epicore.analyses.command import Analysis
from epicore.analyses.registry import ANALYSES
from epicore.messages import listed, msg, plural, sentences
from epicore.project.dofile import Entry
from epicore.project.model import ReportItem
from epicore.project.result_cache import Outcome
from epicore.project.session import split_command

REPORT = Fields("report")


def collect_button(key: str, page: str, entry: Entry) -> None:
    """Not by a callback, which would hold the result of the run before."""
    space = workspace()
    places = {item.serial: at for at, item in enumerate(space.project.items)}
    at = places.get(REPORT.get(f"editing {page}", 0))
    if at is not None and st.button(
        tr("Update item {number}", number=at + 1), key=f"update-{key}", type="primary"
    ):
        space.collect(entry, page, replacing=space.project.items[at])
        REPORT.put(f"editing {page}", 0)
        st.switch_page(script("report"))
    if st.button(tr("Add to report"), key=f"add-{key}"):
        space.collect(entry, page)
        # Streamlit's own toast is a dialog with no name, which screen readers cannot announce.
        news = msg("Added to the report, as item {number}.", number=len(space.project.items))
        st.html(f'<div class="epi-small" role="status">{as_html(news)}</div>', width="content")


def reopen(item: ReportItem) -> None:
    """In the form that made it. One from a do-file goes to its command's page, or is typed out."""
    space, name = workspace(), split_command(item.command)[0]
    has_form = item.page in PLACES and item.page != "command"
    is_handed = name in PLACES and isinstance(ANALYSES.get(name), Analysis)
    page = item.page if has_form else name if is_handed else "command"
    REPORT.put(f"editing {page}", item.serial)
    if has_form:
        space.forget(page)
        space.values.update(from_json(item.form))
    elif is_handed:
        hand_over_item(page, item)
    else:
        Fields(page).put("start", (item.source, item.skips_preparation))
        Fields(page).put("script", "\n".join([*item.steps, item.command]))
    st.switch_page(script(page))


def tell_changes(outcomes: list[Outcome]) -> None:
    space = workspace()
    changed = space.changed(outcomes)
    if not changed:
        return
    news = []
    if altered := [number for number, digest in changed.items() if digest is not None]:
        news.append(
            plural(
                "In the report, item {numbers} changed.",
                "In the report, items {numbers} changed.",
                len(altered),
                numbers=listed(altered, 30),
            )
        )
    if lost := [number for number, digest in changed.items() if digest is None]:
        news.append(
            plural(
                "In the report, item {numbers} can no longer be calculated.",
                "In the report, items {numbers} can no longer be calculated.",
                len(lost),
                numbers=listed(lost, 30),
            )
        )
    known = {outcomes[number - 1].item.serial: digest for number, digest in changed.items()}
    with st.container(horizontal=True, vertical_alignment="center"):
        hint(sentences(*news))
        st.button(
            tr("OK"), key="changes", on_click=space.known.update, args=(known,), type="tertiary"
        )
