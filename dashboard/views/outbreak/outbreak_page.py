"""The page “Outbreak table”."""

from dataclasses import replace

import streamlit as st

from dashboard.views.describing.description_form import description_fields
from dashboard.views.outbreak.curve_form import curve_fields
from dashboard.views.outbreak.exposures_form import exposure_fields, show_passed_over
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.banding import band_fields, banded_job
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import Source, choose_source, hand_over
from dashboard.widgets.text import small, tr
from epicore.analyses.registry import ANALYSES
from epicore.messages import listed, msg, quoted
from epicore.presentation.findings import Findings
from epicore.syntax.prefixed import resolve_parts

VIEWS = {"exposures": msg("Exposures"), "epicurve": msg("Curve"), "dtable": msg("Who fell ill")}
DESIGNS = {"cstable": msg("Cohort"), "cctable": msg("Case–control"), "irtable": msg("Rates")}
ORDERS = {"ratio": msg("Highest ratio"), "p": msg("Smallest p-value"), "": msg("Order in the file")}
# The page is run afresh for every change. Its form fills this in, for its result to read.
expected: list[str] = []


def exposures(source: Source) -> Job:
    top = st.container()
    start = source.command("") if source.command("") in DESIGNS else "cstable"
    design = source.fields.switch("design", msg("Study"), DESIGNS, start)
    form = source.form(design)
    form.outcome(column_roles.EVENTS if design == "irtable" else column_roles.OUTCOME)
    form.column("time", column_roles.TIME)
    # Strata and frequencies come later in the form, but a column cannot have two roles.
    roles = replace(
        form, fields=replace(form.fields, drawn=False), given={**form.given}, problems=[]
    )
    roles.strata()
    roles.frequency()
    taken = [*form.taken, *roles.given.get("by", ()), roles.given.get("fweight", "")]
    defining = _defining_columns(form)
    expected.extend(exposure_fields(form, [*taken, *defining]))
    if defining:
        small(
            msg(
                "The outcome was made from {defining}. Such columns are not taken as exposures "
                "unless you choose them.",
                defining=listed(map(quoted, defining)),
            )
        )
    # The culprit could be among these, and their reasons stand too low to be seen at once.
    chosen = [c.name for c in resolve_parts(form.given.get("exposures", ()), form.data)]
    if absent := [name for name in expected if name not in chosen]:
        with top:
            small(
                msg(
                    "Not in the table: {absent}. The reasons are under the figure.",
                    absent=listed(absent, 12),
                )
            )
    with form.side_by_side():
        form.strata()
        form.give("sort", form.fields.pick("sort", msg("Sort by"), ORDERS, "ratio"))
    bands = band_fields(form)
    form.flag("exact", msg("Exact p-values"))
    with form.folded() as more:
        more.level()
        more.one_flag(
            "Limits",
            msg("Confidence interval"),
            {"": msg("Exact"), "cornfield": msg("Cornfield"), "woolf": msg("Woolf")},
        )
        more.frequency()
        more.flag("missing")
    form.rows()
    return banded_job(form, bands)


def _defining_columns(form: DataForm) -> list[str]:
    """A symptom in the case definition would head the table, and say nothing of the source."""
    if form.fields.get("way", "all") != "all":
        return []
    profiles = column_roles.profiles(form.data)
    sources = form.data.review.made_from.get(form.given.get("case", ""), ())
    return [name for name in sources if name in profiles and profiles[name].is_yes_no]


def curve(source: Source) -> Job:
    """The outcome and the frequencies are the same fields in every view."""
    form = source.form("epicurve")
    everyone = not form.preset.get("case") and "onset" in form.preset
    if not form.fields.flag("everyone", msg("Everyone with an onset is a case"), everyone):
        form.outcome()
    curve_fields(replace(form, fields=form.fields.within("curve")))
    with form.folded() as more:
        more.frequency()
    form.rows()
    return form.job()


def description(source: Source) -> Job:
    form, outcome = source.form("dtable"), source.form("cstable")
    if column := replace(outcome, problems=form.problems).column("case", column_roles.OUTCOME):
        form.give("by", column.name)
    description_fields(replace(form, fields=form.fields.within("description")))
    with form.folded() as more:
        more.frequency()
    form.rows()
    return form.job()


def fill() -> Job:
    source = choose_source("outbreak", [*DESIGNS, *VIEWS], "oswego")
    start = source.command("") if source.command("") in VIEWS else "exposures"
    view = source.fields.switch("view", msg("Show"), VIEWS, start)
    return {"exposures": exposures, "epicurve": curve, "dtable": description}[view](source)


def beside_table(job: Job, findings: Findings) -> None:
    if job.data is None or job.request.syntax.name not in DESIGNS:
        return
    terms = set(findings.tables[0].frame["term"])
    tried = [column.name for column in resolve_parts(job.request["exposures"], job.data)]
    graded = [name for name in tried if any(term.startswith(f"{name}: ") for term in terms)]
    if absent := [name for name in expected if name not in (*terms, *graded)]:
        show_passed_over(job.data, absent, tried)
    if plain := [term for term in findings.tables[0].frame["term"] if term in tried]:
        offer_one_exposure(job, plain)


def offer_one_exposure(job: Job, terms: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = dict(zip(terms, terms, strict=True))
        term = Fields("outbreak").pick("term", msg("Look closer at"), options, terms[0], width=260)
        is_asked = st.button(tr("Open its full analysis"), icon=":material/arrow_forward:")
    if is_asked and job.data is not None:
        page = job.request.syntax.name.removesuffix("table")
        given = {n: value for n, value in job.request.given.items() if n in ANALYSES[page].declared}
        if page == "cs" and "by" in given:
            given.pop("exact", None)
        hand_over(page, ANALYSES[page].request(given | {"exposure": term}), job.data)


analysis_page(
    "outbreak",
    msg("One outcome against many exposures, with the epidemic curve and who fell ill."),
    fill,
    beside_table,
    result_share=0.7,
)
