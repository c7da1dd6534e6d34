"""Plain questions about entry, exit and events, whose answers become stset and stsplit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.column_roles import Role
from dashboard.widgets.forms.date_fields import TIME_UNITS, date_field
from dashboard.widgets.forms.saved_spellings import respell
from dashboard.widgets.forms.source import Source, with_steps
from dashboard.widgets.forms.typed_numbers import checked_list, typed_number
from dashboard.widgets.text import Unfinished, small
from epicore import InputError
from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.follow_up import DAYS_IN, is_declared
from epicore.messages import Text, as_label, msg, quoted, sentences
from epicore.steps.stset import STSET
from epicore.steps.stsplit import STSPLIT
from epicore.syntax.scanner import write_name
from epicore.syntax.times import MOMENT, NEVER, Event

_WHEN = "(date|time|day)( of)? ({0})|({0})( (date|time|day|on))?"
_ENTRY = Role(
    column_roles.ANY.suits,
    (_WHEN.format("entry|enter(ed)?|joined|hired|start|enroll?(ment|ed)|recruit(ment|ed)|doe"),),
)
_EXIT = Role(
    column_roles.ANY.suits,
    (_WHEN.format("exit|left|end|stop|last seen|dox"), *column_roles.TIME.telling[:1]),
)
_BIRTH = Role(column_roles.ANY.suits, (_WHEN.format("birth|born|dob"),))
_UNITS = {unit: TIME_UNITS[unit] for unit in DAYS_IN}
_AGE, _PERIOD, _SINCE = map(as_label, (msg("Age"), msg("Calendar period"), msg("Time since entry")))
_BANDS = {_AGE: "age_group", _PERIOD: "period", _SINCE: "time_since_entry"}
_POINTS = {_AGE: "40 50 60 70", _PERIOD: "", _SINCE: "1 2 5 10"}
_FROM_ZERO = {"": msg("At time 0")}
_OLDEST = 125
# The answers for the samples, where their columns' names do not make them obvious.
_EXAMPLES = {
    "diet": {"event": "coronary_disease"},
    "leukemia": {"entry": "", "exit": "weeks", "weeks/unit": "weeks", "event": "relapsed"},
}


@dataclass(frozen=True)
class _Times:
    entry: Column | None
    exit: Column
    # The days in one unit of the columns.
    days: float


def with_follow_up(source: Source, *, has_splits: bool = True) -> Source:
    """The two pages that ask these questions each start with the other's answers."""
    if is_declared(source.data):
        small(msg("Entry, exit and events are as the steps of these data declare them."))
        return source
    fields, values = source.fields.within("declared"), workspace().values
    own = fields.key("").partition("/")[2]
    for key, value in list(values.items()):
        if (rest := key.partition("/")[2]).startswith(own):
            values.setdefault(fields.key(rest.removeprefix(own)), value)
    for name, value in _EXAMPLES.get(source.fields.scope.rpartition("/")[2], {}).items():
        values.setdefault(fields.key(name), value)
    return replace(
        source, data=with_steps(source.data, *_steps(fields, source.data, has_splits=has_splits))
    )


def _steps(fields: Fields, data: Dataset, *, has_splits: bool) -> list[str]:
    columns = _time_columns(data)
    with st.container(horizontal=True):
        entries = _FROM_ZERO | columns
        entry = _column(fields, data, "entry", msg("When did each person enter?"), entries, _ENTRY)
        exit = _column(fields, data, "exit", msg("When did they leave?"), columns, _EXIT)
    days = _days_in_unit(fields, exit)
    failure = _event(fields, data)
    if exit is None or (entry is None and fields.get("entry", None) != ""):
        raise Unfinished(msg("Say when each person entered, and when they left."))
    if exit.is_date != (entry is not None and entry.is_date):
        raise InputError(msg("Entry and exit must both be dates, or neither of them."))
    if days is None:
        raise Unfinished(msg("Say what unit the times are in."))
    if failure is None:
        raise Unfinished(msg("Say what counts as an event: a column, and its value or values."))
    times = _Times(entry, exit, days)
    scales = [name for name in _BANDS if has_splits and (exit.is_date or name != _PERIOD)]
    chosen = replace(fields, drawn=has_splits).several(
        "splits",
        msg("Split the time by"),
        dict(zip(scales, scales, strict=True)),
        placeholder=msg("Nothing"),
    )
    place = st.container()
    with fields.folded(
        msg("Unit of time, closing date, and several rows a person"),
        "Unit of time, and several rows a person",
    ) as more:
        units = {"years": msg("Years")} if _AGE in chosen else _UNITS
        own = next((name for name in units if DAYS_IN[name] == days and not exit.is_date), "years")
        unit = more.pick(
            "count in", msg("Count person-time in"), units, "years" if has_splits else own
        )
        closing = _closing(more, exit)
        people = {"": msg("Nothing: each row is a person")} | column_roles.suitable(
            data, column_roles.ANY
        )
        person = more.pick("id", msg("The rows of one person share"), people, "")
        has_gaps = bool(person and entry) and more.flag(
            "gaps", msg("Each row has its own entry, so there may be gaps")
        )
        recurs = bool(person) and more.flag(
            "recurs", msg("Events can recur, so follow-up goes on after the first")
        )
    if closing and person and not recurs:
        small(msg("With a closing date, a person's rows after their first event still count."))
    scale = float(f"{DAYS_IN[unit] / days:.12g}")
    given = {
        "end": exit.name,
        "failure": failure,
        "origin": entry and entry.name,
        "exit": closing or (NEVER if recurs else None),
        "time0": entry.name if entry and has_gaps else None,
        "id": person or None,
        "scale": None if scale == 1 else scale,
        "unit": None if exit.is_date else unit,
    }
    with place:
        splits = [step for name in chosen for step in _split(fields, data, name, times, unit)]
    return [*([] if has_splits else _age_at_entry(data, entry)), STSET.request(given).text, *splits]


