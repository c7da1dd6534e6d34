"""Numbers that know what they are, and so how to be rounded."""

import math
from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    """What a number is, which decides how it is rounded for display."""

    TEXT = auto()
    COUNT = auto()  # whole: subjects, degrees of freedom
    AMOUNT = auto()  # whole where it can be: person-time, weights, scores, a user's settings
    RATIO = auto()  # also odds
    COEFFICIENT = auto()  # of any size, so shown to significant digits
    PROPORTION = auto()  # also risk differences and attributable fractions
    PERCENT = auto()  # a fraction, such as a risk, that people are shown as a percentage
    RATE = auto()  # per unit of person-time, and rate differences; scaled on display
    STATISTIC = auto()
    P = auto()
    BY_ROW = auto()  # the column takes each row's kind from `Table.row_kinds`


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
