import streamlit as st

from dashboard.menu import script
from dashboard.text import heading, small
from epicore import __version__

ANSWERS = {
    "A cohort or a trial": {
        "cs": "I counted cases among people: risks",
        "ir": "I counted cases over person-time: rates",
        "rratio": "I am comparing rate ratios between two groups",
    },
    "A case–control study": {
        "cc": "The controls are not matched",
        "mcc": "Each case has one matched control",
        "mhodds": "Cases have several matched controls",
        "tabodds": "The exposure has several levels: dose–response",
    },
    "An outbreak": {"outbreak": "I have a line list, and many suspect exposures"},
    "One that I am planning": {
        "power-mcc": "How many matched cases and controls do I need?",
        "coverage": "Which confidence interval will hold at my size?",
    },
    "One whose result I want to check": {
        "regression": "Adjust with regression",
        "misclassification": "Allow for a misclassified exposure",
    },
    "I will start from my file": {
        "data": "Open and prepare Excel, CSV, Stata or SPSS data",
        "command": "Type commands as in Stata",
        "report": "Rebuild a saved report",
    },
}

heading(
    "EpiTables", "Type a table or open a file, and take away a result that is ready for a paper."
)
st.header("What kind of study do you have?", anchor=False)
answers = list(ANSWERS.items())
for start in range(0, len(answers), 3):
    for place, (study, pages) in zip(st.columns(3, border=True), answers[start:], strict=False):
        with place, st.container(gap=None, key=f"answers-{next(iter(pages))}"):
            st.subheader(study, anchor=False)
            for page, answer in pages.items():
                st.page_link(script(page), label=answer, icon=":material/arrow_forward:")
small(
    f"Version {__version__}. Your data stay in the memory of the computer that runs EpiTables. "
    "Closing or reloading this tab clears them, so save what you want to keep."
)
