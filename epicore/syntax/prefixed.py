"""Lists of columns in which `i.` marks categories and `c.` numbers: `age i.sex ib2.dose`."""

from collections.abc import Container, Iterable
from contextlib import suppress
from dataclasses import replace

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.messages import Text, msg
from epicore.syntax.kinds import VARIABLE, ValueKind, as_items
from epicore.syntax.scanner import list_words, unquote
from epicore.syntax.terms import PREFIX, Part, parts_among, read_term


class PrefixedVariables(ValueKind):
    annotation = "_Names"
    many = True

    def read(self, text: str) -> object:
        return [_prefixed(word) or Part(unquote(word)) for word in list_words(text)]

    def check(self, value: object, what: Text) -> tuple[Part, ...]:
        if isinstance(value, str) and any(map(PREFIX.match, value.split())):
            value = self.read(value)
        return tuple(_as_part(item, what) for item in as_items(value, what))

    def write(self, value: tuple[Part, ...]) -> str:
        return " ".join(map(str, value))

    def among(self, value: object, columns: Container[str]) -> object:
        return parts_among(value, columns)


PREFIXED = PrefixedVariables()


def _as_part(item: object, what: Text) -> Part:
    name = VARIABLE.check(item.name if isinstance(item, Part) else item, what)
    return item if isinstance(item, Part) else _prefixed(name) or Part(name)


def _prefixed(word: str) -> Part | None:
    if PREFIX.match(word):
        with suppress(InputError):
            products = read_term(word).products
            if len(products) == len(products[0]) == 1:
                return products[0][0]
    return None


def resolve_parts(items: Iterable[Part | str], data: Dataset) -> dict[Column, Part]:
    """The columns of a list, each with its prefix. One that is named twice keeps its prefix."""
    found: dict[Column, Part] = {}
    for item in items:
        part = _meant(item if isinstance(item, Part) else Part(item), data)
        for column in data.expand([part.name]):
            own = replace(part, name=column.name)
            before = found.get(column, own)
            if part.prefix and before.prefix and before != own:
                raise InputError(
                    msg(
                        "{before} and {own} name one column in two ways. Keep one.",
                        before=before,
                        own=own,
                    )
                )
            found[column] = own if part.prefix else before
    return found


def _meant(part: Part, data: Dataset) -> Part:
    """A column that is really called c.diff keeps its name, and "i.sex" in quotes its prefix."""
    if part.prefix:
        return Part(str(part)) if not part.is_quoted and data.has(str(part)) else part
    return part if data.has(part.name) else _prefixed(part.name) or part
