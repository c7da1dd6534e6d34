"""Why rows were left out of an analysis, as data that a result's sentences are made from."""

from enum import Enum, auto
from typing import NamedTuple


class Reason(Enum):
    # The command's if or in did not choose them.
    NOT_CHOSEN = auto()
    # stset left them out, or stsplit trimmed them.
    NOT_FOLLOWED = auto()
    MISSING = auto()
    # Any other: an unsure answer, a value that is on neither side, an unmatched set.
    UNUSABLE = auto()


class Exclusion(NamedTuple):
    reason: Reason
    rows: int
    # The rows' total frequency, or, where a person has several rows, those left with none.
    people: float
    # The names of the columns that decided it.
    columns: tuple[str, ...] = ()


class Footnote(str):
    """A note that the paper table repeats. In every other way it is a note like the rest."""
