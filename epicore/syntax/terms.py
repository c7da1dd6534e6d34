"""The terms of a model, written as in Stata: `age`, `i.age`, `ib2.age`, `sex##c.age`."""

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace
from itertools import combinations

from epicore.dataset.categories import Value
from epicore.errors import InputError
from epicore.messages import Text, msg, quoted
from epicore.syntax.kinds import ValueKind, as_items, read_values, write_value
from epicore.syntax.scanner import QUOTED, quote, unquote, words, write_listed

PREFIX = re.compile(
    rf"(?P<prefix>c|i|i?b(?:(?P<number>[0-9]+)|\((?P<value>{QUOTED}|[^()\"]+)\)))\."
)
_PART = re.compile(rf"(?:{PREFIX.pattern})?(?P<name>{QUOTED}|[^#\"“()]+)(?P<join>##?(?!$)|$)")
_MOST_PARTS = 6
_FORM = msg('Write terms as in age, i.age, ib2.age, ib("Never").smoking or sex##c.age.')


@dataclass(frozen=True)
class Part:
    """One column in a term. `prefix` is "c" for a number, "i" for categories, or empty."""

    name: str
    prefix: str = ""
    # The reference category: a value, or "first", "last" or "freq" in `rule`.
    base: Value | None = None
    rule: str = ""
    # Quotes tell c."diff", the column diff as a number, from a column that is called c.diff.
    is_quoted: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        prefix = self.prefix
        if self.rule or self.base is not None:
            written = self.rule or write_value(self.base if self.base is not None else "")
            prefix = f"ib{written}" if written.isdigit() else f"ib({written})"
        name = quote(self.name) if self.is_quoted and prefix else write_listed(self.name)
        return f"{prefix}." * bool(prefix) + name


def part_among(item: object, columns: Container[str]) -> object:
    """A column's whole name as a `Part`, with any prefix before it. Anything else stays."""
    if isinstance(item, str):
        if item in columns:
            return Part(item)
        if (prefix := PREFIX.match(item)) and item[prefix.end() :] in columns:
            return _part(prefix, item[prefix.end() :])
    if isinstance(item, Part) and item.prefix and str(item) in columns:
        return replace(item, is_quoted=True)
    return item


def parts_among(value: object, columns: Container[str]) -> object:
    """As `part_among`, for one item or for each of several."""
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return part_among(value, columns)
    return [part_among(item, columns) for item in as_items(value, msg("The list of columns"))]


@dataclass(frozen=True)
class Term:
    """Products joined by ##, each of them parts joined by #."""

    products: tuple[tuple[Part, ...], ...]

    def __str__(self) -> str:
        return "##".join("#".join(map(str, parts)) for parts in self.products)

    def expanded(self) -> list[tuple[Part, ...]]:
        """Every product that ## stands for. Within an interaction, a bare name is categories."""
        is_alone = len(self.products) == len(self.products[0]) == 1
        return [
            tuple(
                p if is_alone or p.prefix else Part(p.name, "i") for parts in chosen for p in parts
            )
            for count in range(1, len(self.products) + 1)
            for chosen in combinations(self.products, count)
        ]


class Terms(ValueKind):
    annotation = "_Names"
    many = True

    def check(self, value: object, what: Text) -> tuple[Term, ...]:
        items = words(value) if isinstance(value, str) else value
        terms = tuple(map(_as_term, as_items(items, what)))
        based: dict[str, Part] = {}
        for part in (part for term in terms for parts in term.products for part in parts):
            if (part.rule or part.base is not None) and based.setdefault(part.name, part) != part:
                raise InputError(
                    msg(
                        "{based} and {part} give one column two reference categories. Choose one.",
                        based=quoted(based[part.name]),
                        part=quoted(part),
                    )
                )
        return terms

    def write(self, value: tuple[Term, ...]) -> str:
        return " ".join(map(str, value))

    def among(self, value: object, columns: Container[str]) -> object:
        return parts_among(value, columns)


def _as_term(item: object) -> Term:
    if isinstance(item, Part):
        return Term(((item,),))
    return item if isinstance(item, Term) else read_term(str(item))


def read_term(text: str) -> Term:
    products: list[list[Part]] = [[]]
    at = 0
    while at < len(text) or not at:
        match = _PART.match(text, at)
        if match is None:
            raise InputError(msg("{text} is not a term. {form}", text=quoted(text), form=_FORM))
        name = unquote(match["name"])
        products[-1].append(replace(_part(match, name), is_quoted=name != match["name"]))
        products += [[]] * (match["join"] == "##")
        at = match.end()
    if sum(map(len, products)) > _MOST_PARTS:
        raise InputError(
            msg(
                "{text} joins more than {most_parts} columns, which is the limit.",
                text=quoted(text),
                most_parts=_MOST_PARTS,
            )
        )
    return Term(tuple(map(tuple, products)))


def _part(match: re.Match[str], name: str) -> Part:
    given = match["number"] or match["value"]
    if given is None:
        return Part(name, match["prefix"] or "")
    if given in ("first", "last", "freq"):
        return Part(name, "i", rule=given)
    base, *others = read_values(given)
    if others:
        raise InputError(
            msg("ib() takes one reference category, not {given}.", given=quoted(given))
        )
    return Part(name, "i", base)
