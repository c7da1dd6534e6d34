"""The kinds of value that a command takes: how each is read, checked and written back."""

import math
import re
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from epicore.dataset import limits
from epicore.dataset.categories import Value, plain
from epicore.dataset.ordering import as_number
from epicore.errors import InputError
from epicore.messages import Message, Text, listed, msg, plural, quoted
from epicore.syntax.formula import parse_formula
from epicore.syntax.numlist import parse_numlist, write_numlist
from epicore.syntax.scanner import (
    list_words,
    pieces,
    quote,
    unquote,
    words,
    write_listed,
    write_name,
)


class ValueKind:
    """Text is `read`, then checked like a Python argument. `what` names the value in messages."""

    # As an argument, whether it takes all the words that are left.
    many = False
    # As an option, whether it may stand without brackets.
    optional = False
    # What it takes in Python. tools/write_signatures.py defines the short names.
    annotation = "object"

    def read(self, text: str) -> object:
        return text.strip()

    def check(self, value: object, what: Text) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> str:
        return str(value)

    def among(self, value: object, columns: Container[str]) -> object:
        """A value from Python or a form, in a shape in which `check` parses no column's name."""
        return value


class Flag(ValueKind):
    annotation = "bool"

    def check(self, value: object, what: Text) -> bool:
        if isinstance(value, int | np.bool_ | np.integer) and value in (0, 1):
            return bool(value)
        raise InputError(
            msg(
                "{what} is either on or off, and takes no value such as {value}.",
                what=what,
                value=quoted(value),
            )
        )


@dataclass(frozen=True)
class Number(ValueKind):
    """A finite number within bounds, which are themselves allowed unless `strict`."""

    annotation = "_Number"
    low: float = -math.inf
    high: float = math.inf
    strict: bool = False
    whole: bool = False

    def check(self, value: object, what: Text) -> float:
        number = _as_float(value)
        shown = quoted(value) if math.isnan(number) else plain(number)
        inside = self.low < number < self.high if self.strict else self.low <= number <= self.high
        if not inside or (self.whole and not number.is_integer()):
            raise InputError(self._refusal(what, shown))
        return number

    def _refusal(self, what: Text, value: Text) -> Message:
        said = {"what": what, "value": value, "low": self.low, "high": self.high}
        said["number"] = msg("a whole number") if self.whole else msg("a number")
        if math.isfinite(self.high) and self.strict:
            return msg("{what} must be {number} above {low} and below {high}, not {value}.", **said)
        if math.isfinite(self.high):
            return msg("{what} must be {number} from {low} to {high}, not {value}.", **said)
        if math.isfinite(self.low) and self.strict:
            return msg("{what} must be {number} above {low}, not {value}.", **said)
        if math.isfinite(self.low):
            return msg("{what} must be {number}, {low} or more, not {value}.", **said)
        return msg("{what} must be {number}, not {value}.", **said)

    def write(self, value: float) -> str:
        return plain(value)


@dataclass(frozen=True)
class Numlist(ValueKind):
    annotation = "_Numbers"
    each: Number = Number()
    many = True

    def check(self, value: object, what: Text) -> tuple[float, ...]:
        if isinstance(value, str):
            parts = pieces(value)
            value = parse_numlist(parts[0].content if [p.kind for p in parts] == ["("] else value)
        return tuple(self.each.check(item, what) for item in as_items(value, what))

    def write(self, value: tuple[float, ...]) -> str:
        return write_numlist(value)


class Variable(ValueKind):
    annotation = "_Name"

    def read(self, text: str) -> object:
        return unquote(text.strip())

    def check(self, value: object, what: Text) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int) or value == "":
            raise InputError(
                msg(
                    "{what} must be the name of a column, not {value}.",
                    what=what,
                    value=quoted(value),
                )
            )
        return str(value)

    def write(self, value: str) -> str:
        return write_name(value)


class Variables(ValueKind):
    annotation = "_Names"
    many = True

    def read(self, text: str) -> object:
        return [unquote(word) for word in list_words(text)]

    def check(self, value: object, what: Text) -> tuple[str, ...]:
        return tuple(VARIABLE.check(item, what) for item in as_items(value, what))

    def write(self, value: tuple[str, ...]) -> str:
        return " ".join(map(write_listed, value))


