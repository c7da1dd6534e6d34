"""The distinct values of a column, in order, with their labels."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.answer_words import are_answers, as_yes_no, label_answer, leaning, unsure_among
from epicore.dataset.ordering import as_number, natural_order
from epicore.dataset.parallel import by_stretch
from epicore.errors import InputError
from epicore.messages import Label, Text, as_label, listed, msg, quoted

Value = float | str
Codes = NDArray[np.signedinteger[Any]]

# Whole numbers within this span are coded through a lookup table, with no hashing or sorting.
_LOOKUP_SPAN = 2_000_000
# Up to this many codes, a pass for each is quicker than one pass that counts them all.
_FEW = 8
# A column with more values than this holds no answers to a closed question.
MOST_ANSWERS = 200


def plain(value: Value) -> str:
    """A value as a user would type it: 3 and not 3.0."""
    if isinstance(value, str):
        return value
    number = float(value)
    return str(int(number)) if number.is_integer() and abs(number) < 1e16 else repr(number)


def folded(text: str) -> str:
    """The form in which two spellings of one category are equal."""
    return " ".join(text.split()).casefold()


@dataclass(frozen=True, eq=False)
class Categories:
    """`codes` gives each row's index into `values`, or -1 where the row is missing."""

    codes: Codes
    values: NDArray[Any]
    # Whether the order means something, as it does for numbers and bands but not for words.
    ordered: bool
    value_labels: Mapping[float, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        """Each value as a number, or NaN where it is a word."""
        if self.values.dtype != object:
            return self.values.astype(np.float64)
        return np.array([as_number(text) for text in self.values], dtype=np.float64)

    @cached_property
    def numbers_or_answers(self) -> NDArray[np.float64]:
        """As `numbers`, with the words for yes as 1 and those for no as 0."""
        if self.values.dtype != object:
            return self.numbers
        answers = np.array([as_yes_no(text) for text in self.values], dtype=np.float64)
        return np.where(np.isnan(answers), self.numbers, answers)

    @cached_property
    def unknown(self) -> NDArray[np.intp]:
        """The categories whose text or label is "Don't know" or the like, in any column."""
        labels = self.labels() if len(self) <= MOST_ANSWERS else []
        return np.flatnonzero(unsure_among(labels))

    @cached_property
    def unsure(self) -> NDArray[np.intp]:
        """The same in a yes/no column, where they are left out; in any other, none."""
        if not len(self.unknown):
            return self.unknown
        rest = np.setdiff1d(np.arange(len(self)), self.unknown)
        labels = self.labels(rest)
        if np.isin(self.numbers_or_answers[rest], (0, 1)).all():
            # 0 = Female, 1 = Male are two categories, and not a no and a yes.
            is_yes_no = any(
                leaning(label) is not None or as_number(label) in (0, 1) for label in labels
            )
        else:
            is_yes_no = bool(self.value_labels) and None not in map(label_answer, labels)
        return self.unknown if is_yes_no else self.unknown[:0]

    @cached_property
    def holds_answers(self) -> bool:
        """Whether some of its labels are words for yes or no, and mean that."""
        return len(self) <= MOST_ANSWERS and are_answers(self.labels())

    @cached_property
    def frequencies(self) -> NDArray[np.intp]:
        """The number of rows that hold each value."""
        return tally(self.codes, len(self))

    def value(self, index: int) -> Value:
        found = self.values[index]
        return found if isinstance(found, str) else float(found)

    def label(self, index: int) -> str:
        value = self.value(index)
        return value if isinstance(value, str) else self.value_labels.get(value) or plain(value)

    def labels(self, indices: Iterable[int] | None = None) -> list[str]:
        chosen = self.values if indices is None else self.values[np.fromiter(indices, np.intp)]
        if self.values.dtype == object:
            return list(chosen)
        if self.values.dtype.kind in "iu" and not self.value_labels:
            return list(map(str, chosen.tolist()))
        return [self.value_labels.get(value) or plain(value) for value in chosen.tolist()]

    def described(self, index: int) -> str:
        """The value with its label, if it has one: 2 (Placebo)."""
        value, label = plain(self.value(index)), self.label(index)
        if isinstance(label, Label):
            return as_label(msg("{name} ({label})", name=value, label=label))
        return value if value == label else f"{value} ({label})"

    def listing(
        self, indices: Iterable[int] | None = None, joiner: Literal["and", "or"] = "and"
    ) -> Text:
        """The first few values as prose, for messages and notes."""
        chosen = range(len(self)) if indices is None else indices
        values = map(self.described, chosen)
        return listed(map(quoted, values) if self.values.dtype == object else values, joiner=joiner)

    def labelled(self) -> pd.Categorical:
        """Each row's label."""
        positions, labels = pd.factorize(np.array(self.labels(), dtype=object))
        codes = np.append(positions, -1)[self.codes]
        return pd.Categorical.from_codes(codes, pd.Index(labels), ordered=self.ordered)

    def find(self, wanted: Value) -> list[int]:
        """The indices of the categories that a value, or a label, typed by the user stands for.

        Any spelling of yes or no names that answer, and so do 1 and 0 in a column of text.
        """
        is_text = self.values.dtype == object
        if isinstance(wanted, str):
            names = dict(enumerate(self.values)) if is_text else self._labels_by_index()
            if exact := [index for index, name in names.items() if name == wanted]:
                return exact
            alike = [index for index, name in names.items() if folded(name) == folded(wanted)]
            answer = wanted == "1" if is_text and wanted in ("0", "1") else as_yes_no(wanted)
            if not alike and answer is not None and self.holds_answers:
                alike = [index for index, name in names.items() if as_yes_no(name) is answer]
            # Quoted text names one category of a text column: "007" is not "7".
            if alike or is_text:
                return self._one_spelling(wanted, alike)
            wanted = as_number(wanted)
        self._one_spelling(wanted, np.flatnonzero(self.numbers == wanted).tolist())
        return np.flatnonzero(self.numbers_or_answers == wanted).tolist()

    def _labels_by_index(self) -> dict[int, str]:
        indices = np.flatnonzero(np.isin(self.numbers, list(self.value_labels))).tolist()
        return dict(zip(indices, self.labels(indices), strict=True))

    def _one_spelling(self, wanted: Value, indices: list[int]) -> list[int]:
        """AA and Aa, or 1.1 and 1.10, were kept apart, so a loose match must not join them."""
        if len(set(self.labels(indices))) > 1:
            raise InputError(
                msg(
                    "{wanted} could mean {listing}. Write the one you mean exactly, in quotes.",
                    wanted=quoted(plain(wanted)),
                    listing=self.listing(indices, "or"),
                )
            )
        return indices


def tally(codes: Codes, count: int) -> NDArray[np.intp]:
    """How often each code from 0 up occurs, missing ones aside."""

    def within(rows: slice) -> NDArray[np.intp]:
        if count <= _FEW:
            return np.array([np.count_nonzero(codes[rows] == at) for at in range(count)], np.intp)
        return np.bincount(np.add(codes[rows], 1, dtype=np.intp), minlength=count + 1)[1:]

    return np.asarray(np.sum(by_stretch(within, len(codes), at_least=4 * count), axis=0))


def looked_up(table: NDArray[Any], codes: Codes) -> NDArray[Any]:
    """The same as `table[codes]`."""
    # A last entry may be there for the missing code, -1, alone.
    if codes.min(initial=0) >= 0:
        used = table[: int(codes.max(initial=0)) + 1]
        if (used == np.arange(len(used))).all():
            return codes.astype(table.dtype, copy=False)
    found = np.empty(len(codes), table.dtype)
    by_stretch(lambda rows: table.take(codes[rows], out=found[rows]), len(codes))
    return found


def in_rows(cells: NDArray[Any], rows: NDArray[np.bool_]) -> NDArray[Any]:
    """The same as `cells[rows]`."""
    return np.concatenate(by_stretch(lambda some: cells[some].compress(rows[some]), len(rows)))


def categories_of_numbers(cells: NDArray[Any], value_labels: Mapping[float, str]) -> Categories:
    if cells.dtype.kind in "iu" and len(cells):
        low, high = int(cells.min()), int(cells.max())
        if high - low < _LOOKUP_SPAN:
            # Both wrap round alike in the smaller type, so their difference is right.
            offsets = cells.astype(code_type(high - low), copy=False)
            if low:
                offsets = offsets - np.array(low).astype(offsets.dtype)
            seen = tally(offsets, high - low + 1) > 0
            lookup = (np.cumsum(seen) - 1).astype(code_type(int(seen.sum())))
            codes = looked_up(lookup, offsets)
            return Categories(codes, np.flatnonzero(seen) + low, True, value_labels)
    codes, values = pd.factorize(cells, sort=True)
    return Categories(codes.astype(code_type(len(values))), np.asarray(values), True, value_labels)


def categories_of_text(
    cells: pd.Categorical, respelt: Mapping[str, str], *, keep_order: bool
) -> Categories:
    """`respelt` gives some texts another label. Those with the same label are one category."""
    texts = cells.categories.to_numpy(dtype=object)
    codes = np.asarray(cells.codes)
    held = np.flatnonzero(tally(codes, len(texts)))
    places, labels = np.arange(len(held)), texts[held]
    if respelt:
        places, labels = pd.factorize(np.array([respelt.get(t, t) for t in labels], dtype=object))
    order, ordered = np.arange(len(labels)), True
    if not cells.ordered:
        ranks, ordered = natural_order(labels.tolist())
        order = order[ranks] if ordered or not keep_order else order
    lookup = np.full(len(texts) + 1, -1, dtype=code_type(len(order)))
    lookup[held] = np.argsort(order)[places]
    return Categories(looked_up(lookup, codes), labels[order], ordered)


def in_order(cells: pd.Categorical, keys: NDArray[np.float64]) -> Categories:
    """By a number for each of its texts. Those with NaN come last, and spoil the order."""
    codes = np.asarray(cells.codes)
    order = np.flatnonzero(tally(codes, len(keys)))
    order = order[np.argsort(keys[order], kind="stable")]
    lookup = np.full(len(keys) + 1, -1, dtype=code_type(len(order)))
    # Two ways of writing one number make one category.
    is_new = np.diff(keys[order], prepend=np.nan) != 0
    lookup[order] = np.cumsum(is_new) - 1
    texts = cells.categories.to_numpy(dtype=object)[order[is_new]]
    return Categories(looked_up(lookup, codes), texts, not np.isnan(keys[order]).any())


def reordered(found: Categories, first: list[int]) -> Categories:
    """With these categories first. The order is known only if they are all that there are."""
    order = np.array(list(dict.fromkeys([*first, *range(len(found))])), dtype=np.intp)
    lookup = np.append(np.argsort(order), -1).astype(found.codes.dtype)
    is_whole = len(set(first)) == len(found)
    return Categories(lookup[found.codes], found.values[order], is_whole, found.value_labels)


def code_type(count: int) -> type[np.signedinteger[Any]]:
    """The smallest that holds this many codes, which is the one that pandas keeps them in."""
    return np.int16 if 127 <= count < 2**15 - 1 else whole_type(count)


def whole_type(largest: int) -> type[np.signedinteger[Any]]:
    """For a column's own numbers."""
    return np.int8 if largest < 127 else np.int32 if largest < 2**31 - 1 else np.int64
