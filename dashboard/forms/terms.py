"""The terms of a regression model."""

from itertools import combinations

import streamlit as st

from dashboard.forms import columns
from dashboard.forms.data_form import DataForm
from dashboard.text import literal
from epicore.data.dataset import Column
from epicore.syntax.terms import Part, Term, Terms

_MOST_PAIRED = 20


def term_fields(form: DataForm) -> None:
    preset: tuple[Term, ...] = form.preset.get("terms", ())
    simple = {t.products[0][0].name: t.products[0][0] for t in preset if _is_simple(t)}
    options = columns.suitable(form.data, columns.ANY)
    likely = [] if preset else [columns.obvious(form.data, columns.EXPOSURE, form.taken) or ""]
    names = form.fields.several(
        "terms",
        "Exposure, then the other terms",
        {name: words for name, words in options.items() if name not in form.taken},
        [*simple, *likely],
        placeholder="Choose columns",
    )
    parts = {
        name: _part(form, form.data.variables[name], simple.get(name), is_first=name == names[0])
        for name in names
    }
    pairs = {(a, b): f"{a} × {b}" for a, b in combinations(names[:_MOST_PAIRED], 2)}
    terms = [Term(((part,),)) for part in parts.values()]
    if pairs:
        for pair in form.fields.several("pairs", "Interactions", pairs, placeholder="None"):
            terms.append(Term((tuple(parts[name] for name in pair),)))
    typed = form.fields.text(
        "typed terms",
        "Further terms, typed as in Stata",
        " ".join(str(term) for term in preset if not _is_simple(term)),
        placeholder="i.sex##c.age",
    )
    with form.checking():
        terms += Terms().check(typed, "Further terms") if typed else ()
    form.give("terms", terms)
    if not terms:
        form.ask("Choose the exposure, and any other terms of the model.")
    elif terms[0].products[0][0] in parts.values():
        spell_out_exposure(form, terms[0].products[0][0])


def spell_out_exposure(form: DataForm, first: Part) -> None:
    """That zero means unexposed goes without saying in a table, but a model would fit a number."""
    if not first.prefix and "exposed" not in form.given:
        _spell_out(form, form.data.variables[first.name], "exposed")


def spell_out_outcome(form: DataForm, outcome: Column) -> None:
    """In the same way, a Poisson model of risks would take 0, 1 and 2 for counts."""
    if not {"cases", "binomial"} & set(form.given):
        _spell_out(form, outcome, "cases")


def _spell_out(form: DataForm, column: Column, option: str) -> None:
    numbers = column.categories.numbers
    if (abs(numbers[numbers != 1]) > 0).any():
        form.give(option, columns.evident(column))


def _is_simple(term: Term) -> bool:
    return len(term.products) == len(term.products[0]) == 1


def _part(form: DataForm, column: Column, preset: Part | None, *, is_first: bool) -> Part:
    found, fields = columns.profiles(form.data)[column.name], form.fields.within(column.name)
    kinds = {"": "Exposed or not"} if is_first and found.values <= columns.MOST_VALUES else {}
    kinds |= {"c": "A number"} if found.is_number else {}
    kinds |= {"i": "Categories"}
    is_pair = columns.is_pair(form.data, column)
    is_coded = is_pair or "exposed" in form.preset or "unexposed" in form.preset
    if "" in kinds and is_coded and not (preset and preset.prefix):
        start = ""
    elif preset:
        start = "i" if preset.prefix == "i" or "c" not in kinds else "c"
    else:
        start = "c" if "c" in kinds and found.values > 8 and not column.value_labels else "i"
    left, right = st.columns(2)
    with left:
        kind = fields.pick("kind", literal(f"Treat {column.name} as"), kinds, start)
    with right:
        if not kind:
            form.coding([column], "exposed", "unexposed")
        elif kind == "i":
            values = columns.values_of(column, with_unsure=False)
            first = next(iter(values))
            base = fields.pick("base", literal(f"Reference for {column.name}"), values, first)
            return Part(column.name, "i", None if base == first else base)
    return Part(column.name, kind)
