"""Conditions and formulas over the columns of a data set, and their evaluation."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Self

import numpy as np

from epicore.data import logic
from epicore.data.categories import Value, folded, plain
from epicore.data.dataset import Column, Dataset
from epicore.data.logic import COMPARISONS, Worked, certain
from epicore.data.ordering import as_number
from epicore.errors import InputError, quoted
from epicore.methods.tables import Floats, Mask, floats, quietly


class Numeral(float):
    """A number that remembers how it was typed: among text codes, 1.10 is not 1.1."""

    spelling: str

    @classmethod
    def typed(cls, number: float, spelling: str) -> Self:
        numeral = cls(number)
        numeral.spelling = spelling
        return numeral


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
_MIRRORED = str.maketrans("<>", "><")

_OPERATORS: dict[str, Callable[[Floats, Floats], Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": lambda base, power: np.where(np.isnan(base + power), np.nan, base**power),
}
_NUMERIC: dict[str, Callable[..., Any]] = {
    "-": np.negative,
    "abs": np.abs,
    "ceil": np.ceil,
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
    # The columns whose values were used, and not only whether they are missing.
    _valued: set[str] = field(default_factory=set)

    def truth(self, node: Node) -> Worked:
        """1 in each row that meets a condition, and 0 in the others."""
        return self._for_each_row(self._truth(node))

    def worked(self, node: Node) -> Worked:
        return self._for_each_row(self._work(node))

    def numbers(self, node: Node) -> Floats:
        return self.worked(node).values.copy()

    def lacking(self, rows: Mask) -> list[str]:
        """The names of the columns worked with that are missing in some of these rows."""
        return [
            name
            for name, column in self.columns.items()
            if name in self._valued and column.missing[rows].any()
        ]

    def _for_each_row(self, worked: Worked) -> Worked:
        return Worked._make(np.broadcast_to(part, len(self.data)) for part in worked)

    @quietly
    def _work(self, node: Node) -> Worked:
        if isinstance(node, float):
            return certain(node)
        if isinstance(node, str | Name):
            return certain(self._column_numbers(self._column(node)))
        return self._call(node) if isinstance(node, Call) else self._chain(node)

    def _truth(self, node: Node) -> Worked:
        if isinstance(node, Chain) and node.rest[0][0] not in _OPERATORS:
            return self._work(node)
        if isinstance(node, float) and node not in (0, 1) and not _is_blank(node):
            self.notes.append(
                f"In a condition, {plain(node)} on its own is true of every row. To allow several "
                "values, write as in inlist(site, 1, 2)."
            )
        return logic.as_truth(self._work(node))

    def _chain(self, node: Chain) -> Worked:
        sign, second = node.rest[0]
        if sign in COMPARISONS:
            return self._compare(node.first, sign, second)
        if sign in ("&", "|"):
            result = self._truth(node.first)
            for _, operand in node.rest:
                result = logic.joined(result, sign, self._truth(operand))
            return result
        result = self._work(node.first)
        for sign, operand in node.rest:
            result = logic.calculated(_OPERATORS[sign], result, self._work(operand))
        return result

    def _call(self, node: Call) -> Worked:
        first, *others = node.arguments
        if node.function in ("mi", "missing"):
            return reduce(_either, map(self._missing, node.arguments))
        if node.function == "inlist":
            return reduce(_either, (self._compare(first, "==", other) for other in others))
        if node.function == "inrange":
            return self._in_range(first, *others)
        operands = map(self._work, node.arguments)
        if node.function == "!":
            return logic.negated(*operands)
        if node.function == "cond":
            return logic.chosen(*operands)
        return logic.calculated(_NUMERIC[node.function], *operands)

    def _in_range(self, value: Node, low: Node, high: Node) -> Worked:
        lacking = self._missing(value)
        known = floats(lacking.values == 0)
        # In Stata too a missing value is in no range, but a missing bound is no bound.
        result = Worked(known, floats(lacking.in_stata == 0), lacking.doubtful | (known == 0))
        for sign, end in ((">=", low), ("<=", high)):
            if not _is_blank(end):
                within = self._compare(value, sign, end)
                if not isinstance(end, str | float):
                    unbounded = self._missing(end).in_stata
                    within = within._replace(in_stata=np.maximum(within.in_stata, unbounded))
                result = logic.joined(result, "&", within)
        return result

    def _column(self, node: str | Name, *, valued: bool = True) -> Column:
        column = self.data.variable(node if isinstance(node, str) else node.text)
        self.columns[column.name] = column
        if valued:
            self._valued.add(column.name)
        return column

    def _missing(self, node: Node) -> Worked:
        if isinstance(node, str | Name):
            return certain(self._column(node, valued=False).missing)
        values, in_stata, doubtful = self._work(node)
        lacking, in_stata_lacking = np.isnan(values), np.isnan(in_stata)
        doubtful = doubtful & (lacking | in_stata_lacking)
        return Worked(floats(lacking), floats(in_stata_lacking), doubtful)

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

    def _compare(self, left: Node, sign: str, right: Node) -> Worked:
        if _is_blank(right):
            # Stata's ways to ask after missing values: x == ., x != ., x < . and x >= .
            missing = self._missing(left)
            if sign in (">", "<="):
                return certain(sign == "<=")
            return missing if sign in ("==", ">=") else logic.negated(missing)
        if _is_blank(left) or (self._is_value(left) and self._is_column(right)):
            return self._compare(right, sign.translate(_MIRRORED), left)
        if isinstance(left, str | Name):
            column = self._column(left)
            if isinstance(right, Name) and column.is_text and sign in ("==", "!="):
                return self._same_text(column, sign, self._column(right))
            if isinstance(right, str) and not self._names_column(right, column):
                return self._compare_with_value(column, sign, right)
            if isinstance(right, float) and sign in ("==", "!="):
                if column.is_text:
                    return self._compare_with_value(column, sign, right)
                if not (floats(column.cells) == right).any():
                    self.notes.append(never_holds(column, quoted(plain(right))))
        return logic.compared(self._work(left), sign, self._work(right))

    def _is_column(self, node: Node) -> bool:
        return isinstance(node, Name) or (isinstance(node, str) and node in self.data.variables)

    def _is_value(self, node: Node) -> bool:
        return isinstance(node, float | str) and not self._is_column(node)

    def _names_column(self, text: str, beside: Column) -> bool:
        return (
            not beside.is_text and text in self.data.variables and not beside.categories.find(text)
        )

    def _same_text(self, first: Column, sign: str, second: Column) -> Worked:
        labels = [column.categories.labels() for column in (first, second)]
        # Letter case counts where it tells a column's own categories apart, as in AA and Aa.
        if all(len(set(map(folded, own))) == len(set(own)) for own in labels):
            labels = [list(map(folded, own)) for own in labels]
        texts = (
            np.array([*own, ""], dtype=object)[column.categories.codes]
            for own, column in zip(labels, (first, second), strict=True)
        )
        holds, lacking = COMPARISONS[sign](*texts), first.missing | second.missing
        return Worked(floats(holds & ~lacking), floats(holds), lacking)

    def _compare_with_value(self, column: Column, sign: str, value: Value) -> Worked:
        found = column.categories
        if isinstance(value, str):
            matches = found.find(value)
        else:
            matches = np.flatnonzero(found.numbers_or_answers == value).tolist()
        spelling = value.spelling if isinstance(value, Numeral) else plain(value)
        matches = as_spelt(column, matches, spelling)
        absent = f"{quoted(column.name)} never holds {quoted(spelling)}"
        if sign in ("==", "!="):
            holds = np.isin(np.arange(len(found)), matches) == (sign == "==")
            if not matches:
                self.notes.append(never_holds(column, quoted(spelling)))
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
        values = floats(np.append(holds, False))[found.codes]
        if not column.missing.any():
            return certain(values)
        # In Stata, empty text comes before all other text, and a missing number after all numbers.
        in_stata = COMPARISONS[sign](-1 if column.is_text else 1, 0)
        return Worked(values, np.where(column.missing, in_stata, values), column.missing)


def as_spelt(column: Column, matches: list[int], spelling: str) -> list[int]:
    """Of text codes that are the same number, as 1.1 and 1.10 are, the one that was typed."""
    found, number = column.categories, as_number(spelling)
    alike = [at for at in matches if found.numbers[at] == number]
    if len(alike) < 2:
        return matches
    # Where none is spelt so, looking the number up asks which is meant.
    exact = found.find(spelling) or found.find(number)
    return [at for at in matches if at in exact or at not in alike]


def never_holds(column: Column, what: str) -> str:
    values = column.categories.listing()
    rest = f"its values are {values}" if values else "it is empty"
    return f"{quoted(column.name)} never holds {what}; {rest}."


def _either(left: Worked, right: Worked) -> Worked:
    return logic.joined(left, "|", right)


def _is_blank(node: Node) -> bool:
    return node == "" or (isinstance(node, float) and bool(np.isnan(node)))
