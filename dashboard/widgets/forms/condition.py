"""A condition on rows, built by clicking or typed."""

from contextlib import nullcontext

import streamlit as st

from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.date_fields import date_field, settle_order
from dashboard.widgets.forms.saved_spellings import respell
from dashboard.widgets.forms.typed_numbers import typed_number
from epicore.dataset.categories import plain
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, msg
from epicore.syntax.kinds import write_value
from epicore.syntax.scanner import write_name

_CHOSEN = {"in": msg("is one of"), "out": msg("is none of")}
_COMPARED = {
    ">=": msg("is at least"),
    ">": msg("is above"),
    "<=": msg("is at most"),
    "<": msg("is below"),
}
_DATED = {
    ">=": msg("is on or after"),
    "<=": msg("is on or before"),
    ">": msg("is after"),
    "<": msg("is before"),
    "==": msg("is on"),
}
_KNOWN = {"!missing": msg("is not missing"), "missing": msg("is missing")}
_MOST_CLAUSES = 8


def condition_fields(fields: Fields, data: Dataset, start: str = "") -> str:
    """Each finished clause brings up another, and all must hold."""
    clauses = clause_fields(fields, data, msg("Where"), msg("And where"))
    typed = fields.text(
        "typed",
        msg("And this condition") if clauses else msg("Or type a condition"),
        start,
        placeholder='age >= 50 & sex == "F"',
        help=msg("`&` is and, `|` is or. A comparison with a missing value is false."),
    )
    if typed:
        clauses.append(f"({typed})" if clauses else typed)
    return " & ".join(clauses)


def clause_fields(fields: Fields, data: Dataset, first: Text, later: Text) -> list[str]:
    """`first` and `later` are the labels of the clauses."""
    clauses = []
    for at in range(_MOST_CLAUSES):
        clause = _clause(fields.within(str(at)), data, later if at else first)
        if clause is None:
            break
        clauses += [clause] * bool(clause)
    return clauses


def _clause(fields: Fields, data: Dataset, label: Text) -> str | None:
    """None with no column, and nothing while a value is lacking."""
    options = {"": msg("(no column)")} | column_roles.suitable(data, column_roles.ANY)
    places = st.columns([5, 4, 5]) if fields.drawn else [nullcontext()] * 3
    with places[0]:
        name = fields.pick("column", label, options, "")
    if not name:
        return None
    fields, found = fields.within(name), column_roles.profiles(data)[name]
    listed = _CHOSEN if found.values <= 5 * column_roles.MOST_VALUES else {}
    compared = _COMPARED if found.is_number else {}
    tests = (compared | listed if found.values > 12 else listed | compared) | _KNOWN
    tests = _DATED | _KNOWN if found.is_date else tests
    with places[1]:
        test = fields.pick("test", msg("Test"), tests, next(iter(tests)))
    written = write_name(name, in_formula=True)
    if test in _KNOWN:
        return f"{test}({written})"
    order = settle_order(fields, data, data.variables[name]) if found.is_date else ""
    with places[2]:
        if found.is_date:
            day = date_field(fields, "day", msg("Date"), order)
            return day and f"{written} {test} {day}"
        if test in _COMPARED:
            text = fields.text("limit", msg("Value"))
            what = msg("The limit for {name}", name=name)
            return text and f"{written} {test} {plain(typed_number(text, what))}"
        respell(fields, "values", data.variables[name])
        chosen = fields.several(
            "values", msg("Values"), column_roles.values_of(data.variables[name])
        )
    values = [write_value(value) for value in chosen]
    if test == "out":
        return " & ".join(f"{written} != {value}" for value in values)
    if len(values) > 1:
        return f"inlist({written}, {', '.join(values)})"
    return f"{written} == {values[0]}" if values else ""
