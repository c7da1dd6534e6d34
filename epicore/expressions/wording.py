"""A condition or a formula in words, for people who do not read commands."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TypeGuard

import numpy as np

from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.side_names import column_name
from epicore.dates import calendar, parsing
from epicore.errors import InputError
from epicore.expressions.nodes import Call, Chain, Name, Node
from epicore.messages import Message, Text, joined, listed, msg, quoted, sentences
from epicore.messages.dates import long_date, long_date_and_time

_COMPARED = {
    "==": msg("{name} is {value}"),
    "!=": msg("{name} is not {value}"),
    "<": msg("{name} is below {value}"),
    "<=": msg("{name} is at most {value}"),
    ">": msg("{name} is above {value}"),
    ">=": msg("{name} is at least {value}"),
}
_DATED = _COMPARED | {
    "<": msg("{name} is before {value}"),
    "<=": msg("{name} is on or before {value}"),
    ">": msg("{name} is after {value}"),
    ">=": msg("{name} is on or after {value}"),
}
_MOST = 40


def in_words(node: Node, data: Dataset) -> Text:
    if isinstance(node, float):
        return msg("missing") if np.isnan(node) else plain(node)
    if isinstance(node, str | Name):
        column = _column(node, data)
        return (
            column_name(column) if column else quoted(node if isinstance(node, str) else node.text)
        )
    return _chain(node, data) if isinstance(node, Chain) else _call(node, data)


def _column(node: Node, data: Dataset) -> Column | None:
    if isinstance(node, Name) or (isinstance(node, str) and data.has(node)):
        with suppress(InputError):
            return data.variable(node if isinstance(node, str) else node.text)
    return None


def _parts(nodes: Sequence[Node], data: Dataset) -> list[Text]:
    """Each in brackets if it has an "and" or an "or" of its own."""
    return [
        msg("({text})", text=in_words(each, data)) if _is_list(each) else in_words(each, data)
        for each in nodes
    ]


def _is_list(node: Node) -> bool:
    if isinstance(node, Chain):
        return node.rest[0][0] not in _COMPARED
    return (
        isinstance(node, Call)
        and node.function in ("any", "all", "atleast")
        and (len(node.arguments) > 1 or _is_list(node.arguments[0]))
    )


def _chain(node: Chain, data: Dataset) -> Text:
    sign, operands = node.rest[0][0], [node.first, *(each for _, each in node.rest)]
    if sign in ("&", "|"):
        return listed(_parts(operands, data), _MOST, "and" if sign == "&" else "or")
    if sign not in _COMPARED:
        first, *rest = _parts(operands, data)
        signs = (each.replace("*", "×").replace("-", "−") for each, _ in node.rest)
        return joined(
            [first, *(part for pair in zip(signs, rest, strict=True) for part in pair)], " "
        )
    left, right = operands
    if right == "" or (isinstance(right, float) and np.isnan(right)):
        return _missing(left, data, is_denied=sign in ("!=", "<"))
    column = _column(left, data)
    templates = _DATED if column and column.is_date else _COMPARED
    return templates[sign].with_values(name=in_words(left, data), value=_value(right, column, data))


def _value(node: Node, column: Column | None, data: Dataset) -> Text:
    if column and isinstance(node, float) and node in column.value_labels:
        return quoted(column.value_labels[node])
    is_text = isinstance(node, str) and (column is None or column.is_text or not data.has(node))
    return quoted(node) if is_text else in_words(node, data)


def _missing(node: Node, data: Dataset, *, is_denied: bool) -> Message:
    name = in_words(node, data)
    return msg("{name} is known", name=name) if is_denied else msg("{name} is missing", name=name)


def _call(node: Call, data: Dataset) -> Text:
    first = node.arguments[0] if node.arguments else ""
    rest, column = node.arguments[1:], _column(first, data)
    match node.function:
        case "any" | "all" if not rest:
            return in_words(first, data)
        case "any" | "all":
            return listed(
                _parts(node.arguments, data), _MOST, "or" if node.function == "any" else "and"
            )
        case "atleast":
            return msg(
                "at least {number} of {items}",
                number=in_words(first, data),
                items=listed(_parts(rest, data), _MOST),
            )
        case "missing" | "mi":
            return listed(
                [_missing(each, data, is_denied=False) for each in node.arguments], _MOST, "or"
            )
        case "!" if isinstance(first, Call) and first.function in ("missing", "mi"):
            return listed([_missing(each, data, is_denied=True) for each in first.arguments], _MOST)
        case "!":
            return msg("it is not so that {condition}", condition=_parts([first], data)[0])
        case "inlist":
            return _COMPARED["=="].with_values(
                name=in_words(first, data),
                value=listed([_value(each, column, data) for each in rest], _MOST, "or"),
            )
        case "inrange":
            low, high = (_value(each, column, data) for each in rest)
            return msg(
                "{name} is from {low} to {high}", name=in_words(first, data), low=low, high=high
            )
        case "td" | "tc" if (
            isinstance(first, str) and (day := parsing.literal_date(first)) is not None
        ):
            return (long_date if node.function == "td" else long_date_and_time)(
                calendar.as_datetime(day)
            )
        case "_n":
            return msg("the row's position")
        case "_N":
            return msg("the last position")
        case "[]":
            return msg(
                "{name} at position {place}",
                name=in_words(first, data),
                place=_parts(rest, data)[0],
            )
        case "upper" | "lower" | "trim":
            return in_words(first, data)
        case "substr" if rest[0] == 1:
            return msg("the start of {name}", name=in_words(first, data))
    return joined(
        [node.function, "(", joined([in_words(each, data) for each in node.arguments], ", "), ")"],
        "",
    )


def is_condition(node: Node) -> bool:
    """Whether it comes to yes or no."""
    if isinstance(node, Chain):
        return node.rest[0][0] in ("&", "|", *_COMPARED)
    return isinstance(node, Call) and node.function in (
        "any",
        "all",
        "atleast",
        "!",
        "missing",
        "mi",
        "inlist",
        "inrange",
    )


def settles_undecided(node: Node) -> TypeGuard[Chain]:
    """Whether it asks if a condition equals 1, and so says itself that unknown means no."""
    return isinstance(node, Chain) and node.rest == (("==", 1.0),) and is_condition(node.first)


def definition(name: str, node: Node, data: Dataset) -> Message:
    """For the Methods of a report."""
    if settles_undecided(node):
        return sentences(
            definition(name, node.first, data),
            msg("Those for whom that could not be decided were counted as not meeting it."),
        )
    return msg(
        "{name} was defined as: {condition}.", name=quoted(name), condition=in_words(node, data)
    )
