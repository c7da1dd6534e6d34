"""The settings of one column, or of many at once. Only what the user changes becomes a command."""

from collections.abc import Sequence
from zlib import crc32

import numpy as np
import streamlit as st

from dashboard.server.workspace import Source
from dashboard.widgets.components.grid import GridColumn, Layout, draw_grid, grid_rows
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.date_fields import ORDER_LABELS
from dashboard.widgets.forms.variable_settings import free_label_set, listed_columns, say
from dashboard.widgets.text import Unfinished, command, problem, shown, small, tr
from epicore import InputError
from epicore.dataset.categories import Value, plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.variable_settings import KINDS
from epicore.messages import Text, column_count, listed, msg, quoted, sentences
from epicore.syntax.kinds import VALUES, write_value
from epicore.syntax.scanner import quote, write_name

_MOST_LISTED = 40
_WRITTEN = {"": msg("As the dates themselves show"), **ORDER_LABELS}
_COUNTED = {
    "excel": msg("Excel's day numbers, such as 44501"),
    "stata": msg("Stata's day numbers, such as 22585"),
    "ymd": msg("Year first, such as 20211101"),
    "dmy": msg("Day first, such as 01112021"),
    "mdy": msg("Month first, such as 11012021"),
}


def editor(source: Source, scope: Fields, chosen: Sequence[Column]) -> bool:
    """Whether the changes were saved."""
    names = [column.name for column in chosen]
    fields = scope.within(str(crc32(repr(names).encode(errors="replace"))))
    try:
        commands = _commands(source.data, fields, chosen)
    except InputError as error:
        problem(error)
        commands = []
    if commands:
        with st.expander(tr("As a command")):
            command("\n".join(commands))
    # Never disabled: a click is what sends the last thing typed.
    if not (st.button(tr("Save the changes"), type="primary") and commands):
        return False
    try:
        say(source, commands)
    except InputError as error:
        problem(error)
        return False
    return True


def _commands(data: Dataset, fields: Fields, chosen: Sequence[Column]) -> list[str]:
    names = listed_columns(data, [column.name for column in chosen])
    if len(chosen) > 1:
        small(
            msg(
                "{columns}: {names}",
                columns=column_count(len(chosen)),
                names=listed((quoted(c.name, 30) for c in chosen), 5),
            )
        )
    naming = _naming(data, fields, chosen[0]) if len(chosen) == 1 else []
    values = {v: text for c in chosen for v, text in column_roles.values_of(c).items()}
    before = {column_roles.kind_of(data, column) for column in chosen}
    left, right = st.columns(2)
    with left:
        start = min(before) if len(before) == 1 else None
        kind = fields.choice("kind", msg("Kind"), KINDS, start, placeholder=msg("They differ"))
    with right:
        codes = _missing_codes(fields, chosen, values)
    values = {value: text for value, text in values.items() if value not in codes}
    said = [f"kind({kind})"] if kind and kind != start else []
    labelling: list[str] = []
    if kind == "date":
        said += _dates(fields, chosen[0])
    elif kind in ("yesno", "categories", "ordered"):
        said += (
            _sides(fields, chosen, values)
            if kind == "yesno"
            else _reference(fields, chosen, values)
        )
        if len(values) <= _MOST_LISTED:
            labelling, order = _listed(data, fields, chosen, values, is_ordered=kind == "ordered")
            if kind == "ordered" and (kind != start or order != list(values)):
                said.append(f"order({VALUES.write(tuple(order))})")
    if kind != start and any(column.meaning.has_sides or column.meaning.order for column in chosen):
        said.insert(0, "clear")
    missing = [f"mvdecode {names}, mv({VALUES.write(codes)})"] if codes else []
    meaning = [f"meaning {names}, {' '.join(said)}"] if said else []
    phrases = _phrases(fields, chosen[0], has_groups=kind == "yesno") if len(chosen) == 1 else []
    return [*missing, *labelling, *meaning, *phrases, *naming]


def _phrases(fields: Fields, column: Column, *, has_groups: bool) -> list[str]:
    """Sentences quote a column's labels as they are, unless it is given these."""
    was = [
        shown(text) for text in (column.meaning.phrase, *(column.meaning.group_phrases or ("", "")))
    ]
    typed = list(was)
    with fields.folded(msg("Phrases for sentences")) as folded:
        typed[0] = folded.text(
            "phrase", msg("What sentences call it"), was[0], placeholder=msg("gastroenteritis")
        )
        if has_groups:
            typed[1] = folded.text(
                "phrase yes",
                msg("What they call the people with yes"),
                was[1],
                placeholder=msg("those who ate ice cream"),
            )
            typed[2] = folded.text(
                "phrase no",
                msg("What they call the people with no"),
                was[2],
                placeholder=msg("those who did not"),
            )
    if bool(typed[1]) != bool(typed[2]):
        raise Unfinished(msg("Give a phrase for both groups, or for neither."))
    changed = [new for new, old in ((typed[:1], was[:1]), (typed[1:], was[1:])) if new != old]
    return [
        f"meaning {write_name(column.name)}, phrase({' '.join(map(quote, new))})" for new in changed
    ]


