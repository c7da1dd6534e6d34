"""What foreach and forvalues run through, and the groups of a by prefix."""

import re
from typing import NamedTuple

from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.ordering import as_number
from epicore.dataset.records import Records
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import Text, joined, msg, quoted
from epicore.project.script.macros import Macros
from epicore.syntax.kinds import VARIABLES, write_value
from epicore.syntax.numlist import parse_numlist
from epicore.syntax.scanner import QUOTED, pieces, split_at_comma, unquote, words, write_name

# For one script: the passes of its loops and by prefixes, and the commands run within them.
MOST_PASSES = 1_000
MOST_REPEATED = 5_000

_FOREACH = re.compile(r"\s*(\w+)\s+(?:in|of\s+(var|new|num|loc|gl)\w*)\b(.*)")
_FORVALUES = re.compile(r"\s*(\w+)\s*=(.+)")
_BY = re.compile(rf'((?:{QUOTED}|[^:"“])+):(.+)')


class Group(NamedTuple):
    name: Text
    condition: str


def loop_items(loop: str, head: str, macros: Macros, data: Dataset | None) -> tuple[str, list[str]]:
    """The name of the loop's macro, and the text that it takes in each pass."""
    if loop == "forvalues":
        if not (match := _FORVALUES.fullmatch(head)):
            raise InputError(msg("The form is: forvalues i = 1/5 {{"))
        # Unlike a list of numbers, 1/0 does not count down: the loop is not entered.
        ends = [as_number(end) for end in match[2].split("/")]
        is_empty = len(ends) == 2 and ends[0] > ends[1]
        return match[1], [] if is_empty else list(map(plain, parse_numlist(match[2])))
    if not (match := _FOREACH.fullmatch(head)):
        raise InputError(
            msg("The form is: foreach v of varlist ham-salad {{, or foreach v in a b c {{")
        )
    name, kind, text = match.groups()
    if kind == "num":
        return name, list(map(plain, parse_numlist(text)))
    if kind == "var":
        return name, [write_name(c.name, in_formula=True) for c in _columns(text, data)]
    if kind in ("loc", "gl"):
        text = macros.text("local" if kind == "loc" else "global", text.strip())
    return name, list(map(unquote, words(text)))


def split_by(text: str) -> tuple[str, str, str]:
    """The columns of a by prefix, those that order the rows within a group, and its command."""
    if not (match := _BY.fullmatch(text)):
        raise InputError(msg("The form is: bysort sex: cs ill ate"))
    columns, options = split_at_comma(match[1])
    if not "sort".startswith(options.strip()):
        raise InputError(
            msg(
                "by has no option {options}. Its one option is sort.",
                options=quoted(options.strip()),
            )
        )
    if (found := pieces(columns)) and found[-1].kind == "(":
        return columns[: found[-1].start].strip(), found[-1].content.strip(), match[2].strip()
    return columns.strip(), "", match[2].strip()


def by_groups(text: str, data: Dataset | None) -> list[Group]:
    """As in Stata, missing values form a group of their own, which comes last.

    The unsure answers of a yes/no column are among them.
    """
    columns = _columns(text, data)
    assert data is not None
    strata = stratify(Records(data), [column.without_unsure() for column in columns])
    if strata.count > MOST_PASSES:
        raise InputError(
            msg(
                "by would make {number} groups, past the limit of {most_passes}.",
                number=strata.count,
                most_passes=MOST_PASSES,
            )
        )
    return [
        Group(
            joined([strata.title, label], " = "),
            " & ".join(map(_holds, columns, strata.columns, map(int, places))),
        )
        for label, *places in zip(strata.labels, *strata.parts, strict=True)
    ]


def _holds(column: Column, answered: Column, place: int) -> str:
    name = write_name(column.name, in_formula=True)
    if place == len(answered.categories):
        unsure = ", ".join(write_value(column.categories.value(at)) for at in column.unsure)
        return f"(missing({name}) | inlist({name}, {unsure}))" if unsure else f"missing({name})"
    known = f"!missing({name}) & " * bool(column.missing.any())
    return f"{known}{name} == {write_value(answered.categories.value(place))}"


def _columns(text: str, data: Dataset | None) -> list[Column]:
    if data is None:
        raise InputError(msg("A list of columns needs data, and none are open."))
    return data.expand(VARIABLES.check(VARIABLES.read(text), msg("The list of columns")))
