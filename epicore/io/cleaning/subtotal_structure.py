"""Whether some rows of a table stand for groups of its other rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from epicore.dataset.column import Column
from epicore.dataset.ordering import as_number
from epicore.io.cleaning.number_formats import matches
from epicore.methods.tables import Floats, Mask

_SUMMARY_CELL = r"^[-\d.,\s]+(?:%|\(.*\))$"
_MOST_LABELS = 5_000
_MOST_NUMBERED_KEYS = 4
Rows = NDArray[np.intp]


class Fit(IntEnum):
    NONE = 0
    EXCEEDS = 1
    SUMS = 2


@dataclass(frozen=True, eq=False)
class Label:
    column: Column
    text: str
    rows: Rows


def mask_of(length: int, labels: Sequence[Label]) -> Mask:
    mask = np.zeros(length, dtype=np.bool_)
    for label in labels:
        mask[label.rows] = True
    return mask


def _stem(label: Label) -> str:
    return re.sub(r"(?i)\(?\b(?:sub-?)?total\b\)?:?", "", label.text).strip().casefold()


def _codes(column: Column) -> NDArray[np.generic]:
    return column.cells.codes if isinstance(column.cells, pd.Categorical) else column.cells


def _numbers(column: Column) -> Floats | None:
    """Every row as a number, if the column holds numbers, some of them perhaps withheld."""
    if isinstance(column.cells, np.ndarray):
        return column.cells
    names = column.cells.categories
    if len(names) > _MOST_LABELS and 2 * matches(pa.array(names), r"^[\d.]+$").sum() < len(names):
        return None
    numbers = np.array([*map(as_number, names), np.nan])
    return (
        numbers.take(column.cells.codes) if 2 * np.isfinite(numbers).sum() >= len(names) else None
    )


def _fit(totals: Floats, parts: pd.DataFrame, groups: Rows, *, least: int = 1) -> Fit:
    """How each row of `totals` stands to its group of `parts`, column by column.

    Every column must be a sum or more, or else lie among its parts as a rate or a mean does.
    """
    grouped = parts.groupby(groups)
    sums, low, high = (grouped.agg(name).to_numpy(np.float64) for name in ("sum", "min", "max"))
    is_withheld = grouped.count().to_numpy() < grouped.size().to_numpy()[:, None]
    unknown, slack = np.isnan(totals), 1e-3 * abs(sums)
    reaches = unknown | (totals >= sums - slack)
    equals = reaches & (unknown | is_withheld | (totals <= sums + slack))
    lies_among = unknown | is_withheld | ((low <= totals) & (totals <= high))
    stands_out = (totals > np.fmax(high, 1)).any(axis=0)
    if not (reaches | lies_among).all() or not (reaches.all(axis=0) & stands_out).any():
        return Fit.NONE
    adding_up = np.count_nonzero(equals.all(axis=0) & stands_out)
    return Fit.SUMS if adding_up >= least and (equals | lies_among).all() else Fit.EXCEEDS


@dataclass(frozen=True, eq=False)
class Table:
    columns: Sequence[Column]
    # The rows that are records, unless one of the possible labels proves to mark totals.
    body: Mask
    possible: Sequence[Label]

    @cached_property
    def numbers(self) -> dict[Column, Floats]:
        return {c: found for c in self.columns if (found := _numbers(c)) is not None}

    @cached_property
    def words(self) -> list[Column]:
        """The columns that name things. Cells such as 12% and 40 (8.5) do not."""
        return [
            column
            for column in self.columns
            if isinstance(column.cells, pd.Categorical)
            and column not in self.numbers
            and matches(pa.array(column.cells.categories), _SUMMARY_CELL).mean() < 0.5
        ]

    @cached_property
    def unlabelled(self) -> Mask:
        return self.body & ~mask_of(len(self.body), self.possible)

    @cached_property
    def labelled(self) -> dict[Column, Mask]:
        """For each column, the rows in which it holds a possible label."""
        return {
            column: mask_of(len(self.body), [e for e in self.possible if e.column is column])
            for column in {label.column for label in self.possible}
        }

    @cached_property
    def _folded_names(self) -> dict[Column, dict[str, list[int]]]:
        """Of the columns with a possible label: the codes, by their text in small letters."""
        found: dict[Column, dict[str, list[int]]] = {column: {} for column in self.labelled}
        for column, places in found.items():
            assert isinstance(column.cells, pd.Categorical)
            for at, name in enumerate(column.cells.categories.tolist()):
                places.setdefault(name.casefold(), []).append(at)
        return found

    def look_like_records(self, label: Label) -> bool:
        """As the patients do whose gastrectomy was "Total": many, complete, and no larger."""
        rows, body = label.rows, self.body
        if len(rows) < 3 or label.column.missing[body].all():
            return False
        gaps = [c.missing[rows] for c in self.columns if c.missing[body].mean() < 0.1]
        if gaps and np.any(gaps, axis=0).mean() > 0.8:
            return False
        for numbers in self.numbers.values():
            own, rest = pd.Series(numbers[rows]), pd.Series(numbers[body])
            if own.max() > rest.max() and own.mean() > 1.8 * rest.mean() > 0:
                return False
        return not (self.spans_groups(label) or self.closes_blocks(label))

    def closes_blocks(self, label: Label) -> bool:
        """Whether each row sums the run of rows just above or below it, as "Leeds total" does."""
        marked = self.labelled.get(label.column, False) | mask_of(len(self.body), [label])
        breaks = np.concatenate([[-1], np.flatnonzero(marked), [len(marked)]])

        def run(row: int, step: int) -> Rows:
            at = np.searchsorted(breaks, row)
            first, last = sorted(breaks[[at, at + step]])
            return np.arange(first + 1, last)[self.unlabelled[first + 1 : last]]

        return any(
            all(self._closes(label, row, run(row, step)) for row in label.rows) for step in (-1, 1)
        )

    def sums_namesakes(self, label: Label) -> bool:
        """Whether a lone "Leeds total" sums the rows that say Leeds, wherever they stand."""
        places = self._folded_names[label.column].get(_stem(label))
        if len(label.rows) > 1 or not places:
            return False
        run = np.flatnonzero(np.isin(_codes(label.column), places) & self.unlabelled)
        return self._closes(label, label.rows[0], run)

    def _closes(self, label: Label, row: int, run: Rows) -> bool:
        if not len(run):
            return False
        others = [column for column in self.words if column is not label.column]
        named = pd.Series(label.column.cells[run]).dropna().unique()
        names_them = {str(text).casefold() for text in named} == {_stem(label)}
        lacks_their_labels = any(c.missing[row] and not c.missing[run].any() for c in others)
        if not (names_them or lacks_their_labels) or not all(
            c.missing[row] or (_codes(c)[run] == _codes(c)[row]).all() for c in others
        ):
            return False
        measures = [column for column in self.numbers if column is not label.column]
        if len(run) == 1:
            same = (self.numbers[c][row] == self.numbers[c][run[0]] for c in measures)
            return names_them and lacks_their_labels and all(same)
        return self._compare(measures, np.array([row]), run, np.zeros_like(run)) is Fit.SUMS

    def spans_groups(self, label: Label) -> Fit:
        """Whether the other rows fall into groups, with one row so labelled for each group."""
        parts = self.body.copy()
        parts[label.rows] = False
        if np.count_nonzero(parts) < 2 or not any(
            np.fmax.reduce(numbers[label.rows]) > np.fmax.reduce(numbers[parts])
            for numbers in self.numbers.values()
        ):
            return Fit.NONE
        rows, spanned = self._narrowest(label)
        parts &= ~mask_of(len(parts), [each for each in self.possible if each.column in spanned])
        own = np.flatnonzero(parts)
        if len(own) < 2 or (len(rows) == 1 and own[0] < rows[0] < own[-1]):
            return Fit.NONE
        # Below a line list, whose rows may be alike, a total is known by the cells that it lacks.
        is_footer = len(label.rows) == 1 and any(
            column.missing[rows[0]] and not column.missing[own].any() for column in spanned
        )
        # Among abbreviations ALL is likely one too, and a single sum could be chance.
        names = label.column.categories.values
        least = 1 + (len(rows) == 1 and all(re.fullmatch("[A-Z]{3,4}", name) for name in names))
        best = Fit.NONE
        for keys in self._keys(rows, own, spanned):
            cells = pd.DataFrame({c.name: _codes(c)[own] for c in (*keys, *spanned)})
            if not is_footer and cells.duplicated().any():
                continue
            groups = _places(keys, rows, own)
            if groups is None or (groups[self.unlabelled[own]] < 0).any():
                continue
            measures = [c for c in self.numbers if c not in keys and c not in spanned]
            grouped = groups >= 0
            best = max(best, self._compare(measures, rows, own[grouped], groups[grouped], least))
        return best

    def _narrowest(self, label: Label) -> tuple[Rows, list[Column]]:
        """Of nested totals, the innermost; and the columns that they leave open."""
        is_open = np.array([c.missing[label.rows] | (c is label.column) for c in self.columns])
        for column, marked in self.labelled.items():
            is_open[self.columns.index(column)] |= marked[label.rows]
        least = is_open[:, np.argmin(is_open.sum(axis=0))]
        # A withheld count leaves a gap too, so only the labels must agree.
        named = [column in self.words for column in self.columns]
        rows = label.rows[(is_open[named] == least[named, None]).all(axis=0)]
        return rows, [column for column, chosen in zip(self.columns, least, strict=True) if chosen]

    def _keys(self, rows: Rows, parts: Rows, spanned: list[Column]) -> Iterator[list[Column]]:
        """The columns that could say which group a row is in. A number, as a year, may or not."""
        words = [column for column in self.words if column not in spanned]
        numbered = [
            column
            for column in self.numbers
            if column not in spanned
            and 2 * len(values := pd.unique(_codes(column)[parts])) <= len(parts)
            and np.isin(_codes(column)[rows], values).all()
        ][:_MOST_NUMBERED_KEYS]
        for count in range(len(numbered) + 1):
            yield from ([*words, *chosen] for chosen in combinations(numbered, count))

    def _compare(
        self, measures: list[Column], rows: Rows, parts: Rows, groups: Rows, least: int = 1
    ) -> Fit:
        if not measures:
            return Fit.NONE
        totals = np.column_stack([self.numbers[c][rows] for c in measures]).astype(np.float64)
        cells = pd.DataFrame({c.name: self.numbers[c][parts] for c in measures}, dtype=np.float64)
        return _fit(totals, cells, groups, least=least)

    def unmarked_total(self, kept: Mask) -> int | None:
        """The last row, if it has no label at all and each of its numbers is its column's sum."""
        count, last = np.count_nonzero(kept), len(kept) - 1 - int(np.argmax(kept[::-1]))
        filled = [column for column in self.columns if pd.notna(column.cells[last])]
        if count < 3 or not filled or (len(filled) == len(self.columns) and count <= 21):
            return None
        # A glance at the first rows spares a long file the sums.
        top = np.flatnonzero(kept[: min(last, 1000)])
        if any(not c.is_text and (c.cells[top] >= c.cells[last]).any() for c in filled):
            return None
        for column in filled:
            if (numbers := _numbers(column)) is None:
                return None
            rest = numbers[:last][kept[:last]]
            whole, stands_out = np.nansum(rest), numbers[last] > np.fmax.reduce(rest, initial=1)
            if not (stands_out and abs(numbers[last] - whole) <= 1e-3 * whole):
                return None
        return last


def _places(keys: Sequence[Column], rows: Rows, parts: Rows) -> Rows | None:
    """Each part's place among the rows, or -1. None unless every row has parts of its own."""
    both = np.concatenate([rows, parts])
    cells = pd.DataFrame({at: _codes(c)[both] for at, c in enumerate(keys)} | {-1: both * 0})
    groups = cells.groupby(list(cells), sort=False, dropna=False).ngroup().to_numpy(np.intp)
    own, rest = groups[: len(rows)], groups[len(rows) :]
    if own[-1] != len(rows) - 1 or not np.isin(own, rest).all():
        return None
    return np.where(rest < len(rows), rest, -1)
