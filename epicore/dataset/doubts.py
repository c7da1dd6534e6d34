"""What a data set remembers of the doubts about it, from one step to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from epicore.messages import Note

Kind = Literal[
    "long names",
    "repeated rows",
    "repeated identifiers",
    "date order",
    "impossible dates",
    "unlikely dates",
    "far codes",
    "stray words",
    "one and two",
    "spellings",
    "dated bands",
    "impossible ages",
]
Rows = NDArray[np.intp]


def _no_rows() -> Rows:
    return np.empty(0, dtype=np.intp)


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    columns: tuple[str, ...]
    # The values in doubt. Where there is a replacement, the odd one and then that; for 1 and 2,
    # the one that its label shows to mean yes.
    values: tuple[float | str, ...] = ()
    rows: int = 0
    # Those rows by their numbers in the source, which no step changes.
    where: Rows = field(default_factory=_no_rows, compare=False, repr=False)

    @property
    def has_replacement(self) -> bool:
        return self.kind in ("spellings", "dated bands")


@dataclass(frozen=True, kw_only=True)
class Question(Note):
    """A warning that stands until its doubt is fixed or accepted."""

    doubt: Doubt


@dataclass(frozen=True, eq=False)
class Twins:
    """The rows of the source that have a duplicate, and a number that each shares with its own."""

    rows: Rows = field(default_factory=_no_rows)
    groups: Rows = field(default_factory=_no_rows)
    # Whether chance is an unlikely reason, even if no column is known to be an identifier.
    are_suspect: bool = False


@dataclass(frozen=True, eq=False)
class Review:
    # What the user has said is right: a column with one of its values, or with None for its
    # repeats. Whole rows go by the empty name.
    accepted: tuple[tuple[str, float | str | None], ...] = ()
    # By column: the doubts about the values that it was made from. Under the empty name are those
    # about the values by which rows were excluded.
    inherited: Mapping[str, tuple[Doubt, ...]] = field(default_factory=dict)
    # For each column that a step made, the others that it was made from.
    made_from: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)
    # The columns that were said to be identifiers.
    identifiers: tuple[str, ...] = ()
    # Found before the first step, so that no step can hide duplicates or make false ones.
    twins: Twins | None = field(default=None, repr=False)
