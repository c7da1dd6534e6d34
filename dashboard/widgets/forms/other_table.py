"""Choosing another table of the project, and the key that joins it to the data."""

import re
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from dashboard.server.visits import VISITS, workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.source import with_steps
from dashboard.widgets.forms.upload import taken_upload
from dashboard.widgets.text import Unfinished, problem
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.messages import Text, msg, quoted
from epicore.syntax.kinds import VARIABLES
from epicore.syntax.scanner import quote, write_name

_IDENTIFIER = re.compile(r"(?i)(?<![a-z])(id|code|key|no|number)(?![a-z])|id$")


class Join(NamedTuple):
    """Another table, and the key's columns in the data and in that table."""

    name: str
    table: Dataset
    keys: list[str]
    its_keys: list[str]

    def step(self, *options: str, kind: str = "m:1") -> str:
        theirs = [f"usingkey({VARIABLES.write(tuple(self.its_keys))})"] * (
            self.its_keys != self.keys
        )
        head = f"merge {kind} {VARIABLES.write(tuple(self.keys))} using {quote(self.name)}"
        return f"{head}, {' '.join([*theirs, *filter(None, options)])}".removesuffix(", ")


def table_upload(key: str, label: Text, name: str = "") -> str:
    """The name of the table that has just been taken. With a `name`, it replaces that table."""
    space = workspace()
    if file := taken_upload(key, label):
        try:
            VISITS.make_room(space, space.size + len(file.content))
            return space.take_table(file, name or file.name)
        except InputError as error:
            Fields("upload").put(f"{key} refusal", error.message)
            st.rerun()
    if refusal := space.values.pop(f"upload/{key} refusal", ""):
        problem(refusal)
    return ""


def chosen_table(fields: Fields) -> tuple[str, Dataset]:
    space = workspace()
    tables = space.cache.tables(space.project)
    names = tables.names()
    name = fields.choice(
        "table",
        msg("The other table"),
        {each: each for each in names},
        names[0] if len(names) == 1 else None,
        placeholder=msg("Choose"),
    )
    if fields.drawn and (added := table_upload("form table", msg("Or upload another table"))):
        fields.put("table", added)
        st.rerun()
    if name is None or (table := tables.find(name)) is None:
        raise Unfinished(msg("Choose the other table, or upload it."))
    return name, table


def join_fields(fields: Fields, data: Dataset, usual: list[str] | None = None) -> Join:
    """`usual` is the key in the data, if the page knows it."""
    name, table = chosen_table(fields)
    own, shared = fields.within(name), [each for each in table.columns if data.has(each)]
    usual = usual or [data.variable(each).name for each in shared[:1]] or _identifier(data)
    keys = own.several(
        "keys", msg("Match by, in these data"), column_roles.shown_names(data), usual
    )
    alike = [table.variable(each).name for each in keys if table.has(each)]
    its_keys = own.several(
        "its keys",
        msg("Match by, in the other table"),
        column_roles.shown_names(table),
        alike or _identifier(table),
    )
    if not keys or len(keys) != len(its_keys):
        raise Unfinished(
            msg("Choose the columns to match by, as many in one table as in the other.")
        )
    return Join(name, table, keys, its_keys)


def with_column_from_table(
    form: DataForm,
    option: str,
    label: Text,
    *,
    usual: list[str] | None = None,
    all_rows: bool = False,
) -> DataForm:
    """The form on data that have one more column, from another table, in the role `option`."""
    fields = form.fields.within(f"{option} table")
    join = join_fields(fields, form.data, usual)
    numbers = {
        name: text
        for name, text in column_roles.suitable(join.table, column_roles.NUMBER).items()
        if name not in join.its_keys
    }
    name = fields.choice(
        "column",
        label,
        numbers,
        next(iter(numbers)) if len(numbers) == 1 else None,
        placeholder=msg("Choose a column"),
    )
    if name is None:
        raise Unfinished(msg("Choose a column for “{label}”.", label=label))
    if name in form.data.variables:
        raise InputError(
            msg(
                "These data have a column named {name} too. Rename it on the Data page.",
                name=quoted(name),
            )
        )
    form.give(option, name)
    step = join.step(
        f"keepusing({write_name(name)})", "keep(master match)" * (not all_rows), "loose nogenerate"
    )
    return replace(form, data=with_steps(form.data, step))


def _identifier(data: Dataset) -> list[str]:
    return [name for name in data.columns if _IDENTIFIER.search(name)][:1]
