"""Lists of columns in which `i.` marks categories and `c.` numbers: `age i.sex ib2.dose`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from epicore.data.dataset import Column, Dataset
from epicore.errors import InputError
from epicore.syntax.kinds import Variables
from epicore.syntax.scanner import words, write_name
from epicore.syntax.terms import Part, Terms

_PREFIX = re.compile(r"(c|i|i?b[0-9]+|i?b\(.+\))\.")


def as_part(name: str) -> Part:
    if _PREFIX.match(name):
        with suppress(InputError):
            (term,) = Terms().check([name], "")
            if len(term.products) == len(term.products[0]) == 1:
                return term.products[0][0]
    return Part(name)


class PrefixedVariables(Variables):
    def check(self, value: object, what: str) -> tuple[str, ...]:
        if isinstance(value, str) and any(map(_PREFIX.match, value.split())):
            value = self.read(" ".join(words(value)))
        return super().check(value, what)

    def write(self, value: tuple[str, ...]) -> str:
        return " ".join(name if _is_one_word(name) else write_name(name) for name in value)


PREFIXED = PrefixedVariables()


def _is_one_word(name: str) -> bool:
    part = as_part(name)
    return bool(part.prefix) and str(part) == name


def resolve_parts(names: Sequence[str], data: Dataset) -> dict[Column, Part]:
    """A column that is really called c.diff keeps its name. One named twice keeps its prefix."""
    found: dict[Column, Part] = {}
    for name in names:
        part = Part(name) if name in data.variables else as_part(name)
        for column in data.expand([part.name]):
            own = replace(part, name=column.name)
            before = found.get(column, own)
            if part.prefix and before.prefix and before != own:
                raise InputError(f"{before} and {own} name one column in two ways. Keep one.")
            found[column] = own if part.prefix else before
    return found
