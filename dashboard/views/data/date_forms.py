"""The steps that work with dates, and the case definition."""

import numpy as np

from dashboard.views.data.step_fields import new_name, one_column, tried
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.condition import clause_fields
from dashboard.widgets.forms.date_fields import TIME_UNITS, date_field, first_and_last, settle_order
from dashboard.widgets.forms.variable_settings import free_label_set
from dashboard.widgets.text import Unfinished, hint, shown, small
from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dates.parsing import literal_date
from epicore.errors import InputError
from epicore.messages import Text, msg, plural, sentences
from epicore.syntax.scanner import quote, write_name

# What turns a number of days into each unit.
_UNITS = {
    "hours": " * 24",
    "days": "",
    "weeks": " / 7",
    "months": " / 30.4375",
    "years": " / 365.25",
}
_UNDECIDED = {
    "": msg("Stay unknown, and are left out of analyses"),
    " == 1": msg("Count as noncases"),
}
_PERIODS = {
    "day": msg("Day"),
    "week": msg("Week, from Monday"),
    "sunday": msg("Week, from Sunday (MMWR)"),
    "saturday": msg("Week, from Saturday"),
    "month": msg("Month"),
    "quarter": msg("Quarter"),
    "year": msg("Year"),
}


def _date(fields: Fields, data: Dataset, name: str, label: Text) -> Column:
    if not column_roles.suitable(data, column_roles.DATE):
        raise Unfinished(msg("No column holds dates. If one should, set its kind under Variables."))
    column = one_column(fields, data, column_roles.DATE, name, label)
    settle_order(fields.within(name), data, column)
    return column


def _term(column: Column) -> str:
    return write_name(column.name, in_formula=True)


def _date_or_day(fields: Fields, data: Dataset, label: Text) -> str:
    options = column_roles.suitable(data, column_roles.DATE) | {
        "": msg("The same date for everyone")
    }
    name = fields.choice("end", label, options, None, placeholder=msg("Choose a column"))
    if name:
        settle_order(fields.within("end"), data, data.variables[name])
        return _term(data.variables[name])
    if name is None or not (day := date_field(fields, "day", msg("The date"))):
        raise Unfinished(msg("Fill in “{label}”.", label=label))
    return day


def _warned(step: str, data: Dataset) -> Column:
    column = tried(step, data)
    if warnings := [note for note in column.notes if note.is_warning]:
        hint(sentences(*warnings))
    return column


def _described(step: str, data: Dataset) -> str:
    numbers = _warned(step, data).as_numbers()
    if len(known := numbers[~np.isnan(numbers)]):
        low, high = (plain(round(float(end), 2)) for end in (known.min(), known.max()))
        small(
            plural(
                "From {low} to {high}, and unknown in {count} row.",
                "From {low} to {high}, and unknown in {count} rows.",
                len(numbers) - len(known),
                low=low,
                high=high,
            )
        )
    if negative := np.count_nonzero(known < 0):
        hint(
            plural(
                "The second date comes before the first in {count} row.",
                "The second date comes before the first in {count} rows.",
                negative,
            )
        )
    return step


def time_between(fields: Fields, data: Dataset) -> str:
    start, end = (
        _term(_date(fields, data, "start", msg("From"))),
        _date_or_day(fields, data, msg("To")),
    )
    unit = fields.pick("unit", msg("In"), TIME_UNITS, "days")
    formula = f"hours({end} - {start})" if unit == "hours" else f"({end} - {start}){_UNITS[unit]}"
    return _described(f"generate {new_name(fields, data, unit)} = {formula}", data)


def age_at(fields: Fields, data: Dataset) -> str:
    born, day = (
        _date(fields, data, "born", msg("Date of birth")),
        _date_or_day(fields, data, msg("Age on")),
    )
    return _described(f"generate {new_name(fields, data, 'age')} = age({_term(born)}, {day})", data)


