"""Cutting spans of time at given points."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epicore.methods.tables import Floats, Mask

Places = NDArray[np.intp]

# Age 60 is 21,915 days exactly. Rounding must not leave a sliver past it that takes the event.
_TOLERANCE = 1e-9


class Cuts(NamedTuple):
    """For each span: the band that it starts in, and its number of pieces.

    Band 0 lies before the first point, and band k starts at the kth.
    """

    first_band: Places
    pieces: Places


class Pieces(NamedTuple):
    span: Places
    band: Places
    start: Floats
    end: Floats
    # The position of each span's last piece.
    last: Places


def _slack(points: Floats) -> Floats:
    return np.asarray(np.maximum(_TOLERANCE, 8 * np.spacing(np.abs(points))))


def is_at_point(times: Floats, points: Floats) -> Mask:
    """Which times fall on one of the points, but for rounding."""
    slack = _slack(points)
    reached = np.searchsorted(points - slack, times, side="right")
    return np.asarray(reached > np.searchsorted(points + slack, times, side="left"))


def find_cuts(start: Floats, end: Floats, points: Floats) -> Cuts:
    """Only a point strictly inside a span cuts it. A span with a missing end stays whole."""
    slack = _slack(points)
    first = np.searchsorted(points - slack, start, side="right")
    last = np.searchsorted(points + slack, end, side="left")
    return Cuts(first, np.where(np.isnan(start + end), 0, np.maximum(last - first, 0)) + 1)


def cut(start: Floats, end: Floats, points: Floats, offset: Floats, cuts: Cuts) -> Pieces:
    """The points are on a scale that is `offset` ahead of that of the spans and their pieces."""
    last = np.cumsum(cuts.pieces) - 1
    first = last - cuts.pieces + 1
    span = np.repeat(np.arange(len(start)), cuts.pieces)
    band = np.repeat(cuts.first_band - first, cuts.pieces)
    band += np.arange(len(span))
    ends = np.append(points, np.inf)[band]
    ends -= np.repeat(offset, cuts.pieces)
    ends[last] = end
    starts = np.roll(ends, 1)
    starts[first] = start
    return Pieces(span, band, starts, ends, last)
