"""A design matrix that is built a block of rows at a time, and so need never be whole."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from epicore.methods.tables import Floats, Mask

Indices = NDArray[np.intp]

# A block of this many cells stays in the processor's cache.
_BLOCK = 1 << 17
_FEWEST_ROWS = 4096
_SAMPLED_ROWS = 1000


class Factor(NamedTuple):
    """A variable, by its place: its own value, or with a `level`, whether it has that value."""

    variable: int
    level: int | None = None


@dataclass(frozen=True, eq=False)
class Matrix:
    """Each column is a product of factors, less its `centre`, over its `scale`.

    The product of no factors is the intercept. A `mix` then takes combinations of the columns.
    """

    length: int
    variables: tuple[NDArray[Any], ...]
    columns: tuple[tuple[Factor, ...], ...]
    centre: Floats | None = None
    scale: Floats | None = None
    mix: Floats | None = None

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def used(self) -> list[NDArray[Any]]:
        """The variables that its columns are made of."""
        places = {factor.variable for column in self.columns for factor in column}
        return [self.variables[at] for at in sorted(places)]

    def with_rows(self, rows: Indices) -> Self:
        variables = tuple(values[rows] for values in self.variables)
        return replace(self, length=len(rows), variables=variables)

    def with_columns(self, kept: Mask) -> Self:
        assert self.mix is None
        return replace(
            self,
            columns=tuple(self.columns[at] for at in np.flatnonzero(kept)),
            centre=None if self.centre is None else self.centre[kept],
            scale=None if self.scale is None else self.scale[kept],
        )

    def standardized(self) -> tuple[Self, Floats, Floats]:
        """The columns brought within ±1, with their centres and scales. An intercept stays 1."""
        # About a mean, one far value would make all the others look alike.
        sample = self._block(slice(0, self.length, self.length // _SAMPLED_ROWS + 1))
        centre = np.sort(sample, axis=0)[len(sample) // 2] * [bool(c) for c in self.columns]
        scale = np.zeros(self.width)
        for _, block in replace(self, centre=centre).blocks():
            scale = np.maximum(scale, abs(block).max(axis=0))
        scale[scale == 0] = 1
        return replace(self, centre=centre, scale=scale), centre, scale

    def blocks(self) -> Iterator[tuple[slice, Floats]]:
        """Each stretch of rows, and its part of the matrix, which must not be changed."""
        step = max(_BLOCK // max(self.width, 1), _FEWEST_ROWS)
        for start in range(0, self.length, step):
            rows = slice(start, start + step)
            yield rows, self.whole if self.length <= step else self._block(rows)

    @cached_property
    def whole(self) -> Floats:
        return self._block(slice(0, self.length))

    def times(self, coefficients: Floats) -> Floats:
        product = np.empty((self.length, *coefficients.shape[1:]))
        for rows, block in self.blocks():
            product[rows] = block @ coefficients
        return product

    def _block(self, rows: slice) -> Floats:
        block = np.empty((self.width, len(range(self.length)[rows])))
        for column, factors in zip(block, self.columns, strict=True):
            column[:] = self._factor(factors[0], rows) if factors else 1
            for factor in factors[1:]:
                column *= self._factor(factor, rows)
        if self.centre is not None:
            block -= self.centre[:, None]
        if self.scale is not None:
            block *= 1 / self.scale[:, None]
        return block.T if self.mix is None else block.T @ self.mix

    def _factor(self, factor: Factor, rows: slice) -> NDArray[Any]:
        values = self.variables[factor.variable][rows]
        return values if factor.level is None else np.asarray(values == factor.level)
