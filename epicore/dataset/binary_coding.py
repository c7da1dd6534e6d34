"""Which of a column's categories mean yes, and which categories a typed value names."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.answer_words import as_yes_no, contradict
from epicore.dataset.categories import Categories, Value
from epicore.dataset.variable_settings import Meaning
from epicore.methods.tables import Floats


def evident_yes(found: Categories, present: NDArray[np.intp]) -> NDArray[np.intp] | None:
    """The categories that mean yes, where that goes without saying."""
    numbers = found.numbers_or_answers
    if (numbers[found.unknown] == 0).any():
        return None
    present = np.setdiff1d(present, found.unknown)
    if not len(present) or np.isnan(numbers[present]).any():
        return None
    # Rows that are all 1 may be one half of a 1/2 coding, which the rest of the column shows.
    whole = np.delete(numbers, found.unknown)
    all_ones = (numbers[present] == 1).all() and ((whole == 0).any() or (whole == 1).all())
    if not ((numbers[present] == 0).any() or all_ones) or labels_contradict(found):
        return None
    return present.compress(numbers[present] != 0)


def labels_contradict(found: Categories) -> bool:
    """Whether the labels speak against "zero means no", as 0 = Case, 1 = Control does."""
    labels = found.value_labels
    others = [label for number, label in labels.items() if number != 0]
    return bool(labels) and contradict(labels.get(0, ""), others or [""])


def named_by(found: Categories, values: Sequence[Value]) -> NDArray[np.intp]:
    indices = {index for value in values for index in found.find(value)}
    return np.array(sorted(indices), dtype=np.intp)


def is_respelling(found: Categories, value: Value, earlier: Sequence[Value]) -> bool:
    """Whether a value in a list is an earlier one in another spelling, as Y is after Yes."""
    named = found.find(value)
    is_answer = found.holds_answers and None not in map(as_yes_no, found.labels(named))
    return is_answer and value not in earlier and bool(named) and named in map(found.find, earlier)


def answers(found: Categories, said: Meaning) -> Floats | None:
    """1 for each category that means yes, 0 for no and NaN for the rest. None if unknown."""
    each, every = np.full(len(found), np.nan), np.arange(len(found))
    if said.has_sides:
        if not (said.yes and said.no):
            each[np.setdiff1d(every, found.unknown)] = 0 if said.yes else 1
        each[named_by(found, said.no)], each[named_by(found, said.yes)] = 0, 1
        return each
    if (yes := evident_yes(found, every)) is None:
        return None if len(found) > len(found.unknown) else each
    each[np.setdiff1d(every, found.unknown)], each[yes] = 0, 1
    return each
