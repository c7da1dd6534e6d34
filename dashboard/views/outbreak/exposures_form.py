"""The outbreak table's exposures: which columns, how each is coded, and which were passed over."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from html import escape
from typing import NamedTuple

import streamlit as st

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.several_levels import LABEL, level_exposures, preset_parts
from dashboard.widgets.text import as_html, small
from epicore.dataset.binary_coding import labels_contradict as labels_contradict
from epicore.dataset.categories import Value
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, column_count, listed, msg, quoted, sentences

_WAYS = {
    "all": msg("All yes/no columns"),
    "range": msg("A range of columns"),
    "some": msg("Columns that I choose"),
}
_INCLUDE = msg("Also include")
# Past this many values, a column is better cut into bands than coded value by value.
_FEW = 12
_MOST_CODINGS = 12
_ONE_AGAINST_ZERO = {"exposed": [1.0], "unexposed": [0.0]}
_TO_INCLUDE = msg("Add under “{label}”, and say what means exposed.", label=_INCLUDE)


class Sides(NamedTuple):
    """How some columns that hold the same values are coded."""

    alike: Sequence[Column]
    exposed: list[Value]
    unexposed: list[Value]


def exposure_fields(form: DataForm, taken: Collection[str]) -> list[str]:
    """Returns the columns that the user would look for in the table."""
    profiles = {n: found for n, found in column_roles.profiles(form.data).items() if n not in taken}
    yes_no = [name for name, found in profiles.items() if found.is_yes_no]
    handed = {} if form.example else preset_parts(form)
    way = form.fields.pick(
        "way", msg("Exposures"), _WAYS, "all" if yes_no and not handed else "some"
    )
    offered = {
        n: text
        for n, text in column_roles.suitable(form.data, column_roles.ANY).items()
        if n in profiles
    }
    if way == "some":
        start = [name for name, part in handed.items() if not part.prefix]
        expected = chosen = form.fields.several(
            "exposures", msg("Columns"), offered, start, placeholder=msg("None")
        )
    else:
        expected = list(profiles) if way == "all" else _in_range(form, list(profiles), yes_no)
        others = {
            name: words
            for name, words in column_roles.suitable(form.data, column_roles.GROUPING).items()
            if name in expected and name not in yes_no
        }
        added = (
            form.fields.several("added", _INCLUDE, others, placeholder=msg("None"))
            if others
            else []
        )
        chosen = [name for name in expected if name in yes_no or name in added]
    graded = level_exposures(form, taken)
    chosen = [name for name in chosen if name not in graded]
    form.give("exposures", [*form.data.as_ranges(chosen), *graded.values()])
    if not (chosen or graded):
        form.ask(
            msg("Choose at least one exposure.")
            if way == "some"
            else msg(
                "None of these columns holds yes and no. Choose some under “{label}”.",
                label=_INCLUDE,
            )
        )
    _coding_fields(form, chosen, yes_no)
    return expected


def _in_range(form: DataForm, names: list[str], likely: list[str]) -> list[str]:
    if not names:
        return []
    options = dict(zip(names, names, strict=True))
    with form.side_by_side():
        ends = [
            names.index(form.fields.pick(key, label, options, (likely or names)[at]))
            for key, label, at in (("From", msg("From"), 0), ("To", msg("To"), -1))
        ]
    return names[min(ends) : max(ends) + 1]


def _coding_fields(form: DataForm, chosen: Sequence[str], yes_no: Collection[str]) -> None:
    """One question for the yes/no columns, and one for each other set of values."""
    kinds: dict[tuple[Text, ...], list[Column]] = {}
    for name in sorted(chosen, key=lambda name: name not in yes_no):
        column = form.data.variables[name]
        values = () if name in yes_no else tuple(column_roles.values_of(column).values())
        kinds.setdefault(values, []).append(column)
    if len(kinds) > _MOST_CODINGS:
        form.ask(
            msg(
                "These columns are coded in over {most} ways. Choose fewer at a time.",
                most=_MOST_CODINGS,
            )
        )
        return
    sides, is_said = [], False
    for values, alike in kinds.items():
        if len(kinds) > 1:
            small(
                msg("In {columns}:", columns=listed((c.name for c in alike), 4))
                if values
                else msg("In the yes/no columns:")
            )
        apart = replace(form, given={}, preset=_ONE_AGAINST_ZERO if _has_odd_code(alike[0]) else {})
        apart.coding(alike, "exposed", "unexposed")
        sides.append(_sides(alike, apart.given))
        is_said |= bool(apart.given)
    if is_said:
        _give_together(form, sides)


def _has_odd_code(column: Column) -> bool:
    """0, 1 and a code far from both, such as 9, which most often stands for no answer."""
    found = column.categories
    odd = [number for number in found.numbers[:_FEW].tolist() if number not in (0, 1)]
    is_apart = all(number < 0 or number > 6 for number in odd)
    is_plain = not (column.value_labels or column.is_text)
    return is_plain and is_apart and 0 < len(odd) == len(found) - 2 <= 3


def _sides(alike: Sequence[Column], given: Mapping[str, list[Value]]) -> Sides:
    exposed = given.get("exposed") or [v for c in alike for v in column_roles.evident(c) or ()]
    rest = [
        column.categories.value(at)
        for column in alike
        for at in sorted(set(column_roles.answers_of(column)) - _named(column, exposed))
    ]
    return Sides(alike, exposed, given.get("unexposed") or rest)


def _named(column: Column, values: Sequence[Value]) -> set[int]:
    return {at for value in values for at in column.categories.find(value)}


def _give_together(form: DataForm, sides: Sequence[Sides]) -> None:
    """A command has one list for each side, so a value must mean the same in every column."""
    exposed = list(dict.fromkeys(value for each in sides for value in each.exposed))
    unexposed = list(dict.fromkeys(value for each in sides for value in each.unexposed))
    for each in sides:
        for column in each.alike:
            clashes = _named(column, exposed) - _named(column, each.exposed)
            clashes |= _named(column, unexposed) - _named(column, each.unexposed)
            if clashes:
                form.ask(
                    msg(
                        "{value} would mean one thing in {name} and another in other columns. "
                        "Recode one on the Data page, or analyse them apart.",
                        value=column.categories.listing(sorted(clashes)[:1]),
                        name=quoted(column.name),
                    )
                )
                return
    form.give("exposed", exposed)
    form.give("unexposed", unexposed)


def show_passed_over(data: Dataset, names: Sequence[str], tried: Collection[str]) -> None:
    """`tried` are the columns that the command named."""
    reasons: dict[Text, list[str]] = {}
    for name in names:
        reason = msg("The notes below say why.") if name in tried else _reason(data, name)
        reasons.setdefault(reason, []).append(name)
    items = "".join(
        f"<li><b>{escape(', '.join(alike))}</b>: {as_html(reason)}</li>"
        for reason, alike in reasons.items()
    )
    lead = as_html(msg("Not in the table: {columns}.", columns=column_count(len(names))))
    st.html(
        f'<div class="epi-box epi-hint epi-passed" role="status" tabindex="0" '
        f'style="max-height: 15rem; overflow-y: auto">{lead}'
        f'<ul style="margin: 0; padding-left: 1.2rem; font-size: 0.875rem">{items}</ul></div>'
    )


def _reason(data: Dataset, name: str) -> Text:
    column, profile = data.variables[name], column_roles.profiles(data)[name]
    if column.is_date:
        return msg("Dates. See them under “Curve”.")
    if profile.values > _FEW:
        return msg("Too many different values. Make two groups of them on the Data page.")
    found = column.categories
    if not len(found):
        return msg("Empty in every row. Fill it in, and upload the file again.")
    if len(column_roles.answers_of(column)) < 2:
        blanks = msg("If a blank means no, fill the blanks in on the Data page.")
        advice = blanks if column.missing.any() else msg("There is nobody to compare with.")
        return sentences(msg("Only {values}.", values=found.listing()), advice)
    if len(column_roles.answers_of(column)) > 2 and not _has_odd_code(column):
        return msg("{values}. Add under “{label}”.", values=found.listing(), label=LABEL)
    if _has_odd_code(column):
        return msg(
            "{values}. Add under “{label}” to compare 1 with 0.",
            values=found.listing(),
            label=_INCLUDE,
        )
    if labels_contradict(found):
        return sentences(
            msg("{values}, so the codes do not tell yes from no.", values=found.listing()),
            _TO_INCLUDE,
        )
    return sentences(msg("{values}, not yes and no.", values=found.listing()), _TO_INCLUDE)
