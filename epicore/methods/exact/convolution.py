"""The distribution of a sum of independent counts."""

import heapq
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from epicore.methods.tables import Floats

# Terms below this share of the peak cannot matter, even at a 99.99% limit.
NEGLIGIBLE = 1e-60
# Above this many products a Fourier transform is used, which is good to 1e-15 of the peak. The
# distributions are then so wide that limits still keep eight digits or more.
_MOST_PRODUCTS = 50_000_000
_FOURIER_NOISE = 1e-14
_MANY_ALIKE = 32


class Distribution(NamedTuple):
    """The probabilities of the counts from `first` up."""

    first: float
    probabilities: Floats

    @property
    def counts(self) -> Floats:
        return self.first + np.arange(len(self.probabilities), dtype=np.float64)


def total(parts: Iterable[Distribution]) -> Distribution:
    """Joins the two narrowest each time, which keeps the tree balanced."""
    heap = [(len(part.probabilities), at, part) for at, part in enumerate(parts)]
    heapq.heapify(heap)
    while len(heap) > 1:
        (_, at, one), (_, _, other) = heapq.heappop(heap), heapq.heappop(heap)
        joined = _convolve(one, other)
        heapq.heappush(heap, (len(joined.probabilities), at, joined))
    return heap[0][2]


def partial_totals(first: float, rows: Floats, copies: Floats) -> Iterator[Distribution]:
    """Parts whose total is that of the rows, each taken `copies` times."""
    many = copies >= _MANY_ALIKE
    for row, count in zip(rows[many], copies[many], strict=True):
        yield from _doublings(_trimmed(first, row), int(count))
    rows = np.repeat(rows[~many], copies[~many].astype(np.intp), axis=0)
    # Many narrow rows are joined in pairs all at once, with a loop over their columns.
    while len(rows) > 4 * rows.shape[1]:
        if len(rows) % 2:
            yield _trimmed(first, rows[-1])
        half, width = len(rows) // 2, rows.shape[1]
        joined = np.zeros((half, 2 * width - 1))
        for column in range(width):
            joined[:, column : column + width] += rows[:half, column, None] * rows[half : 2 * half]
        joined[joined < NEGLIGIBLE] = 0
        kept = np.flatnonzero(joined.any(axis=0))
        first, rows = 2 * first + kept[0], joined[:, kept[0] : kept[-1] + 1]
    yield from (_trimmed(first, row) for row in rows)


def _doublings(part: Distribution, copies: int) -> Iterator[Distribution]:
    while copies:
        if copies % 2:
            yield part
        if copies := copies // 2:
            part = _convolve(part, part)


def _convolve(one: Distribution, other: Distribution) -> Distribution:
    left, right = one.probabilities, other.probabilities
    if len(left) * len(right) <= _MOST_PRODUCTS or min(len(left), len(right)) < 1000:
        return _trimmed(one.first + other.first, np.convolve(left, right))
    size = len(left) + len(right) - 1
    padded = 1 << size.bit_length()
    joined = np.fft.irfft(np.fft.rfft(left, padded) * np.fft.rfft(right, padded))[:size]
    return _trimmed(one.first + other.first, joined, _FOURIER_NOISE)


def _trimmed(first: float, probabilities: Floats, share: float = NEGLIGIBLE) -> Distribution:
    kept = np.flatnonzero(probabilities > share * probabilities.max())
    return Distribution(first + kept[0], np.maximum(probabilities[kept[0] : kept[-1] + 1], 0))
