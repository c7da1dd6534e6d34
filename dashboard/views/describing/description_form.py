"""The columns of a table that describes the participants."""

import re
from dataclasses import replace

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from epicore.dataset.column import Column
from epicore.messages import msg
from epicore.syntax.prefixed import resolve_parts
from epicore.syntax.terms import Part

_USUAL = re.compile(r"(age|sex|gender)(\W.*|_.*)?", re.IGNORECASE)
# A column of numbers with no more values than this is most often a set of codes.
_CODES = 8


def description_fields(form: DataForm) -> None:
    """The groups are chosen first, as their column is not described too."""
    preset: dict[str, Part] = {}
    with form.checking():
        parts = resolve_parts(form.preset.get("variables", ()), form.data)
        preset = {column.name: part for column, part in parts.items()}
    taken = (form.given.get("by"), form.given.get("fweight"))
    options = {
        n: text
        for n, text in column_roles.suitable(form.data, column_roles.ANY).items()
        if n not in taken
    }
    usual = list(preset) or [name for name in options if _USUAL.fullmatch(name)]
    # A form that was saved before Welch's test was offered must keep the test that it had.
    if not any(form.fields.get(name, None) is not None for name in ("tests", "welch first")):
        form.fields.put("welch first", True)
    names = form.fields.several(
        "described", msg("Describe"), options, usual, placeholder=msg("Choose columns")
    )
    if not names:
        form.ask(msg("Choose the columns to describe."))
    written, medians = [], []
    for name in names:
        way = _way(form, form.data.variables[name], preset.get(name))
        is_plain = way != "i" and not (
            form.data.variables[name].value_labels or form.data.variables[name].meaning.kind
        )
        written.append(Part(name, "" if is_plain else "i" if way == "i" else "c"))
        medians += [name] * (way == "median")
    form.give("variables", written)
    form.give("median", medians * form.offers("median"))
    if form.flag("tests"):
        form.flag("exact", msg("Fisher's exact test for categories"))
        form.flag("simulate")
        replace(form, preset={"unequal": form.fields.get("welch first", False)}).flag("unequal")


def _way(form: DataForm, column: Column, preset: Part | None) -> str:
    found = column_roles.profiles(form.data)[column.name]
    if not found.is_number:
        return "i"
    if preset and (preset.prefix or not column.value_labels):
        has_categories = preset.prefix == "i"
    elif column.meaning.kind:
        has_categories = column.meaning.kind != "number"
    else:
        has_categories = found.values <= _CODES or len(column.value_labels) >= found.values
    is_median = bool({column.name, "_all"} & set(form.preset.get("median", ())))
    return form.fields.within(column.name).pick(
        "shown as",
        msg("Show {name} by", name=column.name),
        {
            "mean": msg("Mean (SD)"),
            "median": msg("Median (quartiles)"),
            "i": msg("Count (%) of each value"),
        },
        "i" if has_categories else "median" if is_median else "mean",
    )