def _naming(data: Dataset, fields: Fields, column: Column) -> list[str]:
    left, right = st.columns(2)
    with left:
        name = " ".join(fields.text("name", msg("Short name"), column.name).split()) or column.name
    with right:
        label = fields.text(
            "label", msg("Label"), shown(column.label), placeholder=msg("For tables and figures")
        )
    if name != column.name and data.has(name) and data.variable(name).name != column.name:
        raise InputError(
            msg("Another column is, or was, named {name}. Choose another name.", name=quoted(name))
        )
    old = write_name(column.name)
    labelling = [f"label variable {old} {quote(label)}"] * (label != shown(column.label).strip())
    return labelling + [f"rename {old} {write_name(name)}"] * (name != column.name)


def _missing_codes(
    fields: Fields, chosen: Sequence[Column], values: dict[Value, Text]
) -> tuple[Value, ...]:
    label, tip = (
        msg("Codes that mean missing"),
        msg("To bring a code back, undo its line under Steps."),
    )
    if len(values) <= _MOST_LISTED:
        codes = tuple(fields.several("codes", label, values, placeholder=msg("None"), help=tip))
    else:
        text = fields.text("typed codes", label, placeholder="99 999", help=tip)
        codes = VALUES.check(VALUES.read(text), msg("The codes")) if text else ()
    if declared := [note for note in chosen[0].notes if note.code == "declared-missing"]:
        small(sentences(*declared))
    return codes


def _sides(fields: Fields, chosen: Sequence[Column], values: dict[Value, Text]) -> list[str]:
    def holding(side: int) -> list[Value]:
        held = (
            column.categories.value(int(at))
            for column in chosen
            if column.answers is not None
            for at in np.flatnonzero(column.answers == side)
        )
        return [value for value in dict.fromkeys(held) if value in values]

    was_yes, was_no = holding(1), holding(0)
    unsure = {c.categories.value(int(at)) for c in chosen for at in c.categories.unknown}
    left, right = st.columns(2)
    with left:
        yes = fields.several("yes", msg("Means yes"), values, was_yes, placeholder=msg("Choose"))
    rest = {value: text for value, text in values.items() if value not in yes}
    start = was_no if set(yes) == set(was_yes) else [v for v in rest if v not in unsure]
    with right:
        tip = msg("A value that means neither is left out of analyses, and counted.")
        no = fields.within(repr(yes)).several("no", msg("Means no"), rest, start, help=tip)
    if not yes:
        raise Unfinished(msg("Choose the value that means yes."))
    is_known = all(column.answers is not None for column in chosen)
    if is_known and (set(yes), set(no)) == (set(was_yes), set(was_no)):
        return []
    return [
        f"{side}({VALUES.write(tuple(own))})" for side, own in (("yes", yes), ("no", no)) if own
    ]


def _reference(fields: Fields, chosen: Sequence[Column], values: dict[Value, Text]) -> list[str]:
    was = chosen[0].meaning.reference
    base = fields.choice(
        "reference", msg("Reference category"), values, was, placeholder=msg("The first")
    )
    is_same = all(column.meaning.reference == base for column in chosen)
    return [] if base is None or is_same else [f"reference({write_value(base)})"]


def _dates(fields: Fields, column: Column) -> list[str]:
    are_numbers = not np.isnan(column.categories.numbers).any()
    options, was = _COUNTED if are_numbers else _WRITTEN, column.meaning.date_order
    order = fields.choice("dates", msg("Written with"), options, was, placeholder=msg("Choose"))
    if order is None:
        raise Unfinished(msg("Say how these numbers stand for dates."))
    said = [f"dates({order})" if order else "clear kind(date)"] * (order != was)
    if column.is_text and column.written.has_short_year.any():
        top = str(column.written.top_year)
        year = fields.text("top", msg("Latest year that two digits can mean"), top)
        if not year.isdecimal():
            raise InputError(msg("The latest year must be a year, not {year}.", year=quoted(year)))
        said += [f"topyear({year})"] * (year != top)
    return said


def _listed(
    data: Dataset,
    fields: Fields,
    chosen: Sequence[Column],
    values: dict[Value, Text],
    *,
    is_ordered: bool,
) -> tuple[list[str], list[Value]]:
    """A grid of the values. It gives the commands that label them, and their order."""
    are_codes = not any(column.is_text for column in chosen)
    if not (values and (are_codes or is_ordered)):
        return [], list(values)
    was = {code: shown(text) for column in chosen for code, text in column.value_labels.items()}
    by_name = {plain(value): value for value in values}
    own = fields.within(str(crc32(repr(list(values)).encode(errors="replace"))))
    start = [{"name": name, "label": was.get(value, "")} for name, value in by_name.items()]  # type: ignore[arg-type]
    rows = [row for row in grid_rows(own, start) if row.get("name") in by_name]
    if is_ordered:
        small(msg("Lowest first. Move a value with its arrow."))
    parts = [
        GridColumn("name", msg("Value"), is_text=True, fixed=True),
        GridColumn("label", msg("Label"), True),
    ]
    draw_grid(own, Layout(parts[: 1 + are_codes], movable=is_ordered, clearable=False), rows)
    order = [by_name[row["name"]] for row in rows]
    typed = {float(row["name"]): row.get("label", "").strip() for row in rows if are_codes}
    labels = {code: text for code, text in (was | typed).items() if text}
    names = listed_columns(data, [column.name for column in chosen])
    if labels == was:
        return [], order
    if not labels:
        return [f"label values {names} ."], order
    name = free_label_set(data)
    pairs = " ".join(f"{plain(code)} {quote(text)}" for code, text in sorted(labels.items()))
    return [f"label define {name} {pairs}", f"label values {names} {name}"], order
