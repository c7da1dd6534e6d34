"""What to draw, as plain numbers. `epicore.figures` turns these into plotly figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from epicore.messages import Text

Numbers = Sequence[float] | NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Forest:
    """Estimates with their intervals, one a line. Values may be 0, infinite or NaN."""

    title: Text
    axis_title: Text
    labels: Sequence[Text]
    estimate: Numbers
    lower: Numbers
    upper: Numbers
    # Ratios go on a log axis with a line at 1, and the rest on a linear one with a line at 0.
    scale: Literal["ratio", "difference", "rate difference"] = "ratio"
    # The last lines (crude, combined) stand out, and survive when the plot is cut short.
    summary_rows: int = 0
    comparison: bool = False


@dataclass(frozen=True, eq=False)
class Series:
    """One set of points. A "highlight" marks a point of note, such as a solution."""

    name: Text
    x: Numbers
    y: Numbers
    mode: Literal["points", "line", "connected", "highlight"] = "connected"
    lower: Numbers | None = None
    upper: Numbers | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    """One or more series against a numeric axis."""

    title: Text
    x_title: Text
    y_title: Text
    series: tuple[Series, ...]
    log_x: bool = False
    log_y: bool = False
    reference_x: float | None = None
    reference_y: float | None = None
    # Positions on the x axis with their labels, such as categories at their scores.
    ticks: tuple[tuple[float, Text], ...] = ()
    comparison: bool = False


@dataclass(frozen=True, eq=False)
class Bars:
    """A bar for each label, in one colour for each group."""

    title: Text
    x_title: Text
    y_title: Text
    labels: Sequence[Text]
    # Each group's name, and its height at every label.
    groups: Sequence[tuple[Text, Numbers]]
    # Groups go one on another, or else side by side.
    stacked: bool = True
    # Bars of periods or bands touch. Where they are "edges", a label is where its bar starts.
    spacing: Literal["apart", "touching", "edges"] = "apart"
    # Named lines. Bar 0 stands between 0 and 1, bar 1 between 1 and 2, and so on.
    marks: Sequence[tuple[float, Text]] = ()
    # Two groups lie back to back, as in an age–sex pyramid.
    mirrored: bool = False
    # A named line with a height at every label, such as a moving average.
    line: tuple[Text, Numbers] | None = None
    # It is what the user came for, so the screen shows it at full size.
    is_large: bool = False
    comparison: bool = False


@dataclass(frozen=True, eq=False)
class Steps:
    """One survival curve, the places of its censoring marks, and its numbers at risk."""

    line: Series
    censored: Numbers
    censored_heights: Numbers
    at_risk: Numbers


@dataclass(frozen=True, eq=False)
class Curves:
    """Step curves in per cent, with the numbers at risk at `times` beneath them."""

    title: Text
    x_title: Text
    y_title: Text
    steps: tuple[Steps, ...]
    times: Numbers
    # Survival falls from 100, and a cumulative risk rises from 0.
    is_falling: bool = True
    comparison: bool = False


@dataclass(frozen=True, eq=False)
class Boxes:
    """For each label: the minimum, the three quartiles, the maximum and the mean."""

    title: Text
    y_title: Text
    labels: Sequence[Text]
    summaries: Sequence[Numbers]
    comparison: bool = False


Plot = Forest | Chart | Bars | Curves | Boxes
