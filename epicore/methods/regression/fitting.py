"""Fitting a model, and finding out which of its coefficients mean anything."""

from dataclasses import dataclass

import numpy as np

from epicore.methods.regression.models import Model, hushed
from epicore.methods.tables import ChiSquared, Floats, Mask, chi_squared

_DEPENDENT = 1e-9


@dataclass(frozen=True, eq=False)
class Fit:
    """Coefficients that are collinear, separated or not converged are NaN."""

    coefficients: Floats
    covariance: Floats
    log_likelihood: float
    collinear: Mask
    separated: Mask
    converged: bool

    @property
    def rank(self) -> int:
        return int(np.count_nonzero(~self.collinear))

    def wald_test(self, columns: Mask) -> ChiSquared:
        columns = columns & ~self.collinear
        values = self.coefficients[columns]
        if np.isnan(values).any():
            return chi_squared(np.nan, len(values))
        return chi_squared(
            float(values @ np.linalg.solve(self.covariance[np.ix_(columns, columns)], values)),
            len(values),
        )

    def likelihood_ratio_test(self, smaller: "Fit") -> ChiSquared:
        return chi_squared(
            2 * (self.log_likelihood - smaller.log_likelihood), self.rank - smaller.rank
        )


def fit(model: Model, x: Floats, *, intercept: bool) -> Fit:
    """With an `intercept`, it is the first column. Of collinear columns, the earlier ones stay."""
    with hushed():
        # The search runs on standardized columns, and `back` restores the user's units.
        centre = x.mean(axis=0) * (np.arange(x.shape[1]) >= intercept)
        scale = np.where(np.ptp(x, axis=0) > 0, x.std(axis=0), 1.0)
        z = np.where((np.ptp(x, axis=0) > 0) | (centre == 0), (x - centre) / scale, 0.0)
        back = np.diag(1 / scale)
        if intercept:
            back[0] -= centre / scale
        independent = _independent(model.informative(z))
        z, back = z[:, independent], back[:, independent]
        found = _maximum(model, z)
        # Rows fitted perfectly say nothing at the maximum. What only they determine is unbounded.
        perfect = model.fitted_perfectly(z @ found)
        separated = np.zeros(len(back), dtype=np.bool_)
        if perfect.any():
            rest = model.select(~perfect)
            remaining = rest.informative(z[~perfect])
            if not (kept := _independent(remaining)).all():
                loose = np.eye(len(kept))[:, ~kept]
                loose[kept] = -np.linalg.lstsq(remaining[:, kept], remaining[:, ~kept])[0]
                separated |= (abs(back @ loose) * scale[:, None] > 1e-7).any(axis=1)
                model, z, back = rest, z[~perfect][:, kept], back[:, kept]
                found = _maximum(model, z)
        surface = model.surface(z, found)
        covariance = _inverse(surface.information)
        step = covariance @ surface.gradient
        converged = bool(abs(surface.gradient @ step) < 1e-6)
        known = independent & ~separated & converged
        return Fit(
            # One more Newton step takes a converged search to full precision.
            np.where(known, back @ (found + step), np.nan),
            back @ covariance @ back.T,
            surface.height if converged else np.nan,
            ~independent,
            separated,
            converged,
        )


def _maximum(model: Model, z: Floats) -> Floats:
    try:
        return model.maximize(z) if z.size else np.zeros(z.shape[1])
    except (ValueError, FloatingPointError):
        # statsmodels gives up in this way when a search runs off; it is reported as not converged.
        return np.full(z.shape[1], np.nan)


def _inverse(information: Floats) -> Floats:
    try:
        return np.asarray(np.linalg.inv(information))
    except np.linalg.LinAlgError:
        return np.full_like(information, np.nan)


def _independent(x: Floats) -> Mask:
    """The columns that are no combination of those before them."""
    reduced = np.asarray(np.linalg.qr(x, mode="r")) if x.size else x
    basis, kept = np.empty((len(reduced), 0)), np.zeros(x.shape[1], dtype=np.bool_)
    for at, column in enumerate(reduced.T):
        rest = column - basis @ (basis.T @ column)
        rest -= basis @ (basis.T @ rest)
        if (length := np.linalg.norm(rest)) > _DEPENDENT * max(float(np.linalg.norm(column)), 1.0):
            basis, kept[at] = np.column_stack([basis, rest / length]), True
    return kept
