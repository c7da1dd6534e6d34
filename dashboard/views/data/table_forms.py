"""The steps that join, stack, reshape and summarize tables."""

import streamlit as st

from dashboard.views.data.step_fields import new_name, one_column
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.date_fields import settle_order
from dashboard.widgets.forms.other_table import chosen_table, join_fields
from dashboard.widgets.forms.source import with_steps
from dashboard.widgets.forms.variable_settings import listed_columns
from dashboard.widgets.text import Unfinished, hint, literal, small
from epicore.dataset.dataset import Dataset
from epicore.dataset.keys import key_texts
from epicore.messages import in_form_words, listed, msg, quoted, row_count, sentences
from epicore.project.session import split_command
from epicore.steps.merge import Matching, match_rows, merge_warnings
from epicore.syntax.scanner import quote, write_name

_REPEATED = {
    "": msg("Tell me"),
    "first": msg("Use its first row"),
    "last": msg("Use its last row"),
    "all": msg("Make a row for each"),
}
_SUMMARIES = {
    "sum": msg("Add up"),
    "mean": msg("Take the mean of"),
    "min": msg("Take the minimum of"),
    "max": msg("Take the maximum of"),
    "count": msg("Count the known values of"),
}
_ENDS = {"1": msg("The first"), "_N": msg("The last")}
_LISTED = 200


def add_columns(fields: Fields, data: Dataset) -> str:
    join = join_fields(fields, data)
    offered = {
        n: text
        for n, text in column_roles.shown_names(join.table).items()
        if n not in join.its_keys
    }
    wanted = fields.several(
        "columns", msg("Columns to add"), offered, placeholder=msg("Every column")
    )
    repeated = fields.pick("repeated", msg("If that table has a key more than once"), _REPEATED, "")
    keeps_own = fields.flag("own", msg("Keep my rows that have no match"), True)
    keeps_theirs = fields.flag("theirs", msg("Add its rows that have no match"))
    marks = fields.flag("marks", msg("Add a column that tells which rows matched"))
    kept = ["master"] * keeps_own + ["using"] * keeps_theirs + ["match"]
    options = [
        f"keep({' '.join(kept)})" * (len(kept) < 3),
        f"keepusing({listed_columns(join.table, wanted)})" if wanted else "",
        f"repeated({repeated})" * (repeated in ("first", "last")),
        f"generate({new_name(fields, data, 'matched')})" if marks else "nogenerate",
    ]
    is_loose = fields.get("loose", False)
    step = join.step(*options, "loose" * is_loose, kind="1:m" if repeated == "all" else "m:1")
    label = msg("Match keys that differ only in case, spaces or leading zeros")
    if is_loose:
        fields.flag("loose", label)
    found = match_rows(split_command(step)[1], data, lambda *_: join.table)
    if found.near_matches:
        fields.flag("loose", label)
    _preview(found)
    return step


def _preview(found: Matching) -> None:
    hint(in_form_words(sentences(found.summary, *merge_warnings(found)), {}))
    for keys, rows, label in (
        (found.own_keys, found.own_alone, msg("My rows with no match ({number})")),
        (found.other_keys, found.other_alone, msg("Its rows with no match ({number})")),
    ):
        if len(rows):
            with st.expander(literal(label.with_values(number=len(rows)))):
                small(listed(key_texts(keys, rows[: _LISTED + 1]), _LISTED))


def add_rows(fields: Fields, data: Dataset) -> str:
    name, _ = chosen_table(fields)
    small(msg("A new column will tell which table each row came from."))
    step = f"append using {quote(name)}, generate({new_name(fields, data, 'source')})"
    hint(sentences(*with_steps(data, step).notes[len(data.notes) :]))
    return step


def stack_columns(fields: Fields, data: Dataset) -> str:
    names = fields.several(
        "columns",
        msg("Columns to stack"),
        column_roles.shown_names(data),
        help=msg("Such as a column for each year, or for each age group."),
    )
    headings = fields.text("headings", msg("Name of the column for their headings"), "group")
    values = new_name(fields, data, "value")
    if len(names) < 2 or not headings:
        raise Unfinished(msg("Choose two or more columns."))
    return _sized(
        f"reshape long {values}, columns({listed_columns(data, names)}) j({write_name(headings)})",
        data,
    )


def summarize_groups(fields: Fields, data: Dataset) -> str:
    by = fields.several(
        "by", msg("One row for each"), column_roles.suitable(data, column_roles.ANY)
    )
    numbers = {n: text for n, text in column_roles.shown_names(data).items() if n not in by}
    parts, seen = [], set()
    for summary, label in _SUMMARIES.items():
        for name in fields.several(summary, label, numbers, placeholder=msg("None")):
            new = f"{name}_{summary}" if name in seen or summary == "count" else name
            parts.append(f"({summary}) {write_name(new)} = {write_name(name)}")
            seen.add(new)
    if not (by and parts):
        raise Unfinished(msg("Choose the groups, and at least one column to summarize."))
    return _sized(f"collapse {' '.join(parts)}, by({listed_columns(data, by)})", data)


def one_record(fields: Fields, data: Dataset) -> str:
    person = one_column(fields, data, column_roles.ANY, "person", msg("Person's identifier"))
    options = {"": msg("The order in the file")} | column_roles.suitable(data, column_roles.ANY)
    order = fields.pick("order", msg("In the order of"), options, "")
    end = fields.switch("end", msg("Keep"), _ENDS, "1")
    if order and data.variables[order].is_date:
        settle_order(fields.within(order), data, data.variables[order])
    if order and data.variables[order].missing.any():
        hint(msg("A record that lacks {name} counts as the last.", name=quoted(order)))
    within = f" ({write_name(order)})" if order else ""
    # Rows that lack an identifier are not thereby the same person.
    unknown = f"missing({write_name(person.name, in_formula=True)})"
    return _sized(
        f"bysort {write_name(person.name)}{within}: keep if _n == {end} | {unknown}",
        data,
    )


def _sized(step: str, data: Dataset) -> str:
    small(
        msg(
            "The data would go from {before} to {after}.",
            before=row_count(len(data)),
            after=row_count(len(with_steps(data, step))),
        )
    )
    return step
