"""The observed combinations of some columns, and sums within them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epicore.dataset import limits
from epicore.dataset.categories import Codes, categories_of_numbers, code_type, looked_up, tally
from epicore.dataset.column import Column
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_names
from epicore.errors import InputError
from epicore.messages import Text, as_label, joined, listed, msg, quoted
from epicore.methods.tables import Floats

MISSING_STRATUM = as_label(msg("(missing)"))


@dataclass(frozen=True, eq=False)
class Strata:
    """`codes` gives each row's stratum, and `parts` each stratum's category of each column."""

    columns: tuple[Column, ...]
    codes: Codes
    count: int
    parts: tuple[NDArray[np.intp], ...]

    @property
    def title(self) -> Text:
        return listed(column.title for column in self.columns)

    @property
    def names(self) -> Text:
        """For a sentence."""
        return column_names(self.columns)

    @cached_property
    def labels(self) -> list[str]:
        named = [
            np.array([*column.categories.labels(), MISSING_STRATUM], dtype=object)[part].tolist()
            for column, part in zip(self.columns, self.parts, strict=True)
        ]
        return (
            named[0]
            if len(named) == 1
            else [as_label(joined(each, ", ")) for each in zip(*named, strict=True)]
        )

    def listing(self, chosen: NDArray[np.bool_]) -> Text:
        """The first few of some strata as prose."""
        return listed((quoted(self.labels[index]) for index in np.flatnonzero(chosen)), most=5)

    def sum(self, amounts: NDArray[Any] | None) -> Floats:
        """Each stratum's total; with no amounts, its number of rows."""
        return np.bincount(self.codes, amounts, self.count).astype(np.float64)

    def split_sum(self, side: NDArray[Any], sides: int, amounts: Floats | None) -> Floats:
        """Totals with a row for each side (0, 1, …) and a column for each stratum."""
        cells, size = paired(self.codes, self.count, side, sides), self.count * sides
        totals = tally(cells, size) if amounts is None else np.bincount(cells, amounts, size)
        return np.ascontiguousarray(totals.reshape(self.count, sides).T, dtype=np.float64)

    def constant(self, values: Floats, column: Column, role: Text) -> Floats:
        """Each stratum's one value of a column that must not vary within it."""
        each = np.empty(self.count)
        each[self.codes] = values
        if (varies := each[self.codes] != values).any():
            row = int(np.argmax(varies))
            stratum = self.codes[row]
            raise InputError(
                msg(
                    "{role} must be the same throughout a stratum, but {name} holds both {one:g} "
                    "and {other:g} where {column} is {stratum}.",
                    role=role,
                    name=quoted(column.name),
                    one=values[row],
                    other=each[stratum],
                    column=self.title,
                    stratum=quoted(self.labels[stratum]),
                )
            )
        return each


def paired(first: Codes, count: int, second: NDArray[Any], width: int) -> Codes:
    """One code for each pair, in the smallest type that holds it."""
    codes = first.astype(code_type(count * width))
    codes *= width
    codes += second
    return codes


def stratify(records: Records, columns: Sequence[Column]) -> Strata:
    """Strata in the order of their columns' categories. With no columns there is one."""
    codes: Codes = np.zeros(len(records), dtype=np.int8)
    count = 1
    parts: list[NDArray[np.intp]] = []
    for column in columns:
        records.note_strays(column)
        records.note(*column.spelling_notes)
        width = len(column.categories) + 1
        own = records.codes(column)
        if parts or len(records) < len(records.data) or column.missing.any():
            # The missing code, -1, becomes a last category.
            last = looked_up(np.arange(width, dtype=own.dtype), own)
            joint = categories_of_numbers(paired(codes, count, last, width), {})
            codes, seen = joint.codes, joint.values
        else:
            codes, seen = own, np.arange(width - 1)
        count = len(seen)
        if count > limits.STRATA:
            raise InputError(
                msg(
                    "{columns} would make more than {strata} strata, which is the limit.",
                    columns=listed(quoted(column.name) for column in columns),
                    strata=limits.STRATA,
                )
            )
        parts = [*(part[seen // width] for part in parts), seen % width]
    return Strata(tuple(columns), codes, count, tuple(parts))
