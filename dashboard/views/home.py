"""Home

menu: top 1
"""

import streamlit as st

from dashboard.menu import PLACES, script
from dashboard.text import heading, small
from epicore import __version__

STUDIES = [
    "A cohort or a trial",
    "A case–control study",
    "An outbreak",
    "One that I am planning",
    "One whose result I want to check",
    "I will start from my file",
]

heading(
    "EpiTables", "Type a table or open a file, and take away a result that is ready for a paper."
)
st.header("What kind of study do you have?", anchor=False)
answers = [
    (study, {page: p.answer for page, p in PLACES.items() if p.study == study}) for study in STUDIES
]
for start in range(0, len(answers), 3):
    for place, (study, pages) in zip(st.columns(3, border=True), answers[start:], strict=False):
        with place, st.container(gap=None, key=f"answers-{next(iter(pages))}"):
            st.subheader(study, anchor=False)
            for page, answer in pages.items():
                st.page_link(script(page), label=answer, icon=":material/arrow_forward:")
small(
    f"Version {__version__}. Your data stay in the memory of the computer that runs EpiTables. "
    "A reload keeps your work. To keep it for another day, save the project on the Report page."
)
