"""Outbreak table

menu: further 1
home: An outbreak > I have a line list, and many suspect exposures
"""

from dataclasses import replace

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms.exposures import exposure_fields, show_passed_over
from dashboard.forms.form import Job
from dashboard.forms.source import choose_source, hand_over
from dashboard.page import analysis_page
from epicore.analyses.registry import ANALYSES
from epicore.findings import Findings

DESIGNS = {"cstable": "Cohort: attack rates", "cctable": "Case–control"}
ORDERS = {"ratio": "Highest ratio", "p": "Smallest p-value", "": "Order in the file"}
# The page is run afresh for every change. Its form fills this in, for its result to read.
expected: list[str] = []


def fill() -> Job:
    source = choose_source("outbreak", list(DESIGNS), "oswego")
    form = source.form(source.fields.switch("design", "Study", DESIGNS, "cstable"))
    form.outcome()
    # Strata and frequencies come later in the form, but a column cannot have two roles.
    roles = replace(
        form, fields=replace(form.fields, drawn=False), given={**form.given}, problems=[]
    )
    roles.strata()
    roles.frequency()
    taken = [*form.taken, *roles.given.get("by", ()), roles.given.get("fweight", "")]
    expected.extend(exposure_fields(form, taken))
    with form.side_by_side():
        form.strata()
        form.give("sort", form.fields.pick("sort", "Sort by", ORDERS, "ratio"))
    form.flag("exact", "Exact p-values")
    with form.folded() as more:
        more.level()
        more.one_flag("Limits", {"": "Exact", "cornfield": "Cornfield", "woolf": "Woolf"})
        more.frequency()
        more.flag("missing")
    form.rows()
    return form.job()


def beside_table(job: Job, findings: Findings) -> None:
    terms = list(findings.tables[0].frame["term"])
    if job.data is not None and (absent := [name for name in expected if name not in terms]):
        show_passed_over(job.data, absent, job.request["exposures"])
    offer_one_exposure(job, terms)


def offer_one_exposure(job: Job, terms: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = dict(zip(terms, terms, strict=True))
        term = Fields("outbreak").pick("term", "Look closer at", options, terms[0], width=260)
        is_asked = st.button("Open its full analysis", icon=":material/arrow_forward:")
    if is_asked and job.data is not None:
        page = job.request.syntax.name.removesuffix("table")
        given = {n: value for n, value in job.request.given.items() if n in ANALYSES[page].declared}
        if page == "cs" and "by" in given:
            given.pop("exact", None)
        hand_over(page, ANALYSES[page].request(given | {"exposure": term}), job.data)


analysis_page(
    "outbreak",
    "One outcome against many exposures, to find the likely source.",
    fill,
    beside_table,
    result_share=0.7,
)
