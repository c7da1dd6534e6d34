"""Exposures of several levels: choosing them, and the way to them from a page that takes two."""

from collections.abc import Collection

import streamlit as st

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.saved_spellings import respell
from dashboard.widgets.forms.source import hand_over
from dashboard.widgets.text import literal
from epicore.analyses.registry import ANALYSES
from epicore.dataset.binary_coding import named_by
from epicore.dataset.categories import Value
from epicore.dataset.column import Column
from epicore.messages import msg
from epicore.syntax.prefixed import resolve_parts
from epicore.syntax.terms import Part

LABEL = msg("Exposures of several levels")
_CARRIED = ("case", "time", "by", "fweight", "cases", "noncases", "if", "in")


def preset_parts(form: DataForm) -> dict[str, Part]:
    with form.checking():
        parts = resolve_parts(form.preset.get("exposures", ()), form.data)
        return {column.name: part for column, part in parts.items()}
    return {}


def level_exposures(form: DataForm, taken: Collection[str]) -> dict[str, Part]:
    """The chosen columns, each with its reference."""
    preset = {name: part for name, part in preset_parts(form).items() if part.prefix}
    options = {
        n: text
        for n, text in column_roles.suitable(form.data, column_roles.GROUPING).items()
        if n not in taken
    }
    names = form.fields.several(
        "graded",
        LABEL,
        options,
        list(preset),
        placeholder=msg("None"),
        help=msg(
            "Each level is set against a reference, with a test for trend. As a command: `i.dose`"
        ),
    )
    return {
        name: Part(name, "i", reference_field(form, form.data.variables[name], preset.get(name)))
        for name in names
    }


def reference_field(form: DataForm, column: Column, preset: Part | None) -> Value | None:
    """The reference category, or None if it is the one that goes without saying."""
    values, wanted = column_roles.values_of(column, with_unsure=False), column.meaning.baseline
    settled = [column.categories.value(at) for at in named_by(column.categories, wanted)]
    usual = next((value for value in values if value in settled), next(iter(values), None))
    start = preset.base if preset and preset.base in values else usual
    label = msg("Reference for {name}", name=column.name)
    fields = form.fields.within(column.name)
    respell(fields, "base", column)
    chosen = fields.choice("base", label, values, start)
    return None if chosen == usual else chosen


def offer_levels(form: DataForm) -> None:
    """For a form of ir, cs or cc, once its columns have been chosen."""
    name, given = form.given.get("exposure"), form.given
    if not name or column_roles.is_pair(form.data, form.data.variables[name]):
        return
    syntax = ANALYSES[f"{form.syntax.name}table"]
    is_ready = "case" in given and ("time" in given or "time" not in syntax.declared)
    if is_ready and st.button(
        literal(msg("Compare each level of {name} with a reference", name=name)),
        icon=":material/arrow_forward:",
    ):
        carried = {option: given[option] for option in _CARRIED if option in given}
        request = syntax.request(
            syntax.among(carried | {"exposures": [Part(name, "i")]}, form.data.variables)
        )
        hand_over("outbreak", request, form.data)
