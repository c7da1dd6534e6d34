"""A data set in memory: named columns of numbers or of text, never changed once built."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import groupby
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset import date_columns
from epicore.dataset.categories import plain
from epicore.dataset.column import Column as Column
from epicore.dataset.doubts import Review
from epicore.dataset.printable import printable
from epicore.dates.parsing import Dated, hours_of_day
from epicore.errors import InputError
from epicore.messages import Message, Note, listed, msg, quoted, row_count, sentences, suggestion
from epicore.methods.tables import Floats, Mask


class NamingError(InputError):
    """A column that was named does not exist, or a new column's name is taken."""


@dataclass(frozen=True)
class SurveyDesign:
    """What svyset declared: the names of its columns, each of which may be empty."""

    weight: str
    cluster: str
    strata: str
    fpc: str
    single: str
    # How many rows there were then. To drop some is not the same as to analyse a subpopulation.
    rows: int


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Records ready for analysis. Get one from `epicore.read`."""

    variables: Mapping[str, Column]
    # Where each record stands in its source, for messages: a file's line, a sheet's row.
    source_rows: range | NDArray[np.integer[Any]]
    name: str = ""
    # What the reader did that bears on every result, such as dropping a Total row.
    notes: tuple[Note, ...] = ()
    # The commands that made these data. The first loads them, unless they came from a file.
    steps: tuple[str, ...] = ()
    # What `label define` has defined, by name.
    label_sets: Mapping[str, Mapping[float, str]] = field(default_factory=dict)
    # The names that columns had, and still answer to, with those that they have now.
    former_names: Mapping[str, str] = field(default_factory=dict)
    # The sheets of the workbook that were not read.
    other_sheets: tuple[str, ...] = ()
    # The files on this computer that the data came from, which no result may be saved over.
    files: tuple[Path, ...] = ()
    # The doubts that steps have passed on, and the user's answers.
    review: Review = field(default_factory=Review)
    # While a step runs under a by prefix, the columns that make its groups.
    grouped_by: tuple[str, ...] = ()
    survey: SurveyDesign | None = None

    def __len__(self) -> int:
        return len(self.source_rows)

    def __repr__(self) -> str:
        text = f"Dataset({self.name!r}, {len(self):,} rows: {listed(self.variables, 12)})"
        return printable(text)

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
                else _widened(column.cells)
                for name, column in self.variables.items()
            },
            copy=True,
        )

    def has(self, name: str) -> bool:
        """Whether this is, or was, a column's whole name."""
        return name in self.variables or name in self.former_names

    def variable(self, name: str) -> Column:
        """The column with this name, or the only one that it abbreviates."""
        if name in self.variables:
            return self.variables[name]
        if name in self.former_names:
            return self.variables[self.former_names[name]]
        # In Stata these two always exist, and count the rows.
        if name in ("_n", "_N"):
            raise InputError(
                msg(
                    "{name} counts the rows, and can be used only in a formula or a condition.",
                    name=quoted(name),
                )
            )
        # Next week's export may spell a name in capitals, or with spaces for its underscores.
        same = [known for known in self.variables if loosely(known) == loosely(name)]
        # A Stata file puts an underscore before a reserved word, such as case.
        same = same or [known for known in self.variables if known == f"_{name}"]
        matches = same or [known for known in self.variables if name and known.startswith(name)]
        if len(matches) == 1:
            return self.variables[matches[0]]
        if matches:
            raise InputError(
                msg(
                    "{name} could mean {matches}. Give the whole name.",
                    name=quoted(name),
                    matches=listed(map(quoted, matches), joiner="or"),
                )
            )
        raise NamingError(
            sentences(
                msg("There is no column named {name}.", name=quoted(name)),
                suggestion(name, self.variables),
                msg("The columns are {names}.", names=listed(self.variables, 20)),
            )
        )

    def expand(self, names: Iterable[str]) -> list[Column]:
        """The columns of a Stata list: names, ranges (`a-d`) and patterns (`food*`)."""
        found = [column for name in names for column in self._expand(name)]
        return list({column.name: column for column in found}.values())

    def _expand(self, name: str) -> list[Column]:
        order = self.columns
        if name == "_all":
            return list(self.variables.values())
        if self.has(name) or any(known.startswith(name) for known in order):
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

    def as_ranges(self, names: Iterable[str]) -> list[str]:
        """The same list of columns, with each long run of neighbours as a range."""
        places = {name: at for at, name in enumerate(self.variables)}
        written: list[str] = []
        for _, pairs in groupby(enumerate(names), lambda pair: places[pair[1]] - pair[0]):
            run = [name for _, name in pairs]
            span = f"{run[0]}-{run[-1]}"
            is_sound = len(run) > 5 and [column.name for column in self._expand(span)] == run
            written += [span] if is_sound else run
        return written

    def numbers(self, column: Column) -> Floats:
        """Every row as a number, with yes as 1 and no as 0. Any other word is refused."""
        numbers = column.as_numbers()
        if column.is_text and (words := np.isnan(numbers) & ~column.missing).any():
            raise InputError(
                msg(
                    "{cell} That is not a number. Compare text with == and a value in double "
                    "quotes, or declare it missing.",
                    cell=self.cell(column, words),
                )
            )
        return numbers

    def dated(self, column: Column) -> Dated:
        """How a column's dates are read, with notes. Raises `OrderQuestion` if that is open."""
        return date_columns.dated(column, self.variables.values())

    def days(self, column: Column, rows: Mask | None = None) -> Floats:
        """Days since 1960 began, with the time as a fraction. Other text in `rows` is refused."""
        dated = self.dated(column)
        self.refuse_undated(column, dated, rows)
        return column.for_each_row(dated.days)

    def refuse_undated(self, column: Column, dated: Dated, rows: Mask | None = None) -> None:
        if not np.isnan(dated.days[column.is_held]).any():
            return
        wrong = np.isnan(column.for_each_row(dated.days)) & ~column.missing
        if (wrong := wrong if rows is None else wrong & rows).any():
            raise InputError(
                msg(
                    "{cell} That is not a date. Correct it, or declare it missing.",
                    cell=self.cell(column, wrong),
                )
            )

    def hours(self, column: Column) -> tuple[Floats, list[Note]]:
        """Times of day, or hours from 0 to 24, as hours since midnight; and how they were read."""
        hours, notes = date_columns.pointed_hours(column)
        if isinstance(column.cells, pd.Categorical):
            on_clock = column.for_each_row(hours_of_day(column.cells.categories))
            hours = np.where(np.isnan(hours), on_clock, hours)
        if (wrong := ~((hours >= 0) & (hours <= 24)) & ~column.missing).any():
            raise InputError(
                msg(
                    "{cell} That is not a time of day such as 14:30. Correct it, or declare it "
                    "missing.",
                    cell=self.cell(column, wrong),
                )
            )
        return hours, notes

    def cell(self, column: Column, rows: NDArray[np.bool_]) -> Message:
        """A sentence on the first of these rows: “deaths” holds “1O4” in row 3."""
        row = int(np.argmax(rows))
        held: Any = column.cells[row]
        value = quoted(plain(held))
        return msg(
            "{name} holds {value} in row {row:d}.",
            name=quoted(column.name),
            value=value,
            row=self.source_rows[row],
        )

    def rows_between(self, first: int, last: int) -> NDArray[np.bool_]:
        """Rows by position, from 1; negative positions count from the end."""
        start, stop = (end if end > 0 else len(self) + 1 + end for end in (first, last))
        if not 1 <= start <= stop <= len(self):
            raise InputError(
                msg(
                    "in {first:d}/{last:d} is not a range of the data, which have {rows}.",
                    first=first,
                    last=last,
                    rows=row_count(len(self)),
                )
            )
        rows = np.zeros(len(self), dtype=np.bool_)
        rows[start - 1 : stop] = True
        return rows

    def with_variable(self, column: Column) -> Self:
        former = {old: new for old, new in self.former_names.items() if old != column.name}
        variables = {**self.variables, column.name: column}
        return replace(self, variables=variables, former_names=former)

    def with_columns(self, names: Iterable[str]) -> Self:
        """Only these, in this order."""
        variables = {name: self.variables[name] for name in names}
        former = {old: new for old, new in self.former_names.items() if new in variables}
        return replace(self, variables=variables, former_names=former)

    def renamed(self, changes: Mapping[str, str]) -> Self:
        names = {old: changes.get(old, old) for old in self.variables}
        for name, count in Counter(names.values()).items():
            if count > 1 or not name:
                raise InputError(
                    msg(
                        "There is already a column named {name}. Choose another name.",
                        name=quoted(name),
                    )
                    if name
                    else msg("A column needs a name.")
                )
        variables = {
            names[old]: replace(col, name=names[old]) if old in changes else col
            for old, col in self.variables.items()
        }
        former = {old: names[new] for old, new in self.former_names.items()} | dict(changes)
        former = {old: new for old, new in former.items() if old not in variables}
        return replace(self, variables=variables, former_names=former)

    def with_rows(self, rows: Mask | NDArray[np.intp] | slice) -> Self:
        kept = {name: replace(col, cells=col.cells[rows]) for name, col in self.variables.items()}
        source = self.source_rows
        if isinstance(source, range):
            source = np.arange(source.start, source.stop, source.step)
        return replace(self, variables=kept, source_rows=source[rows])


def _widened(cells: NDArray[Any] | pd.Categorical) -> NDArray[Any] | pd.Categorical:
    """In the single byte that we keep an age in, the user's `age * 12` would wrap round."""
    is_whole = isinstance(cells, np.ndarray) and cells.dtype.kind == "i"
    return np.asarray(cells, dtype=np.int64) if is_whole else cells


def loosely(name: str) -> str:
    """A name without what varies between exports. `_merge` stays apart from `merge`."""
    spaced = re.sub(r"(?<=[^_])_+", " ", unicodedata.normalize("NFC", name))
    return " ".join(spaced.split()).casefold() or name
