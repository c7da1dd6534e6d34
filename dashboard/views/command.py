"""Command

menu: top 3
home: I will start from my file > Type commands as in Stata
"""

from dataclasses import dataclass, field

import streamlit as st

from dashboard.fields import Fields
from dashboard.results.view import show_entry
from dashboard.text import command, heading, literal, problem, small
from dashboard.workspace import workspace
from epicore import InputError
from epicore.data.dataset import Dataset
from epicore.errors import counted, listed
from epicore.project.dofile import Entry
from epicore.project.session import Session

EXAMPLE = "sysuse ugdp\ncs died tolbutamide [fweight=count], by(age)"
MOST_KEPT = 100
MOST_SHOWN = 5
FIELDS = Fields("command")


@dataclass
class Console:
    """Steps typed here change the data for this page alone."""

    opened: Dataset | None = None
    session: Session = field(default_factory=Session)
    history: list[str] = field(default_factory=list)
    # The newest first, each with a number for its widgets.
    results: list[tuple[int, Entry]] = field(default_factory=list)
    outcome: InputError | None = None

    def follow(self, data: Dataset | None) -> None:
        self.opened, self.session = data, Session(data)

    def run(self, script: str) -> None:
        self.history = [script, *(past for past in self.history if past != script)][:MOST_KEPT]
        self.outcome = None
        space = workspace()
        # All is kept before the spinner ends, where an edit made meanwhile breaks off this run.
        with st.spinner("Running…", show_time=True):
            try:
                self.session.run(script)
            except InputError as error:
                self.outcome = error
            new = [(space.serial(), entry) for entry in reversed(self.session.entries)]
            self.results, self.session.entries = [*new, *self.results][:MOST_KEPT], []


def typing(console: Console) -> None:
    start = EXAMPLE if console.opened is None else ""
    script = FIELDS.lines(
        "script", "Commands, as in Stata", start, height=200, placeholder="cs case exposed, by(age)"
    )
    if st.button("Run", type="primary", shortcut="Ctrl+Enter") and script.strip():
        console.run(script)
    if console.outcome:
        problem(console.outcome)
    data = console.session.data
    if data is None:
        small("No data are open. Open some on the Data page, or type them in an input block.")
    else:
        small(f"In use: {data.name}, {counted(len(data), 'row')}: {listed(data.columns, 40)}.")
    if console.opened is not None and data is not console.opened:
        st.button("Go back to the open data", on_click=console.follow, args=(console.opened,))


def history(console: Console) -> None:
    st.subheader("History", anchor=False)
    for at, script in enumerate(console.history):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            command(script)
            st.button("Edit", key=f"recall-{at}", on_click=FIELDS.put, args=("script", script))


def results(console: Console) -> None:
    for at, (serial, entry) in enumerate(console.results):
        fields = FIELDS.within(str(serial))
        title = f"{len(console.results) - at}. {entry.item.heading}"
        box = st.expander(
            literal(title), at < MOST_SHOWN, key=fields.key("open"), on_change="rerun"
        )
        if box.open:
            with box:
                show_entry(fields, entry, str(serial))


heading("Command", "Type or paste commands, and run them on the open data.")
space = workspace()
console: Console = FIELDS.get("console", None) or Console()
FIELDS.put("console", console)
opened = space.source(space.open).data if space.open else None
if opened is not console.opened:
    console.follow(opened)
left, right = st.columns([0.4, 0.6], gap="large")
with left, st.container(key="inputs"):
    typing(console)
    if console.history:
        history(console)
with right:
    if not console.results:
        small("Results appear here, the newest first.")
    results(console)
