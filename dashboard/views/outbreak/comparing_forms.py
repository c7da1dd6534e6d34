"""The outbreak's table of exposures, crude and adjusted."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard.views.outbreak.exposures_form import exposure_fields
from dashboard.views.outbreak.symptom_columns import illness_columns
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.banding import band_fields, banded_job
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import Source
from dashboard.widgets.text import Unfinished, small
from epicore.messages import listed, msg, quoted
from epicore.syntax.prefixed import resolve_parts

DESIGNS = {"cstable": msg("Cohort"), "cctable": msg("Case–control"), "irtable": msg("Rates")}
_ORDERS = {
    "ratio": msg("Highest ratio"),
    "p": msg("Smallest p-value"),
    "": msg("Order in the file"),
}


def unseen(fill: Callable[[Source], Job], source: Source) -> Job:
    """What a form asks for as it stands, without showing it."""
    place = st.empty()
    try:
        with place.container():
            return fill(replace(source, fields=replace(source.fields, drawn=False)))
    finally:
        place.empty()


def exposures(source: Source, expected: list[str] | None = None) -> Job:
    """`expected` is given the columns that the user would look for in the table."""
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
    illness = illness_columns(form.data, form.given.get("case", "")) * (
        form.fields.get("way", "all") == "all"
    )
    wanted = exposure_fields(form, [*taken, *illness])
    if expected is not None:
        expected += wanted
    if illness:
        small(
            msg(
                "These tell of the illness, so they are not taken as exposures unless you choose "
                "them: {names}.",
                names=listed(map(quoted, illness), 12),
            )
        )
    # The culprit could be among these, and their reasons stand too low to be seen at once.
    chosen = [c.name for c in resolve_parts(form.given.get("exposures", ()), form.data)]
    if absent := [name for name in wanted if name not in chosen]:
        with top:
            small(
                msg(
                    "Not in the table: {absent}. The reasons are under the figure.",
                    absent=listed(absent, 12),
                )
            )
    with form.side_by_side():
        form.strata()
        form.give("sort", form.fields.pick("sort", msg("Sort by"), _ORDERS, "ratio"))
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


def adjusted(source: Source) -> Job:
    """The table of exposures as it stands, within the strata of the columns chosen here."""
    crude = unseen(exposures, source)
    assert crude.data is not None
    given = {
        name: value for name, value in crude.request.given.items() if name not in ("by", "exact")
    }
    form = DataForm(
        crude.request.syntax,
        source.fields.within("adjust"),
        given=given,
        data=crude.data,
        example=crude.example,
    )
    small(
        msg(
            "A food that was often eaten with the true source shares its raised risk. Adjust for "
            "the likeliest source, and see which ratios fall to 1."
        )
    )
    if not (strata := form.several_columns("by", msg("Adjust for"))):
        raise Unfinished(msg("Choose what to adjust for."))
    parts = resolve_parts(given["exposures"], form.data)
    given["exposures"] = [part for column, part in parts.items() if column.name not in strata]
    if not given["exposures"]:
        raise Unfinished(msg("No other exposure is left to adjust."))
    return banded_job(form, band_fields(form))
