"""Which columns of a design are combinations of others."""

from typing import NamedTuple

import numpy as np

from epicore.methods.regression.matrix import Matrix
from epicore.methods.regression.models import Model
from epicore.methods.tables import Floats, Mask

_DEPENDENT = 1e-9
# Cross-products square the condition number. Up to this one, they lose no digit that matters.
_WELL_CONDITIONED = 1e3


class Collinearity(NamedTuple):
    # The columns that are no combination of those before them.
    kept: Mask
    # For each of the others, a change in the coefficients that leaves the likelihood as it is.
    loose: Floats
    # If the kept columns are nearly dependent, combinations of them that are at right angles.
    mix: Floats | None


def dependence(model: Model, x: Matrix) -> Collinearity:
    products = np.zeros((x.width, x.width))
    for block in model.informative(x):
        products += block.T @ block
    if _is_well_conditioned(products):
        return Collinearity(np.ones(x.width, dtype=np.bool_), np.empty((x.width, 0)), None)
    # A triangle with the same cross-products as the rows, found without squaring anything.
    reduced = np.empty((0, x.width))
    for block in model.informative(x):
        reduced = np.asarray(np.linalg.qr(np.vstack([reduced, block]), mode="r"))
    kept = _independent(reduced)
    loose, mix = np.eye(x.width)[:, ~kept], None
    if kept.any():
        basis, triangle = np.linalg.qr(reduced[:, kept])
        inverse = np.asarray(np.linalg.inv(triangle))
        loose[kept] = -inverse @ (basis.T @ reduced[:, ~kept])
        mix = None if _is_well_conditioned(products[np.ix_(kept, kept)]) else inverse
    return Collinearity(kept, loose, mix)


def _is_well_conditioned(products: Floats) -> bool:
    size = np.sqrt(np.diag(products))
    if (size <= _DEPENDENT).any():
        return False
    values = np.linalg.eigvalsh(products / size / size[:, None])
    return not len(values) or bool(values[0] * _WELL_CONDITIONED**2 > values[-1])


def _independent(x: Floats) -> Mask:
    basis, kept = np.empty((len(x), 0)), np.zeros(x.shape[1], dtype=np.bool_)
    for at, column in enumerate(x.T):
        rest = column - basis @ (basis.T @ column)
        rest -= basis @ (basis.T @ rest)
        if (length := np.linalg.norm(rest)) > _DEPENDENT * max(float(np.linalg.norm(column)), 1.0):
            basis, kept[at] = np.column_stack([basis, rest / length]), True
    return kept
