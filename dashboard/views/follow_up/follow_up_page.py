"""The page “Follow-up over time”."""

from dataclasses import replace

from dashboard.views.follow_up.follow_up_form import with_follow_up
from dashboard.views.follow_up.related_pages import offer_related_pages
from dashboard.views.standardized.rate_grids import rates_per
from dashboard.widgets.analysis_page import analysis_page
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.contrast import contrast_fields
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.level_fields import level_fields
from dashboard.widgets.forms.saved_spellings import respell
from dashboard.widgets.forms.source import choose_source
from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.messages import msg

RESULTS = {"strate": msg("Rates by category"), "stmh": msg("One rate ratio, or a trend")}


def rates(form: DataForm) -> None:
    with form.side_by_side():
        groups = form.several_columns("groups")
        has_reference = form.fields.get("smr", form.preset.get("smr")) in form.data.variables
        column = form.data.variables[groups[0]] if len(groups) == 1 and not has_reference else None
        if column is not None:
            reference(form, column)
    with form.side_by_side():
        if column is not None:
            form.several_columns("adjust")
        rates_per(form, 1000)
    with form.folded() as more:
        more.level()
        more.flag("exact")
        if column is not None:
            level_fields(more, column)
        # Offered whatever is asked of the ratios, which are left out once this is chosen.
        apart = replace(more, given={})
        apart.column("smr", column_roles.NUMBER, unless=msg("None"))
        form.given.update(apart.given)
        more.frequency()


def reference(form: DataForm, column: Column) -> None:
    said = column.meaning.reference
    respell(form.fields.within(column.name), "base", column)
    base = form.fields.within(column.name).choice(
        "base",
        options=column_roles.values_of(column, with_unsure=False),
        default=next(iter(form.preset.get("base", ())), None),
        placeholder=msg("The first") if said is None else plain(said),
        **form.described("base"),
    )
    form.give("base", [] if base is None else [base])


def one_ratio(form: DataForm) -> None:
    exposure = form.column(
        "exposure", column_roles.DOSE, start=next(iter(form.preset.get("groups", ())), None)
    )
    if exposure is not None:
        contrast_fields(form, exposure)
    with form.side_by_side():
        form.several_columns("adjust")
        form.several_columns("by", msg("Show separately by"))
    with form.folded() as more:
        more.level()
        more.flag("evalue")
        more.flag("missing")
        more.frequency()


def fill() -> Job:
    source = with_follow_up(choose_source("follow-up", list(RESULTS), "diet"))
    command = source.fields.switch("result", msg("Show"), RESULTS, source.command("strate"))
    form = source.form(command)
    (rates if command == "strate" else one_ratio)(form)
    form.rows()
    return form.job()


analysis_page(
    "follow-up",
    msg("Person-time, rates and rate ratios, from when each person entered and left."),
    fill,
    offer_related_pages,
)
