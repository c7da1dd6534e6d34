"""Fitting a model, and finding out which of its coefficients mean anything."""

from dataclasses import dataclass

import numpy as np

from epicore.methods.regression.collinearity import dependence
from epicore.methods.regression.matrix import Matrix
from epicore.methods.regression.models import Generalized, Model
from epicore.methods.regression.newton import maximize
from epicore.methods.regression.sandwich import Sandwich
from epicore.methods.tables import ChiSquared, Floats, Mask, chi_squared

_INVOLVED = 1e-7
# A robust variance this small beside the model's own is zero but for rounding.
_VANISHED = 1e-12


@dataclass(frozen=True, eq=False)
class Fit:
    """Coefficients that are collinear, separated or not converged are NaN."""

    coefficients: Floats
    covariance: Floats
    log_likelihood: float
    collinear: Mask
    # Those whose value, and so whose meaning, depends on which collinear columns were left out.
    entangled: Mask
    separated: Mask
    converged: bool
    # Finite coefficients that give every row its fitted value, even where those above are NaN.
    solution: Floats
    # The robust variance of so many clusters and one more can test only so many coefficients.
    most_tested: float = np.inf

    @property
    def rank(self) -> int:
        return int(np.count_nonzero(~self.collinear))

    def wald_test(self, columns: Mask) -> ChiSquared:
        columns = columns & ~self.collinear
        values = self.coefficients[columns]
        covariance = self.covariance[np.ix_(columns, columns)]
        if (
            not len(values)
            or np.isnan(values + np.diag(covariance)).any()
            or len(values) > self.most_tested
        ):
            return chi_squared(np.nan, len(values))
        size = np.sqrt(np.diag(covariance))
        spreads, axes = np.linalg.eigh(covariance / size / size[:, None])
        if spreads[0] < 1e-14 * spreads[-1]:
            return chi_squared(np.nan, len(values))
        return chi_squared(float((values / size @ axes) ** 2 @ (1 / spreads)), len(values))

    def likelihood_ratio_test(self, smaller: "Fit") -> ChiSquared:
        return chi_squared(
            2 * (self.log_likelihood - smaller.log_likelihood), self.rank - smaller.rank
        )


def fit(model: Model, x: Matrix, sandwich: Sandwich | None = None) -> Fit:
    """An intercept must be the first column. Of collinear columns, the earlier ones stay."""
    with np.errstate(all="ignore"):
        # The search runs on standardized columns, and `back` restores the user's units.
        z, centre, scale = x.standardized()
        back = np.diag(1 / scale)
        if x.width and not x.columns[0]:
            back[0] -= centre / scale

        def moved_by(changes: Floats) -> Mask:
            return np.asarray((abs(back @ changes) * scale[:, None] > _INVOLVED).any(axis=1))

        independent, loose, mix = dependence(model, z)
        kept, entangled, separated = independent, moved_by(loose), np.zeros_like(independent)
        solution = None
        while True:
            z, back = z.with_columns(kept), back[:, kept]
            found = maximize(model, z, mix)
            solution = back @ found.coefficients if solution is None else solution
            # Rows fitted perfectly say nothing at the maximum. What only they fix is unbounded.
            predictor = z.times(found.coefficients)
            converged = found.converged and model.is_possible(predictor)
            rest = ~model.fitted_perfectly(predictor)
            if rest.all():
                break
            model, z = model.select(rest), z.with_rows(np.flatnonzero(rest))
            sandwich = sandwich and sandwich.select(rest)
            kept, loose, mix = dependence(model, z)
            if kept.all():
                break
            separated |= moved_by(loose)
        known = independent & ~separated & converged
        covariance = back @ found.covariance @ back.T
        if sandwich and converged:
            assert isinstance(model, Generalized)
            robust = sandwich.covariance(model, z, found.coefficients, found.covariance @ back.T)
            robust[np.diag(robust) < _VANISHED * np.diag(covariance)] = np.nan
            covariance = robust
        return Fit(
            np.where(known, back @ found.coefficients, np.nan),
            covariance,
            found.log_likelihood if converged else np.nan,
            ~independent,
            entangled,
            separated,
            converged,
            solution,
            sandwich.units - 1 if sandwich else np.inf,
        )
