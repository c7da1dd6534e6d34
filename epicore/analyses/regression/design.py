"""From a model's terms to the columns of its design matrix. No formula text is evaluated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import product

import numpy as np
from numpy.typing import NDArray

from epicore.data.coding import Coding
from epicore.data.dataset import Column, Dataset
from epicore.data.levels import order_levels
from epicore.data.records import Records
from epicore.errors import InputError, quoted
from epicore.methods.tables import Floats, floats
from epicore.syntax.terms import Part, Term

Product = tuple[Part, ...]

_MOST_COLUMNS = 500
_MOST_CELLS = 30_000_000


@dataclass(frozen=True, eq=False)
class Predictor:
    """A column's value in each row in use: a number, or a place among `labels`."""

    column: Column
    values: Floats
    labels: Sequence[str] | None = None
    base: int = 0


@dataclass(frozen=True, eq=False)
class Effect:
    """One product of predictors, and the names of the columns that it puts in the matrix."""

    name: str
    labels: list[str]
    is_plain_number: bool
    # For the main effect of some categories, the label of the one that the rest are set against.
    reference: str = ""


def resolve(terms: Sequence[Term], data: Dataset) -> list[Product]:
    """Each product once, with full names. A bare name may be a range or a pattern of columns."""
    found: dict[frozenset[tuple[str, bool]], Product] = {}
    for parts in (parts for term in terms for parts in term.expanded()):
        choices = (
            [data.expand([part.name]) for part in parts]
            if len(parts) == 1
            else [[data.variable(part.name)] for part in parts]
        )
        for columns in product(*choices):
            named = tuple(
                Part(c.name, p.prefix, p.base, p.rule) for p, c in zip(parts, columns, strict=True)
            )
            found.setdefault(
                frozenset(
                    (f"{p.name} {named[:at].count(p)}", p.prefix == "i")
                    for at, p in enumerate(named)
                ),
                named,
            )
    return list(found.values())


class Design:
    """`exposure` is the coding of the first column, if one was given."""

    def __init__(
        self, products: Sequence[Product], records: Records, exposure: Coding | None
    ) -> None:
        self.products = products
        parts = [part for parts in products for part in parts]
        # A reference category given anywhere holds for that column everywhere.
        based = {part.name: part for part in parts if part.rule or part.base is not None}
        self.predictors: dict[tuple[str, str], Predictor] = {}
        for part in parts:
            if (key := (part.name, part.prefix)) not in self.predictors:
                self.predictors[key] = _predictor(
                    based.get(part.name, part), part.prefix, records, exposure
                )

    @property
    def values(self) -> list[Floats]:
        return [predictor.values for predictor in self.predictors.values()]

    def matrix(self, rows: NDArray[np.intp]) -> tuple[Floats, list[Effect]]:
        """The matrix for some of the rows in use, with no intercept."""
        plans = [self._plan(parts) for parts in self.products]
        width = sum(math.prod(len(levels) for _, levels in plan) for plan in plans)
        if width > _MOST_COLUMNS or width * len(rows) > _MOST_CELLS:
            raise InputError(
                f"The model would have {width:,} coefficients on {len(rows):,} different rows. The "
                f"limits are {_MOST_COLUMNS} coefficients, and {_MOST_CELLS:,} for the two "
                "multiplied. "
                "Merge categories, or use clogit for matched sets."
            )
        columns, effects = [np.empty((len(rows), 0))], []
        for plan in plans:
            cells = list(product(*(levels for _, levels in plan)))
            predictors = [predictor for predictor, _ in plan]
            # Categories crossed with no main effects are set against the cell of their references.
            cells = [
                c
                for c in cells
                if any(level != p.base for p, level in zip(predictors, c, strict=True))
            ]
            for cell in cells:
                factors = (
                    p.values[rows] if level is None else p.values[rows] == level
                    for p, level in zip(predictors, cell, strict=True)
                )
                columns.append(floats(reduce(np.multiply, factors))[:, None])
            labels = [" × ".join(map(_label, predictors, cell)) for cell in cells]
            first, alone = predictors[0], len(plan) == 1
            reference = _label(first, first.base) if alone and first.labels else ""
            effects.append(
                Effect(
                    " × ".join(p.column.title for p in predictors),
                    labels,
                    alone and not reference,
                    reference,
                )
            )
        matrix = np.hstack(columns)
        if not (abs(matrix) < 1e150).all():
            raise InputError(
                "A term holds numbers too large to fit. Rescale it, or declare them missing."
            )
        return matrix, effects

    def _plan(self, parts: Product) -> list[tuple[Predictor, Sequence[int | None]]]:
        """Each part's levels. Its reference is left out if the model has the product's rest."""
        present = [sorted(part.name for part in other) for other in self.products]
        plan: list[tuple[Predictor, Sequence[int | None]]] = []
        for at, part in enumerate(parts):
            predictor = self.predictors[part.name, part.prefix]
            rest = sorted(other.name for other in (*parts[:at], *parts[at + 1 :]))
            levels = [
                level
                for level in range(len(predictor.labels or ()))
                if level != predictor.base or rest not in present
            ]
            plan.append((predictor, [None] if predictor.labels is None else levels))
        return plan


def _label(predictor: Predictor, level: int | None) -> str:
    title = predictor.column.title
    return (
        title
        if level is None or predictor.labels is None
        else f"{title}: {predictor.labels[level]}"
    )


def _predictor(part: Part, prefix: str, records: Records, exposure: Coding | None) -> Predictor:
    column = records.data.variable(part.name)
    if exposure is not None and exposure.column is column:
        labels = [column.categories.labels(side) for side in (exposure.no, exposure.yes)]
        return Predictor(
            column, floats(exposure.is_yes(records)), [" or ".join(side) for side in labels]
        )
    records.refuse_strays(column)
    numbers = (
        column.categories.numbers_or_answers[records.present(column)] if column.is_text else None
    )
    if prefix == "c" or (not prefix and (numbers is None or not np.isnan(numbers).any())):
        values = records.numbers(column)
        if ((values != 0) & (values != 1)).any():
            records.note(
                f"{quoted(column.name)} enters as a number, so its ratio is for one unit more."
            )
        return Predictor(column, values)
    levels = order_levels(records, column)
    codes = levels.codes(records)
    if len(levels) == 1:
        records.note(
            f"{quoted(column.name)} has one category in the rows in use, so it adds nothing."
        )
    if part.base is not None:
        base = levels.position(part.base, "ib")
    else:
        base = {
            "last": len(levels) - 1,
            "freq": int(np.bincount(codes, records.weights()).argmax()),
        }.get(part.rule, 0)
    return Predictor(column, floats(codes), levels.labels, base)
