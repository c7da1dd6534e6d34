"""The terms of a regression model."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import streamlit as st

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.several_levels import reference_field
from epicore.analyses.regression.model_options import Worded
from epicore.analyses.regression.predictors import is_said_to_be_categories
from epicore.dataset.column import Column
from epicore.messages import msg
from epicore.syntax.terms import Part, Term, Terms

_MOST_PAIRED = 20


def term_fields(form: DataForm, usual: Sequence[str] = ()) -> None:
    """`usual` are the columns to start with, where the page knows them."""
    preset: tuple[Term, ...] = form.preset.get("terms", ())
    simple = {t.products[0][0].name: t.products[0][0] for t in preset if _is_simple(t)}
    options = column_roles.suitable(form.data, column_roles.ANY)
    likely = (
        []
        if preset
        else usual or [column_roles.obvious(form.data, column_roles.EXPOSURE, form.taken) or ""]
    )
    names = form.fields.several(
        "terms",
        msg("Exposure, then the other terms"),
        {name: words for name, words in options.items() if name not in form.taken},
        [*simple, *likely],
        placeholder=msg("Choose columns"),
    )
    parts = {
        name: _part(form, form.data.variables[name], simple.get(name), is_first=name == names[0])
        for name in names
    }
    pairs = {(a, b): f"{a} × {b}" for a, b in combinations(names[:_MOST_PAIRED], 2)}
    terms = [Term(((part,),)) for part in parts.values()]
    if pairs:
        for pair in form.fields.several(
            "pairs", msg("Interactions"), pairs, placeholder=msg("None")
        ):
            terms.append(Term((tuple(parts[name] for name in pair),)))
    typed = form.fields.text(
        "typed terms",
        msg("Further terms, typed as in Stata"),
        " ".join(str(term) for term in preset if not _is_simple(term)),
        placeholder="i.sex##c.age",
    )
    with form.checking():
        terms += Terms().check(typed, msg("Further terms")) if typed else ()
    form.give("terms", terms)
    if not terms:
        form.ask(msg("Choose the exposure, and any other terms of the model."))
    elif terms[0].products[0][0] in parts.values():
        spell_out_exposure(form, terms[0].products[0][0])


def variance_fields(
    form: DataForm, start: dict[str, object], *, must_be_robust: bool = False
) -> None:
    """The fields are those of the older spellings, and the command gets today's."""
    apart = replace(form, preset=start, given={})
    if cluster := apart.column(
        "cluster", column_roles.ANY, msg("Rows come in clusters of"), unless=msg("None")
    ):
        form.give("vce", Worded("cluster", cluster.name))
    elif must_be_robust or apart.flag("robust", msg("Robust variance")):
        form.give("vce", "robust")


def spell_out_exposure(form: DataForm, first: Part) -> None:
    """That zero means unexposed goes without saying in a table, but a model would fit a number."""
    column = form.data.variables[first.name]
    if not (first.prefix or column.meaning.has_sides or "exposed" in form.given):
        _spell_out(form, column, "exposed")


def spell_out_outcome(form: DataForm, outcome: Column) -> None:
    """In the same way, a Poisson model of risks would take 0, 1 and 2 for counts."""
    if not {"cases", "binomial"} & set(form.given):
        _spell_out(form, outcome, "cases")


def _spell_out(form: DataForm, column: Column, option: str) -> None:
    numbers = column.categories.numbers
    if (abs(numbers[numbers != 1]) > 0).any():
        form.give(option, column_roles.evident(column))


def _is_simple(term: Term) -> bool:
    return len(term.products) == len(term.products[0]) == 1


def _part(form: DataForm, column: Column, preset: Part | None, *, is_first: bool) -> Part:
    found, fields = column_roles.profiles(form.data)[column.name], form.fields.within(column.name)
    kinds = (
        {"": msg("Exposed or not")} if is_first and found.values <= column_roles.MOST_VALUES else {}
    )
    is_settled = column.meaning.has_sides and column.meaning.reference is None
    kinds |= {"": msg("Yes or no")} if is_settled and not kinds else {}
    kinds |= {"c": msg("A number")} if found.is_number else {}
    kinds |= {"i": msg("Categories")}
    is_pair = column_roles.is_pair(form.data, column)
    is_coded = is_pair or is_settled or "exposed" in form.preset or "unexposed" in form.preset
    if "" in kinds and is_coded and not (preset and preset.prefix):
        start = ""
    elif is_said_to_be_categories(column) and not (preset and preset.prefix):
        start = "i"
    elif preset or column.meaning.kind == "number":
        start = "i" if (preset and preset.prefix == "i") or "c" not in kinds else "c"
    else:
        start = "c" if "c" in kinds and found.values > 8 and not column.value_labels else "i"
    left, right = st.columns(2)
    with left:
        kind = fields.pick("kind", msg("Treat {name} as", name=column.name), kinds, start)
    with right:
        if not kind and is_first:
            form.coding([column], "exposed", "unexposed")
        elif kind == "i":
            return Part(column.name, "i", reference_field(form, column, preset))
    return Part(column.name, kind)
