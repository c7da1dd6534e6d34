"""The page “Command”."""

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.results.renderer import View, show_entry
from dashboard.widgets.text import command, heading, hint, literal, problem, small, tr
from epicore import InputError
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, listed, msg, plural, sentences
from epicore.project.model import OWN, ReportItem
from epicore.project.session import Session

EXAMPLE = "sysuse ugdp\ncs died tolbutamide [fweight=count], by(age)"
MOST_KEPT = 100
MOST_SHOWN = 5
FIELDS = Fields("command")
# Commands, and never their results, so that all that is shown follows the project.
RESULTS = Fields("report/command")

space = workspace()


def starting_point() -> ReportItem:
    """The open data, with the steps typed here. Those change the data for this page alone."""
    opened = ReportItem("", space.open or "")
    if start := FIELDS.get("start", None):
        FIELDS.put("start", None)
        RESULTS.put("data", (space.open, ReportItem("", start[0], (), start[1])))
    under, typed = RESULTS.get("data", (space.open, opened))
    return typed if under == space.open else opened


def session_on(data: Dataset | None) -> Session:
    """Macros, stored models and preserved data last for as long as the open data stay the same."""
    basis = (space.open, space.project.file, space.project.preparations, space.project.tables)
    kept, session = RESULTS.get("session", (None, Session()))
    if kept != basis:
        session = Session(
            space.source(space.open).data if space.open else None,
            tables=space.cache.tables(space.project),
        )
        RESULTS.put("session", (basis, session))
    session.data = data
    return session


def run(script: str, session: Session) -> None:
    history: list[str] = FIELDS.get("history", [])
    FIELDS.put("history", list(dict.fromkeys([script, *history]))[:MOST_KEPT])
    error: Text = ""
    # All is kept before the spinner ends, where an edit made meanwhile breaks off this run.
    with st.spinner(tr("Running…"), show_time=True):
        try:
            session.run(script)
        except InputError as refusal:
            error = refusal.message
        new = [space.cache.item_for(space.project, entry) for entry in reversed(session.entries)]
        steps = None if session.data is None else session.data.steps
        RESULTS.put("items", [*new, *RESULTS.get("items", ())][:MOST_KEPT])
        RESULTS.put("data", (space.open, space.cache.locate(space.project, steps, "")))
        RESULTS.put("error", error)
        RESULTS.put("remarks", sentences(*session.remarks) if session.remarks else "")
        session.entries.clear()


def typing() -> None:
    start = starting_point()
    script = FIELDS.lines(
        "script",
        msg("Commands, as in Stata"),
        EXAMPLE if space.open is None else "",
        height=200,
        placeholder="cs case exposed, by(age)",
    )
    is_asked = st.button(tr("Run"), type="primary", shortcut="Ctrl+Enter") and script.strip()
    try:
        data = space.cache.data_of(space.project, start)
    except InputError as error:
        problem(error)
    else:
        if is_asked:
            run(script, session_on(data))
            st.rerun()
        if error_text := RESULTS.get("error", ""):
            problem(error_text)
        if remarks := RESULTS.get("remarks", ""):
            hint(remarks)
        if data is None:
            small(
                msg("No data are open. Open some on the Data page, or type them in an input block.")
            )
        else:
            small(
                plural(
                    "In use: {name}, {count} row: {columns}.",
                    "In use: {name}, {count} rows: {columns}.",
                    len(data),
                    name=data.name,
                    columns=listed(data.columns, 40),
                )
            )
    opened = ReportItem("", space.open or "")
    if start != opened and (space.open or start.source == OWN):
        st.button(
            tr("Go back to the open data"),
            on_click=RESULTS.put,
            args=("data", (space.open, opened)),
        )


def history(scripts: list[str]) -> None:
    st.subheader(tr("History"), anchor=False)
    for at, script in enumerate(scripts):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            command(script)
            st.button(tr("Edit"), key=f"recall-{at}", on_click=FIELDS.put, args=("script", script))


def results(items: list[ReportItem]) -> None:
    for at, item in enumerate(items):
        fields = RESULTS.within(str(item.serial))
        title = f"{len(items) - at}. {item.look.get('title') or item.command.splitlines()[-1][:90]}"
        box = st.expander(
            literal(title), at < MOST_SHOWN, key=fields.key("open"), on_change="rerun"
        )
        if box.open:
            with box:
                (outcome,) = space.cache.outcomes(space.project, [item])
                if outcome.entry is None:
                    problem(sentences(msg("It no longer has a result."), outcome.problem))
                else:
                    show_entry(fields, outcome.entry, str(item.serial), View("command"))


heading(msg("Command"), msg("Type or paste commands, and run them on the open data."))
left, right = st.columns([0.4, 0.6], gap="large")
with left, st.container(key="inputs"):
    typing()
    if scripts := FIELDS.get("history", ()):
        history(list(scripts))
with right:
    if not (items := RESULTS.get("items", ())):
        small(msg("Results appear here, the newest first."))
    results(list(items))
