"""The rows that one analysis uses, with a note for each row that it leaves out."""

from collections.abc import Callable, Iterable
from copy import copy
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from epicore.dataset import limits
from epicore.dataset.categories import Codes, in_rows, tally
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.exclusions import EXCLUDED, Exclusion, Reason, with_count
from epicore.dataset.follow_up import outside_follow_up
from epicore.dataset.side_names import level_label
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Note,
    Text,
    listed,
    msg,
    note,
    quoted,
    row_count,
    sentences,
)
from epicore.methods.tables import Floats, Mask

Cell = TypeVar("Cell", bound=np.generic)


class Census(NamedTuple):
    """For data in which a person can have several rows."""

    at_first: float
    people_in: Callable[["Records"], float]


class Records:
    """Narrow the rows first (a condition, `require`, coding), then take arrays from them."""

    def __init__(self, data: Dataset) -> None:
        self.data = data
        self.notes = list(data.notes)
        self.exclusions: list[Exclusion] = []
        self.census: Census | None = None
        # The subjects that a command chose, if it applies its condition itself.
        self.chosen: float | None = None
        # The columns that were read as counts. Forks share it.
        self.counted: set[str] = set()
        self._kept: Mask | None = None
        self._weight: Column | None = None
        self._codes: dict[Column, Codes] = {}

    def fork(self) -> "Records":
        """The same rows with no notes or exclusions yet, to be narrowed apart from these."""
        other = copy(self)
        other.notes, other.exclusions = [], []
        return other

    def note(self, *notes: Note) -> None:
        self.notes.extend(each for each in notes if each not in self.notes)

    def keep_range(self, first: int, last: int) -> None:
        outside = ~self.data.rows_between(first, last)
        self.leave_out(
            outside,
            msg(
                "Left out: {rows} outside the range {first:d}/{last:d}.",
                rows=EXCLUDED,
                first=first,
                last=last,
            ),
            Reason.NOT_CHOSEN,
        )

    def require(self, *columns: Column) -> None:
        """Leave out the rows that lack any of these."""
        for column in columns:
            self.note(*column.notes)
        # What is made from the follow-up is blank wherever there is none, but is not missing.
        if (outside := outside_follow_up(self.data, columns)) is not None:
            self.leave_out(
                outside,
                msg("Left out: {rows} outside the follow-up.", rows=EXCLUDED),
                Reason.NOT_FOLLOWED,
            )
        lacking = {column: count for column in columns if (count := self.count(column.missing))}
        if lacking:
            missing = np.logical_or.reduce([column.missing for column in lacking])
            counts = listed(
                level_label(quoted(column.name), msg("{number}", number=n))
                for column, n in lacking.items()
            )
            self.leave_out(
                missing,
                msg(
                    "Left out: {rows} with a missing value ({counts}).",
                    rows=EXCLUDED,
                    counts=counts,
                ),
                Reason.MISSING,
                lacking,
            )

    def weigh(self, column: Column) -> None:
        """Count each row as many times as this column says."""
        self._weight = column
        if (self.numbers(column) % 1 > 0).any():
            cell = self.cell(column, _all_numbers(column) % 1 > 0)
            raise InputError(
                sentences(
                    msg(
                        "{role} must be a whole number. {cell}",
                        role=msg("A frequency weight"),
                        cell=cell,
                    ),
                    msg(
                        "If it is a sampling weight, do not round it, but use the Survey page "
                        "(svyset)."
                    ),
                )
            )
        self.drop_empty(column, msg("A frequency weight"))

    def drop_empty(self, column: Column, role: Text) -> None:
        """Pass over rows that stand for nobody. As nobody is left out, no note is due."""
        if not self.counts(column, role).all():
            self._narrow(_all_numbers(column) != 0)
            if not len(self):
                raise InputError(
                    msg("There are no subjects: {name} is always 0.", name=quoted(column.name))
                )

    def leave_out(
        self,
        rows: Mask,
        wording: Message,
        reason: Reason = Reason.UNUSABLE,
        columns: Iterable[Column] = (),
    ) -> None:
        """Stop using these rows, and record why. In `wording`, `EXCLUDED` stands for how many."""
        count = self.count(rows)
        if not count:
            return
        size = row_count(count)
        if (weights := self.weights()) is not None:
            size = msg(
                "{rows} (total frequency {frequency:,.0f})",
                rows=size,
                frequency=weights[self.take(rows)].sum(),
            )
        before, names = self.people(), tuple(column.name for column in columns)
        self._narrow(~rows)
        self.exclusions.append(Exclusion(reason, count, before - self.people(), names))
        self.note(note("excluded", with_count(wording, size)))
        if not len(self):
            raise InputError(sentences(msg("No rows are left to analyse."), *self.notes))

    def _narrow(self, rows: Mask) -> None:
        self._kept = rows if self._kept is None else self._kept & rows
        self._codes = {}

    def count(self, rows: Mask) -> int:
        """How many of these rows are in use."""
        if self._kept is None or not rows.any():
            return int(np.count_nonzero(rows))
        return int(np.count_nonzero(rows & self._kept))

    def __len__(self) -> int:
        return len(self.data) if self._kept is None else int(np.count_nonzero(self._kept))

    def people(self) -> float:
        """How many subjects the rows in use stand for."""
        if self.census:
            return self.census.people_in(self)
        weights = self.weights()
        return len(self) if weights is None else float(weights.sum())

    def take(self, cells: NDArray[Cell]) -> NDArray[Cell]:
        return cells if self._kept is None else in_rows(cells, self._kept)

    def spread(self, chosen: Mask) -> Mask:
        """A choice among the rows in use, as a choice among all rows."""
        rows = np.zeros(len(self.data), dtype=np.bool_)
        rows[slice(None) if self._kept is None else self._kept] = chosen
        return rows

    def codes(self, column: Column) -> Codes:
        if column not in self._codes:
            self._codes[column] = self.take(column.categories.codes)
        return self._codes[column]

    def present(self, column: Column) -> NDArray[np.intp]:
        """The categories that occur in the rows in use."""
        if self._kept is None:
            return np.arange(len(column.categories))
        return np.flatnonzero(tally(self.codes(column), len(column.categories)))

    def cell(self, column: Column, rows: Mask) -> Message:
        """The first of these rows that is in use, for a message."""
        return self.data.cell(column, rows if self._kept is None else rows & self._kept)

    def stray(self, column: Column) -> Note | None:
        """A note on the first word in a column of numbers."""
        if not len(column.strays):
            return None
        rows = np.isin(column.categories.codes, column.strays)
        if not self.take(rows).any():
            return None
        return note(
            "stray-word", msg("{cell} The other values are numbers.", cell=self.cell(column, rows))
        )

    def note_strays(self, column: Column) -> None:
        if stray := self.stray(column):
            self.note(
                note("stray-word", sentences(stray, msg("It was taken as a value of its own.")))
            )

    def refuse_strays(self, column: Column) -> None:
        if stray := self.stray(column):
            raise InputError(sentences(stray, msg("Correct it, or declare it missing.")))

    def numbers(self, column: Column) -> Floats:
        numbers = _all_numbers(column)
        if column.is_text and np.isnan(self.take(numbers)).any():
            raise InputError(
                msg(
                    "{cell} That is not a number. Correct it, declare it missing, or choose "
                    "another column.",
                    cell=self.cell(column, np.isnan(numbers)),
                )
            )
        return self.take(numbers).astype(np.float64, copy=False)

    def days(self, column: Column) -> Floats:
        """Dates as days since 1 January 1960, with the time as a fraction."""
        self.note(*self.data.dated(column).notes)
        return self.take(self.data.days(column, self._kept))

    def amounts(self, column: Column, role: Text) -> Floats:
        """Numbers that are not negative."""
        numbers = self.numbers(column)
        if (numbers < 0).any():
            cell = self.cell(column, _all_numbers(column) < 0)
            raise InputError(msg("{role} cannot be negative. {cell}", role=role, cell=cell))
        return numbers

    def counts(self, column: Column, role: Text) -> Floats:
        """Whole numbers that are not negative."""
        self.counted.add(column.name)
        numbers = self.amounts(column, role)
        if (numbers != np.floor(numbers)).any():
            cell = self.cell(column, _all_numbers(column) % 1 != 0)
            raise InputError(msg("{role} must be a whole number. {cell}", role=role, cell=cell))
        check_subjects(numbers.max(initial=0))
        return numbers

    def weights(self) -> Floats | None:
        return None if self._weight is None else self.numbers(self._weight)

    def weighted(self, amounts: Floats) -> Floats:
        weights = self.weights()
        return amounts if weights is None else amounts * weights


def check_subjects(total: float) -> None:
    if total > limits.SUBJECTS:
        raise InputError(
            msg(
                "The counts come to {total:.4g} subjects, past the limit of {limit}.",
                total=total,
                limit=limits.SUBJECTS,
            )
        )


def _all_numbers(column: Column) -> NDArray[Any]:
    """Small whole numbers are not widened until their rows have been chosen."""
    return column.cells if isinstance(column.cells, np.ndarray) else column.as_numbers()
