"""The counts that methods take and the numbers they return, as arrays over strata.

One table is the case of one stratum. Counts are floats: products of margins overflow integers.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

# Zero cells give 0, inf and nan on purpose. Decorate a method with this to silence numpy.
quietly = np.errstate(divide="ignore", invalid="ignore", over="ignore", under="ignore")


def floats(values: ArrayLike) -> Floats:
    return np.atleast_1d(np.asarray(values, dtype=np.float64))


@dataclass(frozen=True, eq=False)
class Rates:
    """Exposed and unexposed cases `a`, `b`, in person-time `n1`, `n0`."""

    a: Floats
    b: Floats
    n1: Floats
    n0: Floats

    @classmethod
    def of(cls, a: ArrayLike, b: ArrayLike, n1: ArrayLike, n0: ArrayLike) -> Self:
        return cls(floats(a), floats(b), floats(n1), floats(n0))

    @property
    def m1(self) -> Floats:
        return self.a + self.b

    @property
    def total(self) -> Floats:
        return self.n1 + self.n0

    @property
    def informative(self) -> Mask:
        """Strata with no empty margin."""
        return (self.m1 > 0) & (self.n1 > 0) & (self.n0 > 0)

    def select(self, strata: Mask | NDArray[np.intp]) -> Self:
        return type(self)(self.a[strata], self.b[strata], self.n1[strata], self.n0[strata])

    def collapsed(self) -> Self:
        return self.of(self.a.sum(), self.b.sum(), self.n1.sum(), self.n0.sum())


@dataclass(frozen=True, eq=False)
class Counts:
    """Exposed and unexposed cases `a`, `b`, and exposed and unexposed noncases `c`, `d`."""

    a: Floats
    b: Floats
    c: Floats
    d: Floats

    @classmethod
    def of(cls, a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) -> Self:
        return cls(floats(a), floats(b), floats(c), floats(d))

    @property
    def m1(self) -> Floats:
        return self.a + self.b

    @property
    def m0(self) -> Floats:
        return self.c + self.d

    @property
    def n1(self) -> Floats:
        return self.a + self.c

    @property
    def n0(self) -> Floats:
        return self.b + self.d

    @property
    def total(self) -> Floats:
        return self.m1 + self.m0

    @property
    def informative(self) -> Mask:
        """Strata with no empty margin."""
        return (self.m1 > 0) & (self.m0 > 0) & (self.n1 > 0) & (self.n0 > 0)

    def select(self, strata: Mask | NDArray[np.intp]) -> Self:
        return type(self)(self.a[strata], self.b[strata], self.c[strata], self.d[strata])

    def collapsed(self) -> Self:
        return self.of(self.a.sum(), self.b.sum(), self.c.sum(), self.d.sum())


T = TypeVar("T", bound=Counts | Rates)


class Estimate(NamedTuple):
    """One estimate with its confidence limits."""

    value: float
    lower: float = np.nan
    upper: float = np.nan


class Estimates(NamedTuple):
    """An estimate with its confidence limits for each stratum."""

    value: Floats
    lower: Floats
    upper: Floats

    def only(self) -> Estimate:
        """The estimate of a single table."""
        return Estimate(self.value.item(), self.lower.item(), self.upper.item())


class ChiSquared(NamedTuple):
    statistic: float
    df: float
    p: float


def chi_squared(statistic: float, df: float | np.integer[Any] = 1) -> ChiSquared:
    """A test from its statistic. With no degrees of freedom there is no test."""
    if df < 1:
        return ChiSquared(np.nan, 0.0, np.nan)
    # Rounding can leave a statistic that is really zero just below it.
    statistic = float(np.maximum(statistic, 0.0))
    return ChiSquared(statistic, float(df), float(special.chdtrc(float(df), statistic)))


def tail_area(level: float) -> float:
    """The area outside each limit of an interval whose level is given in per cent."""
    return (100 - level) / 200


def normal_quantile(level: float) -> float:
    return float(-special.ndtri(tail_area(level)))


def t_quantile(level: float, df: float) -> float:
    """With infinite degrees of freedom it is the normal's, and with none there is none."""
    return normal_quantile(level) if np.isinf(df) else float(-special.stdtrit(df, tail_area(level)))


def distinct(*columns: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A row for each distinct combination, and each row's place among those."""
    order = np.lexsort(columns)
    starts = np.ones(len(order), dtype=np.bool_)
    starts[1:] = np.any([np.diff(column[order]) != 0 for column in columns], axis=0)
    places = np.empty(len(order), dtype=np.intp)
    places[order] = np.cumsum(starts) - 1
    return order[starts], places


def merged(t: T) -> T:
    """The strata that hold both groups, with equal ones added up: the likelihood is the same."""
    columns = vars(t.select((t.n1 > 0) & (t.n0 > 0))).values()
    _, places = distinct(*columns)
    return cast(T, t.of(*(np.bincount(places, cells) for cells in columns)))
