"""One column of a data set: its cells, its labels, and what has been said of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.answer_words import tidy_answers
from epicore.dataset.binary_coding import answers
from epicore.dataset.categories import (
    MOST_ANSWERS,
    Categories,
    categories_of_numbers,
    categories_of_text,
    in_order,
    reordered,
    tally,
)
from epicore.dataset.ordering import as_number, is_band
from epicore.dataset.variable_settings import Meaning
from epicore.dates.parsing import Written
from epicore.messages import Message, Note, listed, msg, note, quoted, row_count
from epicore.methods.tables import Floats, Mask

# A column is tried as dates only if one of about this many of its values is written as one.
_GLANCE = 30


@dataclass(frozen=True, eq=False)
class Column:
    """One variable.

    `cells` is an array of any integer or float type, with NaN for missing, or a Categorical of
    strings, which is `ordered` only where its order is known. A column of numbers with a stray
    word among them is text, its numbers written plainly ("5240.7"); the word is reported when
    the column is used. Dates are text too, and `Dataset.days` reads them.
    """

    name: str
    cells: NDArray[Any] | pd.Categorical
    label: str = ""
    value_labels: Mapping[float, str] = field(default_factory=dict)
    # What the reader decided about this column. Every analysis that uses it repeats these.
    notes: tuple[Note, ...] = ()
    # Typed in an `input` block, so that words are shown in the order in which they were typed.
    typed: bool = False
    meaning: Meaning = Meaning()  # noqa: RUF009
    # The name under which its value labels were defined, if they were.
    label_set: str = ""
    # The user said that its spellings differ, so that Y and Yes are two categories.
    keeps_spellings: bool = False
    # Its words are in the order of `cells.categories`, as a factor's are, which is not one of size.
    keeps_order: bool = False
    # The trend scores of any codes that do not stand for their own size, such as an open band's.
    scores: Mapping[float, float] = field(default_factory=dict)
    # What one unit of its numbers is, such as "year", if that is known.
    unit: str = ""

    @property
    def is_text(self) -> bool:
        return isinstance(self.cells, pd.Categorical)

    @property
    def title(self) -> str:
        """What to call the column in a table or a sentence."""
        return self.label or self.name

    @cached_property
    def missing(self) -> NDArray[np.bool_]:
        cells = self.cells
        if isinstance(cells, pd.Categorical):
            is_full = bool(cells.codes.min(initial=0) >= 0)
        else:
            is_full = cells.dtype.kind == "i"
        # Zeros that are never written to take no memory.
        return np.zeros(len(cells), dtype=np.bool_) if is_full else np.asarray(pd.isna(cells))

    @property
    def unsure(self) -> NDArray[np.intp]:
        """The categories that are unsure answers, if this is a yes/no column."""
        # Plain numbers have none, and may be far too many to sort.
        if not (self.is_text or self.value_labels):
            return np.empty(0, dtype=np.intp)
        found = self.categories
        if not self.meaning.has_sides:
            return found.unsure
        assert self.answers is not None
        return found.unknown[np.isnan(self.answers[found.unknown])]

    @cached_property
    def answers(self) -> Floats | None:
        """Each category as 1 for yes, 0 for no or NaN for neither, if that is said or evident."""
        return answers(self.categories, self.meaning)

    @cached_property
    def strays(self) -> NDArray[np.intp]:
        """The categories that are words in a column that is otherwise numbers."""
        none = np.empty(0, dtype=np.intp)
        # Dates have none, and need not be sorted to show it.
        if not self.is_text or self._is_all_words:
            return none
        found = self.categories
        words = np.isnan(found.numbers)
        if words.all() or found.frequencies[words].sum() * 2 >= found.frequencies.sum():
            return none
        return np.array(
            [i for i in np.flatnonzero(words) if not is_band(found.values[i])], dtype=np.intp
        )

    @property
    def _is_all_words(self) -> bool:
        assert isinstance(self.cells, pd.Categorical)
        return all(math.isnan(as_number(text)) for text in self.cells.categories)

    @cached_property
    def categories(self) -> Categories:
        """Its levels in their natural order, and each row's place among them, for every role."""
        if not isinstance(self.cells, pd.Categorical):
            found = categories_of_numbers(self.cells, self.value_labels)
        elif self.is_date and not self.cells.ordered and (order := self.own_date_order) is not None:
            found = in_order(self.cells, self.written.by_order[order or "dmy"])
        else:
            keep_order = self.typed or self.keeps_order
            found = categories_of_text(self.cells, self.respelt, keep_order=keep_order)
        if self.meaning.order:
            return reordered(found, [at for v in self.meaning.order for at in found.find(v)])
        return replace(found, ordered=True) if self.meaning.kind == "ordered" else found

    @cached_property
    def respelt(self) -> dict[str, str]:
        """The spellings of yes and no that go by another label, each with that label."""
        if not isinstance(self.cells, pd.Categorical) or self.keeps_spellings:
            return {}
        # Texts that no row holds any longer count too, so that dropping rows changes no label.
        texts = self.cells.categories
        return tidy_answers(texts.tolist()) if len(texts) <= MOST_ANSWERS else {}

    @property
    def spelling_notes(self) -> list[Note]:
        """For a result that uses its levels."""
        spellings: dict[str, list[Message]] = {}
        for text, label in sorted(self.respelt.items()):
            spellings.setdefault(label, []).append(quoted(text))
        return [
            note(
                "spellings-merged",
                msg(
                    "In {name}, {texts} was read as {label}.",
                    name=quoted(self.name),
                    texts=listed(texts, joiner="or"),
                    label=quoted(label),
                ),
            )
            for label, texts in spellings.items()
        ]

    @property
    def unsure_notes(self) -> list[Note]:
        """For a step or a condition that takes its unsure answers as missing."""
        if not len(self.unsure):
            return []
        rows = row_count(self.categories.frequencies[self.unsure].sum())
        return [
            note(
                "unsure-answers",
                msg(
                    "In {name}, {rows} with an unsure answer counted as missing: {values}.",
                    name=quoted(self.name),
                    rows=rows,
                    values=self.categories.listing(self.unsure, "or"),
                ),
            )
        ]

    @cached_property
    def is_date(self) -> bool:
        """Whether it was said to hold dates, or else most of its rows do."""
        if not isinstance(self.cells, pd.Categorical) or self.meaning.kind:
            return self.is_text and self.meaning.kind == "date"
        texts = self.cells.categories
        if not Written.of(texts[:: len(texts) // _GLANCE + 1]).is_shaped.any():
            return False
        is_possible = self.written.is_possible
        return bool(is_possible.all() or self._counts[is_possible].sum() > self._counts.sum() / 2)

    @cached_property
    def written(self) -> Written:
        """Each of `cells.categories` as the parts of a date."""
        assert isinstance(self.cells, pd.Categorical)
        return Written.of(self.cells.categories, self.meaning.date_order, self.meaning.top_year)

    @property
    def own_date_order(self) -> str | None:
        """As `Written.evident_order`. Rows that a step has left out still count as evidence."""
        if self.meaning.date_order:
            return self.meaning.date_order
        order = self.written.evident_order(self.is_held)
        if order is None and not self.mixes_date_orders:
            return self.written.evident_order(np.ones_like(self.is_held)) or None
        return order

    @property
    def mixes_date_orders(self) -> bool:
        pairs = (("dmy", "mdy"), ("mdy", "dmy"))
        return all((self.written.only_as(*pair) & self.is_held).any() for pair in pairs)

    @cached_property
    def _counts(self) -> NDArray[np.intp]:
        assert isinstance(self.cells, pd.Categorical)
        return tally(np.asarray(self.cells.codes), len(self.cells.categories))

    @property
    def is_held(self) -> Mask:
        """Which of `cells.categories` some row holds."""
        return self._counts > 0

    def for_each_row(self, each: Floats) -> Floats:
        """From a number for each of `cells.categories`."""
        assert isinstance(self.cells, pd.Categorical)
        return np.append(each, np.nan).take(self.cells.codes)

    def as_numbers(self) -> Floats:
        """Every row as a number, with yes as 1, no as 0 and other words as NaN."""
        if isinstance(self.cells, np.ndarray):
            return self.cells.astype(np.float64, copy=False)
        return np.append(self.categories.numbers_or_answers, np.nan)[self.categories.codes]

    def without_unsure(self) -> Self:
        """Missing where it has an unsure answer, if it is a yes/no column."""
        if not len(self.unsure):
            return self
        return self.without(np.isin(self.categories.codes, self.unsure))

    def without(self, rows: Mask) -> Self:
        """Missing in these rows."""
        cells = self.cells
        if isinstance(cells, pd.Categorical):
            codes = np.where(rows, -1, cells.codes)
            return replace(self, cells=pd.Categorical.from_codes(codes, dtype=cells.dtype))
        return replace(self, cells=np.where(rows, np.nan, cells))
