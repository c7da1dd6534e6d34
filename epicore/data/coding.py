"""Which values of a column mean yes and which mean no. Nothing is guessed in silence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epicore.data.categories import Categories, Value, plain
from epicore.data.dataset import Column
from epicore.data.ordering import as_yes_no
from epicore.data.records import Records
from epicore.errors import InputError, quoted
from epicore.methods.tables import Mask

Given = Sequence[Value] | None


class Role(NamedTuple):
    """The names of the two options that say a coding, and what the first one means."""

    yes: str
    no: str
    meaning: str


OUTCOME = Role("cases", "noncases", "a case")
EXPOSURE = Role("exposed", "unexposed", "exposed")


@dataclass(frozen=True, eq=False)
class Coding:
    """The categories of a column that mean yes, and those that mean no."""

    column: Column
    yes: NDArray[np.intp]
    no: NDArray[np.intp]

    @property
    def is_typed_indicator(self) -> bool:
        """Whether this is the 0/1 column of a table typed in, which needs no explaining."""
        found = self.column.categories
        return self.column.typed and bool(
            np.isin(found.numbers, (0, 1)).all() and found.numbers[self.yes].all()
        )

    def is_yes(self, records: Records) -> Mask:
        codes = records.codes(self.column)
        if len(self.yes) == 1:
            return np.asarray(codes == int(self.yes[0]))
        return np.isin(codes, self.yes)


def code(
    records: Records, column: Column, role: Role, yes: Given = None, no: Given = None
) -> Coding:
    """Settle a column's coding and note it. With both sides given, other rows are left out."""
    return code_alike(records, [column], role, yes, no)[0]


def code_alike(
    records: Records, columns: Sequence[Column], role: Role, yes: Given, no: Given
) -> list[Coding]:
    """Code several columns by the same values, each of which must occur in one of them."""
    for values, option in ((yes, role.yes), (no, role.no)):
        for value in values or ():
            if not any(matching(column.categories, value) for column in columns):
                locate(columns[0], value, option)
    return [_code(records, column, role, yes, no) for column in columns]


def _code(records: Records, column: Column, role: Role, yes: Given, no: Given) -> Coding:
    found = column.categories
    present = records.present(column)
    if yes and no:
        coding = Coding(column, _named(found, yes), _named(found, no))
        _leave_out_others(records, coding, role, present)
    else:
        records.refuse_strays(column)
        if yes:
            chosen = _named(found, yes)
        elif no:
            chosen = np.setdiff1d(present, _named(found, no))
        else:
            chosen = _evident_or_refuse(column, role, present)
        coding = Coding(column, chosen, np.setdiff1d(present, chosen))
    if not coding.is_typed_indicator:
        sides = [
            f"{found.listing(side, 'or')} means {name}"
            for side, name in ((coding.yes, role.yes), (coding.no, role.no))
            if len(side)
        ]
        merged = " Values were merged." if _merges(coding) else ""
        records.note(f"In {quoted(column.name)}, {', and '.join(sides)}.{merged}")
    return coding


def evident_yes(found: Categories, present: NDArray[np.intp]) -> NDArray[np.intp] | None:
    """The categories that mean yes, where that goes without saying."""
    numbers = found.numbers_or_answers
    if np.isnan(numbers[present]).any():
        return None
    # Rows that are all 1 may be one half of a 1/2 coding, which the rest of the column shows.
    all_ones = (numbers[present] == 1).all() and ((numbers == 0).any() or (numbers == 1).all())
    if not ((numbers[present] == 0).any() or all_ones):
        return None
    if any(as_yes_no(label) is (number == 0) for number, label in found.value_labels.items()):
        return None
    return present.compress(numbers[present] != 0)


def locate(column: Column, value: Value, option: str) -> NDArray[np.intp]:
    """The categories that a value given in an option stands for. There must be one."""
    indices = _named(column.categories, [value])
    if not len(indices):
        raise InputError(
            f"{option}() names {quoted(plain(value))}, which {quoted(column.name)} never holds. "
            f"Its values are {column.categories.listing()}."
        )
    return indices


def _named(found: Categories, values: Sequence[Value]) -> NDArray[np.intp]:
    indices = {index for value in values for index in matching(found, value)}
    return np.array(sorted(indices), dtype=np.intp)


def matching(found: Categories, value: Value) -> list[int]:
    """The categories that a value names, with Y, yes and true as spellings of one answer."""
    answer = as_yes_no(value) if isinstance(value, str) else {0.0: False, 1.0: True}.get(value)
    if answer is None or found.values.dtype != object:
        return found.find(value)
    spellings = [i for i, text in enumerate(found.values) if as_yes_no(text) is answer]
    return sorted({*found.find(value), *spellings})


def _evident_or_refuse(column: Column, role: Role, present: NDArray[np.intp]) -> NDArray[np.intp]:
    found = column.categories
    chosen = evident_yes(found, present)
    if chosen is None:
        example = found.value(int(present[0]))
        written = f'"{example}"' if isinstance(example, str) else plain(example)
        raise InputError(
            f"{quoted(column.name)} holds {found.listing(present)}, and it is not known which "
            f"means {role.meaning}. Say which with {role.yes}(), as in {role.yes}({written})."
        )
    return chosen


def _leave_out_others(
    records: Records, coding: Coding, role: Role, present: NDArray[np.intp]
) -> None:
    found = coding.column.categories
    if len(both := np.intersect1d(coding.yes, coding.no)):
        raise InputError(
            f"{found.listing(both)} is in both {role.yes}() and {role.no}(). Take it out of one."
        )
    others = np.setdiff1d(present, np.union1d(coding.yes, coding.no))
    if stray := records.stray(coding.column):
        records.note(f"{stray}.")
    if len(others):
        records.leave_out(
            np.isin(found.codes, others),
            f"in which {quoted(coding.column.name)} is {found.listing(others, 'or')}, "
            f"neither {role.yes} nor {role.no}",
        )


def _merges(coding: Coding) -> bool:
    """Whether a side holds values that differ by more than the spelling of yes or no."""
    numbers = coding.column.categories.numbers_or_answers
    return any(
        len(np.unique(numbers[side], equal_nan=False)) > 1 for side in (coding.yes, coding.no)
    )
