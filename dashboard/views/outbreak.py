import streamlit as st

from dashboard.fields import Fields
from dashboard.forms import columns
from dashboard.forms.data_form import DataForm
from dashboard.forms.form import Job
from dashboard.forms.source import choose_source, hand_over
from dashboard.page import analysis_page
from epicore.analyses.registry import ANALYSES
from epicore.findings import Findings

DESIGNS = {"cstable": "Cohort: attack rates", "cctable": "Case–control"}
WAYS = {"all": "All yes/no columns", "range": "A range of columns", "some": "Columns that I choose"}
ORDERS = {"ratio": "Highest ratio", "p": "Smallest p-value", "": "Order in the file"}


def exposures(form: DataForm) -> None:
    profiles = {n: found for n, found in columns.profiles(form.data).items() if n not in form.taken}
    yes_no = [name for name, found in profiles.items() if found.is_yes_no]
    way = form.fields.pick("way", "Exposures", WAYS, "all" if yes_no else "some")
    if way == "some":
        chosen = form.several_columns("exposures", "Columns", start=())
    else:
        chosen = (
            yes_no if way == "all" else in_range(form, list(profiles), yes_no or list(profiles))
        )
        form.give("exposures", chosen)
        if not chosen:
            form.ask("No column besides the outcome holds yes and no. Choose the columns yourself.")
    if coded := [form.data.variables[n] for n in chosen if profiles[n].values <= 12]:
        form.coding(coded, "exposed", "unexposed")


def in_range(form: DataForm, names: list[str], likely: list[str]) -> list[str]:
    if not names:
        return []
    options = dict(zip(names, names, strict=True))
    with form.side_by_side():
        ends = [
            names.index(form.fields.pick(label, label, options, likely[at]))
            for label, at in (("From", 0), ("To", -1))
        ]
    return names[min(ends) : max(ends) + 1]


def fill() -> Job:
    source = choose_source("outbreak", list(DESIGNS), "oswego")
    form = source.form(source.fields.switch("design", "Study", DESIGNS, "cstable"))
    form.outcome()
    exposures(form)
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


def offer_one_exposure(job: Job, findings: Findings) -> None:
    terms = list(findings.tables[0].frame["term"])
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
    offer_one_exposure,
    result_share=0.7,
)
