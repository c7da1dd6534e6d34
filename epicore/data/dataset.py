"""A data set in memory: named columns of numbers or of text, never changed once built."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.data.categories import Categories, categories_of_numbers, categories_of_text, plain
from epicore.data.ordering import is_band
from epicore.errors import InputError, counted, listed, quoted, suggestion


@dataclass(frozen=True, eq=False)
class Column:
    """One variable.

    `cells` is an array of any integer or float type, with NaN for missing, or a Categorical of
    strings, which is `ordered` only where its order is known. A column of numbers with a stray
    word among them is text, its numbers written plainly ("5240.7"); the word is reported when
    the column is used.
    """

    name: str
    cells: NDArray[Any] | pd.Categorical
    label: str = ""
    value_labels: Mapping[float, str] = field(default_factory=dict)
    # What the reader decided about this column. Every analysis that uses it repeats these.
    notes: tuple[str, ...] = ()
    # Typed in an `input` block, so that words are shown in the order in which they were typed.
    typed: bool = False

    @property
    def is_text(self) -> bool:
        return isinstance(self.cells, pd.Categorical)

    @property
    def title(self) -> str:
        """What to call the column in a table or a sentence."""
        return self.label or self.name

    @cached_property
    def missing(self) -> NDArray[np.bool_]:
        return np.asarray(pd.isna(self.cells))

    @property
    def unsure(self) -> NDArray[np.intp]:
        """The categories that are unsure answers, if this is a yes/no column."""
        # Plain numbers have none, and may be far too many to sort.
        has_words = self.is_text or self.value_labels
        return self.categories.unsure if has_words else np.empty(0, dtype=np.intp)

    @cached_property
    def strays(self) -> NDArray[np.intp]:
        """The categories that are words in a column that is otherwise numbers."""
        none = np.empty(0, dtype=np.intp)
        if not self.is_text:
            return none
        found = self.categories
        words = np.isnan(found.numbers)
        if words.all() or found.frequencies[words].sum() * 2 >= found.frequencies.sum():
            return none
        return np.array(
            [i for i in np.flatnonzero(words) if not is_band(found.values[i])], dtype=np.intp
        )

    @cached_property
    def categories(self) -> Categories:
        """The distinct values in their natural order, and each row's place among them."""
        if isinstance(self.cells, pd.Categorical):
            return categories_of_text(self.cells, keep_order=self.typed)
        return categories_of_numbers(self.cells, self.value_labels)


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Records ready for analysis. Get one from `epicore.read`."""

    variables: Mapping[str, Column]
    # Where each record stands in its source, for messages: a file's line, a sheet's row.
    source_rows: range | NDArray[np.integer[Any]]
    name: str = ""
    # What the reader did that bears on every result, such as dropping a Total row.
    notes: tuple[str, ...] = ()
    # The commands that made these data. The first loads them, unless they came from a file.
    steps: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.source_rows)

    def __repr__(self) -> str:
        return f"Dataset({self.name!r}, {len(self):,} rows: {listed(self.variables, 12)})"

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns, in order."""
        return tuple(self.variables)

    def to_frame(self, *, labels: bool = False) -> pd.DataFrame:
        """A copy of the data as a DataFrame; with `labels`, value labels replace their codes."""
        return pd.DataFrame(
            {
                name: column.categories.labelled()
                if labels and column.value_labels
                else column.cells
                for name, column in self.variables.items()
            },
            copy=True,
        )

    def variable(self, name: str) -> Column:
        """The column with this name, or the only one that it abbreviates."""
        if name in self.variables:
            return self.variables[name]
        # Next week's export may spell a name in capitals, or with spaces for its underscores.
        same = [known for known in self.variables if _loosely(known) == _loosely(name)]
        matches = same or [known for known in self.variables if name and known.startswith(name)]
        if len(matches) == 1:
            return self.variables[matches[0]]
        if matches:
            raise InputError(
                f"{quoted(name)} could mean {listed(map(quoted, matches), joiner='or')}. "
                "Give the whole name."
            )
        raise InputError(
            f"There is no column named {quoted(name)}.{suggestion(name, self.variables)} "
            f"The columns are {listed(self.variables, 20)}."
        )

    def expand(self, names: Iterable[str]) -> list[Column]:
        """The columns of a Stata list: names, ranges (`a-d`) and patterns (`food*`)."""
        found = [column for name in names for column in self._expand(name)]
        return list({column.name: column for column in found}.values())

    def _expand(self, name: str) -> list[Column]:
        order = self.columns
        name = "*" if name == "_all" else name
        if any(known.startswith(name) for known in order):
            return [self.variable(name)]
        pattern = name.replace("[", "[[]")
        if "*" in name and (matches := [known for known in order if fnmatchcase(known, pattern)]):
            return [self.variables[known] for known in matches]
        for dash in (at for at, character in enumerate(name) if character == "-"):
            with suppress(InputError):
                ends = [self.variable(end).name for end in (name[:dash], name[dash + 1 :])]
                first, last = sorted(order.index(end) for end in ends)
                return [self.variables[known] for known in order[first : last + 1]]
        if len(parts := name.split()) > 1 and all(part in order for part in parts):
            return [self.variables[part] for part in parts]
        return [self.variable(name)]

    def cell(self, column: Column, rows: NDArray[np.bool_]) -> str:
        """The first of these rows, for a message: “deaths” holds “1O4” in row 3."""
        row = int(np.argmax(rows))
        held: Any = column.cells[row]
        value = quoted(plain(held))
        return f"{quoted(column.name)} holds {value} in row {self.source_rows[row]:,}"

    def rows_between(self, first: int, last: int) -> NDArray[np.bool_]:
        """Rows by position, from 1; negative positions count from the end."""
        start, stop = (end if end > 0 else len(self) + 1 + end for end in (first, last))
        if not 1 <= start <= stop <= len(self):
            raise InputError(
                f"in {first}/{last} is not a range of the data, which have "
                f"{counted(len(self), 'row')}."
            )
        rows = np.zeros(len(self), dtype=np.bool_)
        rows[start - 1 : stop] = True
        return rows

    def with_variable(self, column: Column) -> Self:
        return replace(self, variables={**self.variables, column.name: column})

    def with_rows(self, rows: NDArray[np.bool_] | slice) -> Self:
        kept = {name: replace(col, cells=col.cells[rows]) for name, col in self.variables.items()}
        source = self.source_rows
        if isinstance(source, range):
            source = np.arange(source.start, source.stop, source.step)
        return replace(self, variables=kept, source_rows=source[rows])


def _loosely(name: str) -> str:
    return " ".join(name.replace("_", " ").split()).casefold() or name
