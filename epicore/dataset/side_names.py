"""What one side of a coding is called. Every command names its event and its exposure from here."""

from dataclasses import dataclass
from math import isnan

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.column import Column
from epicore.dataset.ordering import as_number
from epicore.errors import listed


@dataclass(frozen=True)
class SideName:
    """The title of a column, and the values on one side of it."""

    title: str = ""
    values: str = ""
    # The yes side holds just yes, or the no side just no, so the title alone can name it.
    is_plain: bool = False
    # The values are words such as "Placebo", which say something without the title.
    is_word: bool = False

    @property
    def in_full(self) -> str:
        """The title, with the values unless they go without saying."""
        return self.title if self.is_plain else f"{self.title} ({self.values})"

    @property
    def in_brief(self) -> str:
        """As `in_full`, but words stand without their title."""
        return self.values if self.is_word else self.in_full


def name_side(column: Column, side: NDArray[np.intp], *, is_yes: bool = True) -> SideName:
    """Name the categories that a coding put on its yes side, or on its no side."""
    labels = column.categories.labels(side[:5])
    is_bare = not any(map(isnan, map(as_number, labels)))
    if is_bare and column.meaning.has_sides and column.answers is not None:
        # Bare codes are called by what they were declared to mean.
        said = set(column.answers[side].tolist())
        labels = ["Yes"] if said == {1} else ["No"] if said == {0} else labels
    answers = [{"0": False, "1": True}.get(label, as_yes_no(label)) for label in labels]
    return SideName(
        column.title,
        listed(labels, most=4, joiner="or"),
        is_plain=all(answer is is_yes for answer in answers),
        is_word=bool(labels)
        and all(as_yes_no(label) is None and isnan(as_number(label)) for label in labels),
    )
