"""From a model's terms to the columns of its design matrix. No formula text is evaluated."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from epicore.analyses.regression.predictors import Predictor, read_predictors
from epicore.dataset.coding import Coding
from epicore.dataset.dataset import Dataset
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.messages import as_label, joined, msg
from epicore.methods.regression.matrix import Factor, Indices, Matrix
from epicore.syntax.terms import Part, Term

Product = tuple[Part, ...]
Crossing = tuple[Predictor, ...]

_MOST_COLUMNS = 500
_MOST_CELLS = 200_000_000
_LARGEST_NUMBER = 1e150


@dataclass(frozen=True, eq=False)
class Effect:
    """One product of predictors, and the names of the columns that it puts in the matrix."""

    predictors: Crossing
    labels: list[str]
    # For crossed categories with no main effects, the cell that the others are set against.
    reference_cell: str = ""
    # For categories nested in other terms, as b is in "a a#b", the one that they are set against.
    nested_reference: str = ""

    @property
    def name(self) -> str:
        return as_label(joined((predictor.column.title for predictor in self.predictors), " × "))

    @property
    def is_plain_number(self) -> bool:
        return len(self.predictors) == 1 and self.predictors[0].labels is None

    @property
    def reference(self) -> str:
        """For the main effect of some categories, the label of the one the rest are set against."""
        first, *others = self.predictors
        return "" if others or first.labels is None else first.label(first.base)


def resolve(terms: Sequence[Term], data: Dataset) -> list[Product]:
    """Every product, with full names. A bare name may be a range or a pattern of columns."""
    found = []
    for parts in (parts for term in terms for parts in term.expanded()):
        choices = (
            [data.expand([part.name]) for part in parts]
            if len(parts) == 1
            else [[data.variable(part.name)] for part in parts]
        )
        found += [
            tuple(Part(c.name, p.prefix, p.base, p.rule) for p, c in zip(parts, cs, strict=True))
            for cs in product(*choices)
        ]
    return found


class Design:
    """`codings` are of the columns that enter as yes and no."""

    def __init__(
        self, products: Sequence[Product], records: Records, codings: Sequence[Coding]
    ) -> None:
        of_part = read_predictors([part for parts in products for part in parts], records, codings)
        self._length = len(records)
        self.predictors = list(dict.fromkeys(of_part.values()))
        self._crossings: dict[frozenset[tuple[Predictor, int]], Crossing] = {}
        for parts in products:
            crossing = _simplified([of_part[part] for part in parts])
            self._crossings.setdefault(_key(crossing), crossing)

    def matrix(self, rows: Indices | None, *, intercept: bool) -> tuple[Matrix, list[Effect]]:
        """The matrix for some of the rows in use, or for all."""
        variables = tuple(p.values if rows is None else p.values[rows] for p in self.predictors)
        plans = {crossing: self._levels(crossing) for crossing in self._crossings.values()}
        length = self._length if rows is None else len(rows)
        _check_size(plans, length)
        columns: list[tuple[Factor, ...]] = [()] * intercept
        effects = []
        for crossing, levels in plans.items():
            # Categories crossed with no main effects are set against the cell of their references.
            references = tuple(predictor.base for predictor in crossing)
            cells = [cell for cell in product(*levels) if cell != references]
            places = [self.predictors.index(predictor) for predictor in crossing]
            columns += [tuple(map(Factor, places, cell)) for cell in cells]
            effects.append(_effect(crossing, levels, cells))
        return Matrix(length, variables, tuple(columns)), effects

    def _levels(self, crossing: Crossing) -> list[Sequence[int | None]]:
        """Each predictor's levels. Its reference is left out if the model spans the others."""
        levels: list[Sequence[int | None]] = []
        for at, predictor in enumerate(crossing):
            if predictor.labels is None:
                levels.append([None])
            else:
                spare = predictor.base if self._spans(crossing[:at] + crossing[at + 1 :]) else None
                levels.append([level for level in range(len(predictor.labels)) if level != spare])
        return levels

    def _spans(self, wanted: Crossing) -> bool:
        """Whether the model can fit this product, in every level, by its other terms."""
        if not wanted or _key(wanted) in self._crossings:
            return True
        names = Counter(predictor.column.name for predictor in wanted)
        for held in self._crossings.values():
            if Counter(predictor.column.name for predictor in held) != names:
                continue
            # Categories can stand for a number. A number can stand for categories only if it has
            # two values, and the model also spans the product without it.
            if all(
                predictor in held
                or predictor.labels is None
                or (len(predictor.labels) <= 2 and self._spans(wanted[:at] + wanted[at + 1 :]))
                for at, predictor in enumerate(wanted)
            ):
                return True
        return False


def _effect(
    crossing: Crossing, levels: list[Sequence[int | None]], cells: list[tuple[int | None, ...]]
) -> Effect:
    def label(cell: Sequence[int | None]) -> str:
        return as_label(joined(map(Predictor.label, crossing, cell), " × "))

    effect = Effect(crossing, list(map(label, cells)))
    if len(crossing) == 1 or not cells or any(p.labels is None for p in crossing):
        return effect
    contrasted = [p for p, kept in zip(crossing, levels, strict=True) if p.base not in kept]
    if not contrasted:
        return replace(effect, reference_cell=label([p.base for p in crossing]))
    if len(contrasted) == 1:
        return replace(effect, nested_reference=contrasted[0].label(contrasted[0].base))
    return effect


def _simplified(predictors: Sequence[Predictor]) -> Crossing:
    """A number times itself is its square, but categories crossed with themselves are the same."""
    return tuple(
        p for at, p in enumerate(predictors) if p.labels is None or p not in predictors[:at]
    )


def _key(crossing: Crossing) -> frozenset[tuple[Predictor, int]]:
    return frozenset(Counter(crossing).items())


def _check_size(plans: dict[Crossing, list[Sequence[int | None]]], length: int) -> None:
    width = sum(math.prod(map(len, levels)) for levels in plans.values())
    if width > _MOST_COLUMNS or width * length > _MOST_CELLS:
        raise InputError(
            msg(
                "The model would have {width} coefficients on {length} different rows. The limits "
                "are {most_columns} coefficients, and {most_cells} for the two multiplied. Merge "
                "categories, or use clogit for matched sets.",
                width=width,
                length=length,
                most_columns=_MOST_COLUMNS,
                most_cells=_MOST_CELLS,
            )
        )
    for crossing in plans:
        if not math.prod(max(map(abs, p.ends)) for p in crossing) < _LARGEST_NUMBER:
            raise InputError(
                msg("A term holds numbers too large to fit. Rescale it, or declare them missing.")
            )
