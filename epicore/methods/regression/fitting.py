"""Fitting a model, and finding out which of its coefficients mean anything."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from epicore.methods.regression.collinearity import dependence
from epicore.methods.regression.cox import ProportionalHazards
from epicore.methods.regression.matrix import Matrix
from epicore.methods.regression.models import Generalized, Model
from epicore.methods.regression.newton import maximize
from epicore.methods.regression.sandwich import Sandwich
from epicore.methods.tables import ChiSquared, Floats, Mask, chi_squared, floats, quietly

_INVOLVED = 1e-7
# A robust variance this small beside the model's own is zero but for rounding.
_VANISHED = 1e-12
# At a true maximum, a further step would move no row's predictor as far as this.
_MOVING = 0.1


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
    # Those of its t and F tests. They are infinite for z and χ² tests.
    df: float = np.inf
    # A survey's F test loses a degree of freedom for each further coefficient.
    is_survey: bool = False

    @property
    def rank(self) -> int:
        return int(np.count_nonzero(~self.collinear))

    @property
    @quietly
    def statistics(self) -> Floats:
        return self.coefficients**2 / np.diag(self.covariance)

    @property
    def p_values(self) -> Floats:
        return floats(
            special.chdtrc(1, self.statistics)
            if np.isinf(self.df)
            else special.fdtrc(1, self.df, self.statistics)
        )

    def residual_df(self, tested: float) -> float:
        return self.df - (tested - 1) * self.is_survey

    def combined(self, weights: Floats, constants: Floats) -> Self:
        """The same for sums of its coefficients, a row of `weights` for each."""
        is_unknown, none = np.isnan(self.coefficients), np.zeros(len(weights), dtype=np.bool_)
        values = weights @ np.nan_to_num(self.coefficients) + constants
        covariance = weights @ np.nan_to_num(self.covariance) @ weights.T
        covariance[(weights[:, np.isnan(np.diag(self.covariance))] != 0).any(axis=1)] = np.nan
        values[(weights[:, is_unknown] != 0).any(axis=1)] = np.nan
        return replace(
            self,
            coefficients=values,
            covariance=covariance,
            collinear=none,
            entangled=none,
            separated=none,
        )

    def wald_test(self, columns: Mask) -> ChiSquared:
        """With finite degrees of freedom, its statistic is an F."""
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
        test = chi_squared(float((values / size @ axes) ** 2 @ (1 / spreads)), len(values))
        if np.isinf(self.df):
            return test
        residual = self.residual_df(test.df)
        statistic = test.statistic / test.df * residual / self.df
        return ChiSquared(statistic, test.df, float(special.fdtrc(test.df, residual, statistic)))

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
        if (
            converged
            and abs(found.remainder).sum() > _MOVING
            and np.ptp(z.times(found.remainder)) > _MOVING
        ):
            separated |= abs(back @ found.remainder) * scale > _MOVING / 10
        known, inverse = independent & ~separated & converged, found.covariance
        if converged and isinstance(model, Generalized) and model.expected_information:
            expected = model.as_expected(z, found.coefficients).surface(z, found.coefficients)
            inverse = floats(np.linalg.pinv(expected.information))
        covariance = back @ inverse @ back.T
        if sandwich and converged:
            assert isinstance(model, Generalized | ProportionalHazards)
            robust = sandwich.covariance(model, z, found.coefficients, inverse @ back.T)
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
            *((sandwich.design.df, True) if sandwich and sandwich.design else (np.inf, False)),
        )
