"""Why rows were left out of an analysis, as data that a result's sentences are made from."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from epicore.messages import Message, Note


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


# In the sentence given to `Records.leave_out`, it stands for the number of rows.
EXCLUDED = object()


def with_count(wording: Message, count: Message) -> Message:
    """The sentence with `EXCLUDED` replaced."""
    return wording.mapped(lambda value: count if value is EXCLUDED else value)


@dataclass(frozen=True, kw_only=True)
class RowChange(Note):
    """A step's account of itself, with the numbers of rows for the flow of participants."""

    before: int
    after: int
