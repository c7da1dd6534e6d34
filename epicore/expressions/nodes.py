"""The parts of a parsed formula."""

from dataclasses import dataclass
from typing import Self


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
