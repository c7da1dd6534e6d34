"""The page “Home”."""

import streamlit as st

from dashboard.menu import PLACES, script, search
from dashboard.page import Study
from dashboard.widgets.fields import Fields
from dashboard.widgets.text import heading, hint, literal, small, tr
from epicore import __version__
from epicore.messages import msg

STUDIES = list(Study)
ACROSS = 4


def answers() -> None:
    st.header(tr("What kind of study do you have?"), anchor=False)
    for start in range(0, len(STUDIES), ACROSS):
        places = st.columns(ACROSS, border=True)
        for at, (place, study) in enumerate(zip(places, STUDIES[start:], strict=False)):
            with place, st.container(gap=None, key=f"answers-{start + at}"):
                st.subheader(literal(study.value), anchor=False)
                for page, found in PLACES.items():
                    if found.study == study:
                        st.page_link(
                            script(page),
                            label=literal(found.answer),
                            icon=":material/arrow_forward:",
                        )


def results(typed: str) -> None:
    pages = search(typed)
    for page in pages:
        found = PLACES[page]
        label = tr("**{title}**: {answer}", title=found.title, answer=found.answer)
        st.page_link(script(page), label=label, icon=":material/arrow_forward:")
    if not pages:
        hint(msg("No page goes by those words. Try fewer, or choose below."))
        answers()


left, right = st.columns([0.6, 0.4], vertical_alignment="center")
with left:
    heading(
        "EpiTables", msg("Type a table or open a file, and take away a result ready for a paper.")
    )
with right:
    typed = Fields("data").text(
        "search",
        msg("Search"),
        placeholder=msg("Search: SMR, attack rate, McNemar, sample size…"),
        label_visibility="collapsed",
        icon=":material/search:",
    )
if typed:
    results(typed)
else:
    answers()
small(
    msg(
        "Version {version}. Your data stay in the memory of the computer that runs EpiTables. A "
        "reload keeps your work. To keep it for another day, save the project on the Report page.",
        version=__version__,
    )
)
