"""The one table of a result that goes in a paper: plain numbers and words, not yet rounded."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from epicore.messages import Message, Text, msg
from epicore.presentation.quantities import Kind, Quantity

# No journal prints more lines of strata or categories. The full tables hold them all.
MOST_LINES = 60
REFERENCE = msg("1 (reference)")


@dataclass(frozen=True)
class WithLimits:
    """Shown as 1.48 (0.76–2.88). Its column's heading gets the level."""

    value: float
    lower: float
    upper: float
    kind: Kind = Kind.RATIO


@dataclass(frozen=True)
class Share:
    """Shown as 11/42 (26.2), or without its whole as 11 (26.2)."""

    part: float
    whole: float
    shows_whole: bool = True


Cell = Text | Quantity | WithLimits | Share


@dataclass(frozen=True)
class Line:
    """A "group" heads the "level" lines below it, which are indented. A "summary" sums up."""

    label: Text
    cells: Sequence[Cell] = ()
    role: Literal["plain", "group", "level", "summary"] = "plain"


@dataclass(frozen=True, eq=False)
class PaperTable:
    """In the user's labels. The footnote on rows left out is added when the command has run.

    Where a column holds only rates, or only percentages, the unit is added to its heading.
    """

    title: Text
    # The first stands over the labels. A line may have fewer cells than there are headings.
    headings: Sequence[Text]
    lines: Sequence[Line]
    footnotes: Sequence[Text] = ()
    # If given, a heading above each heading. Equal neighbours are joined.
    spanners: Sequence[Text] = ()


def count_and_percent(group: Text) -> Message:
    """The heading of a column of `Share` cells that show no whole."""
    return msg("{group}, n (%)", group=group)
