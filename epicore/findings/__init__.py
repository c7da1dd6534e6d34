"""What an analysis found: plain numbers and words, with no formatting.

Analyses build `Findings`; figures, exporters and the dashboard read them. Any string here may
hold a user's label, so every reader treats strings as text and never as markup.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any

import pandas as pd

from epicore.findings.plots import Plot


class Kind(Enum):
    """What a number is, which decides how it is rounded for display."""

    TEXT = auto()
    COUNT = auto()  # whole: subjects, degrees of freedom
    AMOUNT = auto()  # whole where it can be: person-time, weights, scores, a user's settings
    RATIO = auto()  # also odds
    COEFFICIENT = auto()  # of any size, so shown to significant digits
    PROPORTION = auto()  # also risk differences and attributable fractions
    RATE = auto()  # per unit of person-time, and rate differences; scaled on display
    STATISTIC = auto()
    P = auto()
    BY_ROW = auto()  # the column takes each row's kind from `Table.row_kinds`


@dataclass(frozen=True, eq=False)
class Table:
    """A frame of plain numbers and labels, with what is needed to show it.

    `kinds` names every one of `columns`. Columns named `estimate`, `lower` and `upper` are
    shown as one cell where a journal would; columns named `term` and `method` hold the row's
    label and its method. A NaN is a blank or a dash, never a zero.
    """

    name: str
    title: str
    columns: Mapping[str, Any]
    kinds: Mapping[str, Kind]
    headings: Mapping[str, str] = field(default_factory=dict)
    row_kinds: Sequence[Kind] = ()
    # The last rows sum up the others: they stand out, and survive when the table is cut short.
    summary_rows: int = 0
    # Part of the comparison of methods, which the dashboard shows in a view of its own.
    comparison: bool = False

    @cached_property
    def frame(self) -> pd.DataFrame:
        """Made when first needed: for a small table, this costs more than the statistics."""
        return pd.DataFrame(dict(self.columns), copy=False)


@dataclass(frozen=True)
class Quantity:
    """A number inside a sentence, left unrounded until it is shown.

    `width` is a gap that rounding must not close, such as that between two limits. It holds for
    all the numbers of this kind in the sentence.
    """

    value: float
    kind: Kind = Kind.RATIO
    width: float = math.inf


def has_width(lower: float, upper: float) -> bool:
    """Whether two limits make an interval. Those from a variance of zero do not."""
    return lower < upper and not math.isclose(lower, upper, rel_tol=1e-13)


Sentence = tuple[str | Quantity, ...]


@dataclass(frozen=True)
class Headline:
    """The one figure a reader looks for first. Without an interval, its limits are None."""

    label: str
    value: float
    lower: float | None = None
    upper: float | None = None
    kind: Kind = Kind.RATIO


@dataclass(frozen=True, eq=False)
class Findings:
    """Everything that one command found."""

    title: str = ""
    r: Mapping[str, float] = field(default_factory=dict)
    tables: tuple[Table, ...] = ()
    notes: tuple[str, ...] = ()
    headline: Headline | None = None
    # Each sentence is its parts joined with nothing between. The first reads the headline.
    reading: tuple[Sentence, ...] = ()
    plots: tuple[Plot, ...] = ()
    # Whole sentences in the past tense, for footnotes and a report's methods paragraph.
    methods: tuple[str, ...] = ()
    # Zero or small cells make the large-sample methods doubtful, and exact ones are on offer.
    sparse: bool = False
    # These two are filled in from the request, once the analysis has returned.
    level: float = 95.0
    command: str = ""

    def plus(self, more: "Findings") -> "Findings":
        """These findings followed by some more, whose headline takes over if they have one."""
        return replace(
            self,
            r={**self.r, **more.r},
            tables=(*self.tables, *more.tables),
            notes=(*self.notes, *more.notes),
            headline=more.headline or self.headline,
            reading=(*more.reading, *self.reading[1:])
            if more.headline
            else (*self.reading, *more.reading),
            plots=(*self.plots, *more.plots),
            methods=(*self.methods, *more.methods),
        )