@dataclass(frozen=True)
class Values(ValueKind):
    """Values of a column: numbers, or text in quotes."""

    annotation = "_Numbers"
    count: int | None = None

    def read(self, text: str) -> object:
        return [value for word in words(text) for value in read_values(word)]

    def check(self, value: object, what: Text) -> tuple[Value, ...]:
        items = as_items(value, what)
        if self.count is not None and len(items) != self.count:
            raise InputError(
                plural(
                    "{what} takes {count} value, not {given}.",
                    "{what} takes {count} values, not {given}.",
                    self.count,
                    what=what,
                    given=len(items),
                )
            )
        return tuple(
            item if isinstance(item, str) else Number().check(_unbool(item), what) for item in items
        )

    def write(self, value: tuple[Value, ...]) -> str:
        return " ".join(map(write_value, value))


@dataclass(frozen=True)
class Choice(ValueKind):
    """One of a few words, which may be cut short."""

    annotation = "str"
    choices: tuple[str, ...]

    def check(self, value: object, what: Text) -> str:
        word = value if isinstance(value, str) else ""
        matches = [choice for choice in self.choices if word and choice.startswith(word)]
        if word in self.choices or len(matches) == 1:
            return word if word in self.choices else matches[0]
        known = listed(self.choices, most=len(self.choices), joiner="or")
        raise InputError(
            msg("{what} must be {known}, not {value}.", what=what, known=known, value=quoted(value))
        )


class Condition(ValueKind):
    annotation = "str"

    def check(self, value: object, what: Text) -> str:
        if not isinstance(value, str):
            raise InputError(
                msg('{what} must be a condition as text, such as "age >= 50".', what=what)
            )
        parse_formula(value)
        return " ".join(value.strip().splitlines())


class RowRange(ValueKind):
    """The first and last row, from 1. `f` is the first, `l` or -1 the last."""

    annotation = "_Numbers"

    def check(self, value: object, what: Text) -> tuple[int, int]:
        ends = value.split("/") if isinstance(value, str) else as_items(value, what)
        if isinstance(value, range):
            ends = [value.start, value.stop - 1] if value.step == 1 else []
        named = {"f": 1, "F": 1, "l": -1, "L": -1}
        numbers = [_as_float(named.get(str(end).strip(), end)) for end in ends]
        if len(numbers) not in (1, 2) or not all(n.is_integer() and n for n in numbers):
            raise InputError(
                msg(
                    "{what} must be a range of rows, such as 1/50, not {value}.",
                    what=what,
                    value=quoted(value),
                )
            )
        return int(numbers[0]), int(numbers[-1])

    def write(self, value: tuple[int, int]) -> str:
        return f"{value[0]}/{value[1]}"


FLAG = Flag()
VARIABLE = Variable()
VARIABLES = Variables()
VALUES = Values()
COUNT = Number(0, limits.SUBJECTS, whole=True)
PROBABILITY = Number(0, 1, strict=True)
POSITIVE = Number(0, strict=True)


def read_values(word: str) -> list[Value]:
    """A number, a range of numbers, or text, whose quotes may be left off."""
    if re.fullmatch(r"-?[0-9.]+(/|\(-?[0-9.]+\))-?[0-9.]+", word):
        return list(parse_numlist(word))
    number = as_number(word)
    # Digits that a float would round, or whose zeros it would lose, may be an identifier.
    is_text = math.isnan(number) or re.fullmatch(r"0[0-9]+|[0-9]{16,}|[0-9]+\.[0-9]*[1-9]0+", word)
    return [unquote(word) if is_text else number]


def write_value(value: Value) -> str:
    return quote(value) if isinstance(value, str) else plain(value)


def _as_float(value: object) -> float:
    if isinstance(value, str):
        return as_number(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return math.nan
    try:
        number = float(value)
    except OverflowError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def _unbool(value: object) -> object:
    return int(value) if isinstance(value, bool | np.bool_) else value


def as_items(value: object, what: Text) -> list[Any]:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        return [value]
    items = list(islice(value, limits.POWER_ROWS + 1))
    if not items:
        raise InputError(msg("{what} is empty. Give it a value, or leave it out.", what=what))
    if len(items) > limits.POWER_ROWS:
        raise InputError(
            msg(
                "{what} is past the limit of {power_rows} values.",
                what=what,
                power_rows=limits.POWER_ROWS,
            )
        )
    return items
