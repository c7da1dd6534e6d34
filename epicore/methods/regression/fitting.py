"""Fitting a model, and finding out which of its coefficients mean anything."""

from dataclasses import dataclass

import numpy as np

from epicore.methods.regression.dependence import dependence
from epicore.methods.regression.matrix import Matrix
from epicore.methods.regression.models import Model
from epicore.methods.regression.search import maximize
from epicore.methods.tables import ChiSquared, Floats, Mask, chi_squared

_INVOLVED = 1e-7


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


def fit(model: Model, x: Matrix) -> Fit:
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
        while True:
            z, back = z.with_columns(kept), back[:, kept]
            found = maximize(model, z, mix)
            # Rows fitted perfectly say nothing at the maximum. What only they fix is unbounded.
            rest = ~model.fitted_perfectly(z.times(found.coefficients))
            if rest.all():
                break
            model, z = model.select(rest), z.with_rows(rest)
            kept, loose, mix = dependence(model, z)
            if kept.all():
                break
            separated |= moved_by(loose)
        known = independent & ~separated & found.converged
        return Fit(
            np.where(known, back @ found.coefficients, np.nan),
            back @ found.covariance @ back.T,
            found.height if found.converged else np.nan,
            ~independent,
            entangled,
            separated,
            found.converged,
        )
