"""The notes that could change a reader's decision."""

from epicore.dataset.doubts import Doubt


class Caution(str):
    """A note that stands above the tables. In every other way it is a note like the rest."""


class Question(Caution):
    """A warning that stands until its doubt is fixed or accepted."""

    doubt: Doubt