def _age_at_entry(data: Dataset, entry: Column | None) -> list[str]:
    """The step that gives a model an age to adjust for, if the data have dates of birth."""
    born = column_roles.obvious(data, _BIRTH, ())
    if not (born and entry and entry.is_date and data.variables[born].is_date):
        return []
    dates = ", ".join(write_name(name, in_formula=True) for name in (born, entry.name))
    step = f"generate {unused_name(data, 'age_at_entry')} = age({dates})"
    try:
        with_steps(data, step)
    except InputError as error:
        small(sentences(msg("There is no age at entry to adjust for."), error.message))
        return []
    return [step]


def _closing(fields: Fields, exit: Column) -> object:
    if exit.is_date:
        typed = date_field(fields, "closing date", msg("Close the follow-up on"))
    elif typed := fields.text("closing time", msg("Close the follow-up at the time")):
        typed = plain(typed_number(typed, msg("The time at which follow-up closes")))
    return MOMENT.read(typed) if typed else None


def _time_columns(data: Dataset) -> dict[str, Text]:
    """The columns of dates, and then those of numbers."""
    every = column_roles.suitable(data, column_roles.ANY)
    dates = {name: shown for name, shown in every.items() if data.variables[name].is_date}
    return dates | column_roles.suitable(data, column_roles.NUMBER)


def _column(
    fields: Fields,
    data: Dataset,
    name: str,
    label: Text,
    options: Mapping[str, Text],
    role: Role,
) -> Column | None:
    start = column_roles.obvious(data, role, ())
    chosen = fields.choice(name, label, options, start, placeholder=msg("Choose a column"))
    if chosen:
        # A guess stays, once it has been shown.
        fields.put(name, chosen)
    return data.variables[chosen] if chosen else None


def _days_in_unit(fields: Fields, exit: Column | None) -> float | None:
    if exit is None or exit.is_date:
        return 1.0
    unit = fields.within(exit.name).choice(
        "unit", msg("These times are in"), _UNITS, None, placeholder=msg("Choose")
    )
    return DAYS_IN[unit] if unit else None


def _event(fields: Fields, data: Dataset) -> Event | None:
    left, right = st.columns(2)
    with left:
        options, label = (
            column_roles.suitable(data, column_roles.OUTCOME),
            msg("What counts as an event?"),
        )
        column = _column(fields, data, "event", label, options, column_roles.OUTCOME)
    if column is None:
        return None
    evident = column_roles.evident(column) or []
    respell(fields.within(column.name), "events", column)
    with right:
        values = fields.within(column.name).several(
            "events",
            msg("Event means"),
            column_roles.values_of(column),
            evident,
            placeholder=msg("Choose"),
        )
    if not values:
        return None
    return Event(column.name, () if set(values) == set(evident) else tuple(values))


def _split(fields: Fields, data: Dataset, scale: str, times: _Times, unit: str) -> list[str]:
    fields, steps = fields.within(scale), list[str]()
    given: dict[str, object] = {"band": unused_name(data, _BANDS[scale])}
    with st.container(border=True):
        if scale == _AGE:
            given["after"], steps = _birth(fields, data, times)
        label = {_AGE: msg("Cut at the ages"), _PERIOD: msg("Cut at the start of the years")}.get(
            scale, msg("Cut at these times since entry ({unit})", unit=_UNITS[unit])
        )
        example = "1990 2000 2010" if scale == _PERIOD else _POINTS[scale]
        points = fields.text(
            "at", label, _POINTS[scale], placeholder=msg("Such as {example}", example=example)
        )
        given["trim"] = fields.flag(
            "trim", msg("Leave out time before the first and after the last")
        )
    if not points:
        raise Unfinished(msg("Fill in {label}.", label=quoted(label)))
    given |= {"at": checked_list(points, label), "calendar": scale == _PERIOD}
    return [*steps, STSPLIT.request(given).text]


def _birth(fields: Fields, data: Dataset, times: _Times) -> tuple[str, list[str]]:
    """The column of each person's time of birth, and the step that makes it if one must."""
    label = (
        msg("Date of birth, or age in years at entry")
        if times.exit.is_date
        else msg("Age in years at entry")
    )
    options = (
        _time_columns(data)
        if times.exit.is_date
        else column_roles.suitable(data, column_roles.NUMBER)
    )
    column = _column(fields, data, "birth", label, options, _BIRTH)
    if column is None:
        raise Unfinished(msg("Choose a column for {label}.", label=quoted(label)))
    if column.is_date:
        return column.name, []
    if (data.numbers(column) > _OLDEST).any():
        cell = data.cell(column, data.numbers(column) > _OLDEST)
        raise InputError(
            msg("{cell}, which is no age in years. Correct it, or declare it missing.", cell=cell)
        )
    name = unused_name(data, "time_of_birth")
    entry = write_name(times.entry.name, in_formula=True) if times.entry else "0"
    year = plain(float(f"{DAYS_IN['years'] / times.days:.12g}"))
    return name, [
        f"generate {name} = {entry} - {year} * {write_name(column.name, in_formula=True)}"
    ]


def unused_name(data: Dataset, name: str) -> str:
    numbered = (f"{name}_{number}" for number in range(2, len(data.columns) + 3))
    return next(each for each in (name, *numbered) if each not in data.variables)
