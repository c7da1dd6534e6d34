"""What a column, a level or one side of a coding is called. Labels are quoted as they are."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isnan
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.column import Column
from epicore.dataset.ordering import as_number
from epicore.messages import Message, Text, as_label, listed, msg, quoted

YES, NO = msg("Yes"), msg("No")
_LONGEST = 120
T = TypeVar("T", bound=Text)


def column_name(column: Column) -> Text:
    """For a sentence or a title: the user's phrase for it, or else its label in quotation marks."""
    return column.meaning.phrase or quoted(column.title, _LONGEST)


def column_names(columns: Iterable[Column]) -> Text:
    return listed(map(column_name, columns))


def level_label(title: Text, level: Text) -> Message:
    """A level with its column, for a table: Smoking: Current. A sentence quotes it."""
    return msg("{column}: {level}", column=title, level=level)


@dataclass(frozen=True)
class SideName:
    """The title of a column, and the values on one side of it."""

    title: Text = ""
    values: Text = ""
    # The yes side holds just yes, or the no side just no, so the title alone can name it.
    is_plain: bool = False
    # The values are words such as "Placebo", which a table can show without the title.
    is_word: bool = False
    # The user's phrases for this side as an outcome, and for its people, where they apply.
    phrase: Text = ""
    people: Text = ""
    # The values as the column has them, where `values` says Yes for 1.
    codes: Text = ""

    @property
    def in_full(self) -> Text:
        """The title, with the values unless they go without saying."""
        return self.title if self.is_plain else level_label(self.title, self.values)


def name_side(column: Column, side: NDArray[np.intp], *, is_yes: bool = True) -> SideName:
    """Name the categories that a coding put on its yes side, or on its no side."""
    labels = column.categories.labels(side[:5])
    answer = _answer(column, side)
    is_bare = not any(map(isnan, map(as_number, labels)))
    # Bare codes are called by what they mean, but 1, 2 and 3 portions are worth listing.
    is_translated = is_bare and (column.meaning.has_sides or labels in (["0"], ["1"]))
    is_translated |= labels in (["N"], ["Y"]) and answer is not None
    values = listed(labels, most=4, joiner="or")
    answers = [as_yes_no(label) for label in labels]
    if is_translated and answer is not None:
        values, answers = YES if answer else NO, [answer]
    said = column.meaning
    return SideName(
        column.title,
        values,
        is_plain=all(each is is_yes for each in answers),
        is_word=bool(labels)
        and all(as_yes_no(label) is None and isnan(as_number(label)) for label in labels),
        phrase=said.phrase if answer else "",
        people=said.group_phrases[not answer] if said.group_phrases and answer is not None else "",
        codes=listed(labels, most=4, joiner="or"),
    )


def _answer(column: Column, side: NDArray[np.intp]) -> bool | None:
    """Whether these categories are the column's own yes or its own no. None if they are neither."""
    if column.answers is None or not len(side):
        return None
    for answer in (True, False):
        if np.array_equal(np.flatnonzero(column.answers == answer), np.sort(side)):
            return answer
    return None


def spelt_out(labels: Sequence[T]) -> Sequence[T | str]:
    """A paper would not print N and Y."""
    return [as_label(NO), as_label(YES)] if list(labels) == ["N", "Y"] else labels