def period_of(fields: Fields, data: Dataset) -> str:
    column = _date(fields, data, "date", msg("Date"))
    period = fields.pick("period", msg("Period"), _PERIODS, "week")
    formula = (
        f"year({_term(column)})" if period == "year" else f'period({_term(column)}, "{period}")'
    )
    if period in ("sunday", "saturday"):
        formula, period = f'period({_term(column)}, "week", "{period}")', "week"
    if period not in ("day", "year"):
        small(msg("Each period is shown by its first day."))
    return f"generate {new_name(fields, data, period)} = {formula}"


def date_with_time(fields: Fields, data: Dataset) -> str:
    day = _date(fields, data, "date", msg("Date"))
    time = one_column(fields, data, column_roles.ANY, "time", msg("Time of day, or hour"))
    step = f"generate {new_name(fields, data, 'moment')} = datetime({_term(day)}, {_term(time)})"
    _warned(step, data)
    return step


def case_definition(fields: Fields, data: Dataset) -> str:
    options = column_roles.suitable(data, column_roles.ANSWER)
    chosen = fields.several(
        "signs", msg("Symptoms or findings"), options, placeholder=msg("Yes/no columns")
    )
    signs = [_term(data.variables[name]) for name in chosen]
    signs += clause_fields(
        fields.within("other"), data, msg("Another finding"), msg("Another finding")
    )
    needed = []
    if len(signs) > 1:
        counts = {
            count: msg("At least {number} of them", number=count)
            for count in range(1, len(signs) + 1)
        }
        counts |= {1: msg("Any of them"), len(signs): msg("All of them")}
        count = fields.pick("count", msg("A case has"), counts, 1)
        function = {1: "any(", len(signs): "all("}.get(count, f"atleast({count}, ")
        signs = [f"{function}{', '.join(signs)})"]
    needed += signs + _window(fields, data)
    needed += clause_fields(fields.within("needed"), data, msg("A case must also have"), msg("And"))
    if not needed:
        raise Unfinished(msg("Choose what makes a case."))
    undecided = fields.pick("undecided", msg("People it cannot decide"), _UNDECIDED, "")
    illness = fields.text(
        "illness", msg("What the report calls the illness"), shown(msg("illness"))
    )
    name, formula = new_name(fields, data, "case"), f"all({', '.join(needed)})"
    cells = _warned(f"generate {name} = {formula}", data).as_numbers()
    cases, noncases = (np.count_nonzero(cells == side) for side in (1, 0))
    hint(
        msg(
            "Cases: {cases}. Noncases: {noncases}. Undecided, because an answer is missing or "
            "unsure: {undecided}.",
            cases=cases,
            noncases=noncases,
            undecided=len(data) - cases - noncases,
        )
    )
    labels, no, yes = (
        free_label_set(data),
        quote(shown(msg("Noncases"))),
        quote(shown(msg("Cases"))),
    )
    return "\n".join(
        [
            f"generate {name} = {formula}{undecided}",
            f"label define {labels} 0 {no} 1 {yes}",
            f"label values {name} {labels}",
            f"meaning {name}, yes(1) no(0) phrase({quote(illness)})",
        ]
    )


def _window(fields: Fields, data: Dataset) -> list[str]:
    options = column_roles.suitable(data, column_roles.DATE)
    if not options or not (
        name := fields.pick("onset", msg("Onset"), {"": msg("At any time")} | options, "")
    ):
        return []
    column, own = data.variables[name], fields.within(name)
    order, (first, last) = settle_order(own, data, column), first_and_last(data, column)
    ends = (
        date_field(own, "first", msg("First day"), order, first),
        date_field(own, "last", msg("Last day"), order, last),
    )
    start, stop = (literal_date(end[3:-1]) for end in ends)
    if start and stop and int(start) > stop:
        raise InputError(msg("The first day comes after the last day."))
    return [
        f"{_term(column)} {sign} {end}" for sign, end in zip((">=", "<="), ends, strict=True) if end
    ]
