"""Pasted text as tables of cells, with their headings set apart."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from io import StringIO
from itertools import pairwise, zip_longest

from dashboard.widgets.forms.typed_numbers import typed_number
from epicore import InputError
from epicore.messages import msg

Lines = list[list[str]]

_RULE = re.compile(r"[-+=_|:\s]*[-=_]{3}[-+=_|:\s]*")
_WITH_SHARE = re.compile(r"(\d[\d,.'’ ]*?) ?\( ?[\d.,]+ ?%? ?\)")
_CODES = (["0", "1"], ["1", "0"], ["1", "2"])


def number(text: str) -> float | None:
    try:
        return typed_number(text, "")
    except InputError:
        return None


def without_share(text: str) -> str:
    """The count in "30 (14.7%)"."""
    match = _WITH_SHARE.fullmatch(text)
    return match[1] if match else text


def is_figure(text: str) -> bool:
    return number(without_share(text).removesuffix("%")) is not None


def is_word(text: str) -> bool:
    return bool(text) and not is_figure(text)


def split_cells(text: str, *, by_spaces: bool) -> Lines:
    """By tabs. Failing those, if `by_spaces`, as a CSV file or a program has a table."""
    if "\t" in text or not by_spaces:
        try:
            lines = list(csv.reader(StringIO(text, newline=""), delimiter="\t", strict=True))
        except csv.Error:
            lines = [line.split("\t") for line in text.splitlines()]
    elif re.match(r"[^\d\n]*,[^\d\n]*,[^\d\n]*\n", text[:500]) and not set(text) & set('|;"'):
        lines = [line.split(",") for line in text.splitlines()]
    else:
        printed = [line.strip(" |") for line in text.splitlines() if not _RULE.fullmatch(line)]
        lines = [re.split(r" *[|;] *| {2,}", line) for line in printed]
        if all(map(is_figure, text.split())) and any(map(is_word, printed)):
            lines = [line.split() for line in printed]
    return [[" ".join(cell.split()) for cell in line] for line in lines]


@dataclass
class Section:
    """One table. Its `remarks` are the lines of prose around it, the title first."""

    lines: Lines = field(default_factory=list)
    title: str = ""
    remarks: list[str] = field(default_factory=list)


def sections(lines: Lines) -> list[Section]:
    """A title after a blank line starts another table. A blank line alone does not."""
    if all(len(line) < 2 for line in lines):
        return [Section([line or [""] for line in lines])]
    found, is_after_gap = [Section()], False
    for line in lines:
        is_prose = any(line) and is_word(line[0]) and not any(line[1:])
        if is_prose and is_after_gap and found[-1].lines:
            found.append(Section())
        last = found[-1]
        if is_prose and not (last.lines or last.title):
            last.title = line[0]
        elif is_prose:
            last.remarks.append(line[0])
        elif any(line):
            last.lines.append(line)
        is_after_gap = not any(line)
    if len(found) > 1 and not found[-1].lines:
        footnote = found.pop()
        found[-1].remarks += [footnote.title, *footnote.remarks]
    return found


def transposed(lines: Sequence[Sequence[str]]) -> Lines:
    return [list(line) for line in zip_longest(*lines, fillvalue="")]


def squared(lines: Lines) -> Lines:
    """All as long as each other, with no empty column. Headings may lack their corner."""
    width = max(map(len, lines), default=0)
    has_names = any(is_word(line[0]) for line in lines if len(line) == width)
    whole = [
        ["", *line]
        if has_names and len(line) == width - 1 and not any(map(is_figure, line))
        else line
        for line in lines
    ]
    return transposed([column for column in transposed(whole) if any(column)])


@dataclass(frozen=True)
class Block:
    """Headings of several levels are joined by colons. Where there is none, it is empty."""

    corner: str
    across: list[str]
    # The levels of each row's heading.
    down: Lines
    cells: Lines

    @property
    def names(self) -> list[str]:
        return [joined(levels) for levels in self.down]

    @property
    def has_headings(self) -> bool:
        return any(self.across)


def joined(levels: Sequence[str]) -> str:
    return ": ".join(filter(None, levels))


def as_block(lines: Lines, *, may_be_coded: bool = False) -> Block:
    """If `may_be_coded`, the rows and columns may be headed 0 and 1."""
    top = next((at for at, line in enumerate(lines) if not _is_heading(line)), len(lines))
    is_headed = top > 0 and all(lines[top - 1][1:3])
    is_coded = may_be_coded and not is_headed and _is_coded(lines[top:])
    heads, body = lines[: top + is_coded], lines[top + is_coded :]
    if not body:
        raise InputError(msg("It holds no numbers."))
    columns = transposed(body)
    if may_be_coded and is_headed and columns[0] in _CODES:
        is_coded = sum(text.casefold() != "total" for text in heads[-1]) == 3
    left = int(is_coded or (len(columns) > 1 and any(map(is_word, columns[0]))))
    while left and left < len(columns) - 1 and not any(map(is_figure, columns[left])):
        left += 1
    across = _spread([line[left:] for line in heads]) or [[]] * (len(columns) - left)
    down = _spread(columns[:left]) or [[]] * len(body)
    corner = joined(heads[-1][:left]) if heads else ""
    return Block(corner, list(map(joined, across)), down, [line[left:] for line in body])


def _is_heading(line: Sequence[str]) -> bool:
    cells = line[1:] or line
    words = sum(map(is_word, cells))
    return words > 0 and not any(map(is_figure, line if len(line) < 3 else cells))


def _is_coded(lines: Lines) -> bool:
    return (
        sum(line[0].casefold() != "total" for line in lines) == 3
        and not is_figure(lines[0][0])
        and lines[0][1:3] in _CODES
        and not any(map(is_figure, lines[0][3:]))
        and len(lines[0]) in (3, 4)
    )


def _spread(levels: Lines) -> Lines:
    """Each heading's levels. An outer one reaches over the blanks after it, but not to a total."""
    headings = transposed(levels)
    for before, heading in pairwise(headings):
        if heading[-1] and not (heading[-1].casefold() == "total" and heading is headings[-1]):
            for at in range(len(heading) - 1):
                heading[at] = heading[at] or before[at]
        elif heading[-1] and sum(each[-1] == heading[-1] for each in headings) > 1:
            heading[:-1] = [own or outer for own, outer in zip(heading, before[:-1], strict=False)]
    return headings
