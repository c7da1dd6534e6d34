"""Conditions and formulas over the columns of a data set, and their evaluation."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np

from epicore.data.categories import Value, folded, plain
from epicore.data.dataset import Column, Dataset
from epicore.errors import InputError, quoted
from epicore.methods.tables import Floats, Mask, floats, quietly


@dataclass(frozen=True)
class Name:
    text: str


@dataclass(frozen=True)
class Call:
    """A function or a prefix operator."""

    function: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Chain:
    """Operands joined left to right. Flat, so that a long sum makes no deep tree."""

    first: "Node"
    rest: tuple[tuple[str, "Node"], ...]


# A str is quoted text: a value where one fits, and otherwise the name of a column.
Node = float | str | Name | Call | Chain

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _true(values: Floats) -> Mask:
    return np.asarray((values != 0) & ~np.isnan(values))


_OPERATORS: dict[str, Callable[[Floats, Floats], Any]] = {
    "|": lambda left, right: _true(left) | _true(right),
    "&": lambda left, right: _true(left) & _true(right),
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": lambda base, power: np.where(np.isnan(base + power), np.nan, base**power),
}
_NUMERIC: dict[str, Callable[..., Any]] = {
    "!": lambda values: values == 0,
    "-": np.negative,
    "abs": np.abs,
    "ceil": np.ceil,
    "cond": lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test != 0, yes, no)),
    "exp": np.exp,
    "floor": np.floor,
    "ln": np.log,
    "log": np.log,
    "sqrt": np.sqrt,
}
# The least and the most arguments of each function.
FUNCTIONS = dict.fromkeys(("abs", "ceil", "exp", "floor", "ln", "log", "sqrt"), (1, 1)) | {
    "cond": (3, 3),
    "inlist": (2, 1000),
    "inrange": (3, 3),
    "mi": (1, 1000),
    "missing": (1, 1000),
}


@dataclass
class Evaluator:
    """Works out expressions on one data set, and gathers what the user should know of them."""

    data: Dataset
    columns: dict[str, Column] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def truth(self, node: Node) -> Mask:
        return np.broadcast_to(_true(self._numbers(node)), len(self.data)).copy()

    def numbers(self, node: Node) -> Floats:
        return np.broadcast_to(self._numbers(node), len(self.data)).copy()

    @quietly
    def _numbers(self, node: Node) -> Floats:
        if isinstance(node, float):
            return floats(node)
        if isinstance(node, str | Name):
            return self._column_numbers(self._column(node))
        result = floats(self._call(node) if isinstance(node, Call) else self._chain(node))
        return np.where(np.isfinite(result), result, np.nan)

    def _chain(self, node: Chain) -> Any:
        sign, second = node.rest[0]
        if sign in COMPARISONS:
            return self._compare(node.first, sign, second)
        result = self._numbers(node.first)
        for sign, operand in node.rest:
            result = floats(_OPERATORS[sign](result, self._numbers(operand)))
        return result

    def _call(self, node: Call) -> Any:
        first, *others = node.arguments
        if node.function in ("mi", "missing"):
            return reduce(operator.or_, map(self._missing, node.arguments))
        if node.function == "inlist":
            return reduce(operator.or_, (self._compare(first, "==", other) for other in others))
        if node.function == "inrange":
            low, high = (
                _is_blank(end) or self._compare(first, sign, end)
                for sign, end in zip((">=", "<="), others, strict=True)
            )
            return ~self._missing(first) & low & high
        return _NUMERIC[node.function](*map(self._numbers, node.arguments))

    def _column(self, node: str | Name) -> Column:
        column = self.data.variable(node if isinstance(node, str) else node.text)
        self.columns[column.name] = column
        return column

    def _missing(self, node: Node) -> Mask:
        if isinstance(node, str | Name):
            return self._column(node).missing
        return np.isnan(self._numbers(node))

    def _column_numbers(self, column: Column) -> Floats:
        if not column.is_text:
            return floats(column.cells)
        found = column.categories
        numbers = found.numbers_or_answers
        if np.isnan(numbers).any():
            word = int(np.argmax(np.isnan(numbers)))
            raise InputError(
                f"{self.data.cell(column, found.codes == word)}, which is not a number. "
                "Compare text with == and a value in double quotes, or declare it missing."
            )
        return np.append(numbers, np.nan)[found.codes]

    def _compare(self, left: Node, sign: str, right: Node) -> Mask:
        if _is_blank(right):
            # Stata's ways to ask after missing values: x == ., x != ., x < . and x >= .
            missing = self._missing(left)
            never = np.zeros_like(missing)
            return {"==": missing, ">=": missing, ">": never, "<=": ~never}.get(sign, ~missing)
        if isinstance(left, str) and isinstance(right, Name) and left not in self.data.variables:
            mirrored = sign.translate(str.maketrans("<>", "><"))
            return self._compare(right, mirrored, left)
        if isinstance(left, str | Name):
            column = self._column(left)
            if isinstance(right, Name) and column.is_text and sign in ("==", "!="):
                return self._same_text(column, sign, self._column(right))
            if isinstance(right, str) and not self._names_column(right, column):
                return self._compare_with_value(column, sign, right)
            if isinstance(right, float) and column.is_text and sign in ("==", "!="):
                return self._compare_with_value(column, sign, right)
        first, second = self._numbers(left), self._numbers(right)
        return np.asarray(COMPARISONS[sign](first, second) & ~np.isnan(first + second))

    def _names_column(self, text: str, beside: Column) -> bool:
        return (
            not beside.is_text and text in self.data.variables and not beside.categories.find(text)
        )

    def _same_text(self, first: Column, sign: str, second: Column) -> Mask:
        texts = [
            np.array([*map(folded, column.categories.labels()), ""], dtype=object)[
                column.categories.codes
            ]
            for column in (first, second)
        ]
        return np.asarray(COMPARISONS[sign](*texts) & ~first.missing & ~second.missing)

    def _compare_with_value(self, column: Column, sign: str, value: Value) -> Mask:
        found = column.categories
        if isinstance(value, str):
            matches = found.find(value)
        else:
            matches = np.flatnonzero(found.numbers_or_answers == value).tolist()
        absent = f"{quoted(column.name)} never holds {quoted(plain(value))}"
        if sign in ("==", "!="):
            holds = np.isin(np.arange(len(found)), matches) == (sign == "==")
            if not matches:
                self.notes.append(f"{absent}; its values are {found.listing()}.")
        elif matches and found.ordered:
            holds = COMPARISONS[sign](np.arange(len(found)), matches[0])
        elif column.is_text and _ISO_DATE.match(str(value)):
            if not all(_ISO_DATE.match(text) for text in found.values):
                raise InputError(f"Not every date in {quoted(column.name)} is year-month-day.")
            holds = COMPARISONS[sign](found.values, value)
        else:
            cause = f"The values of {quoted(column.name)} are in no known order"
            raise InputError(
                f"{cause if matches else absent}, so {sign} cannot be used with it. "
                "Use == or inlist(), or a number without quotes."
            )
        return np.append(holds, False).astype(np.bool_)[found.codes]


def _is_blank(node: Node) -> bool:
    return node == "" or (isinstance(node, float) and bool(np.isnan(node)))
