"""The dates of an epidemic curve."""

import re
from collections.abc import Mapping

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.date_fields import settle_order
from epicore.dataset.column import Column
from epicore.dataset.date_columns import as_dates
from epicore.dates.parsing import hours_of_day
from epicore.messages import Text, english, msg

_UNITS = {
    "": msg("Automatic"),
    "hour": msg("Hours"),
    "day": msg("Days"),
    "week": msg("Weeks"),
    "month": msg("Months"),
    "year": msg("Years"),
}
_WEEKS = {
    "": msg("Automatic"),
    "monday": msg("Monday (ISO)"),
    "sunday": msg("Sunday (MMWR)"),
    "saturday": msg("Saturday"),
}
_ONSET = re.compile("onset|sympt|d[eé]but|inicio|beginn", re.IGNORECASE)
_TYPED = ""


def curve_fields(form: DataForm) -> None:
    named = column_roles.suitable(form.data, column_roles.ANY)
    dates = {
        name: text for name, text in named.items() if as_dates(form.data.variables[name]).is_date
    }
    if not dates:
        form.ask(
            msg(
                "No column holds dates with their year. On the Data page, say which column is a "
                "date, or make one."
            )
        )
        return
    likely = [name for name in dates if _ONSET.search(english(dates[name]))]
    start = form.preset.get("onset") or (likely[0] if len(likely) == 1 else None)
    clocks = {
        name: text for name, text in named.items() if _may_be_clock(form.data.variables[name])
    }
    with form.side_by_side():
        onset = form.fields.choice(
            "onset",
            options=dates,
            default=start,
            placeholder=msg("Choose a column"),
            **form.described("onset"),
        )
        if clocks:
            _optional(form, "time", {"": msg("None")} | clocks)
    form.give("onset", onset)
    if onset and form.data.variables[onset].is_date:
        with form.checking():
            settle_order(form.fields, form.data, form.data.variables[onset])
    if not onset:
        form.ask(msg("Choose the column with the date of onset."))
    with form.side_by_side():
        if _optional(form, "unit", _UNITS):
            form.number("width")
        form.column("by", column_roles.ANY, unless=msg("None"))
    _exposure(form, {name: text for name, text in dates.items() if name != onset})
    with form.folded(msg("Weeks, moving average and events")) as more:
        _optional(more, "weekstart", _WEEKS)
        more.number("average")
        typed = more.fields.lines(
            "events",
            msg("Events to mark, one to a line"),
            "\n".join(form.preset.get("events", ())),
            placeholder=msg("2006-11-13 Kitchen closed"),
        )
        form.give("events", [line.strip() for line in typed.splitlines() if line.strip()])


def _optional(form: DataForm, name: str, options: Mapping[str, Text]) -> str:
    start = form.preset.get(name, "")
    chosen = form.fields.pick(
        name, options=options, default=start if start in options else "", **form.described(name)
    )
    form.give(name, chosen)
    return str(chosen)


def _exposure(form: DataForm, dates: dict[str, Text]) -> None:
    start, described = form.preset.get("exposure", ""), form.described("exposure")
    chosen = _TYPED
    if dates:
        options = {_TYPED: msg("The same for all")} | dates
        chosen = form.fields.pick(
            "exposed when", msg("Exposed at"), options, start if start in dates else _TYPED
        )
    if chosen == _TYPED:
        start = "" if start in form.data.variables else start
        chosen = form.fields.text(
            "moment", default=start, placeholder="2006-11-11 19:00", **described
        )
    form.give("exposure", chosen)


def _may_be_clock(column: Column) -> bool:
    if not column.is_text:
        return bool(re.search("hour|time", column.name, re.IGNORECASE))
    hours = hours_of_day(column.categories.labels(range(min(len(column.categories), 10))))
    return bool((hours >= 0).any()) and not len(column.strays)
