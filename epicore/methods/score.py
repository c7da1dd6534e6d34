"""The score methods of Clayton and Hills (1993) for odds or rates across levels of an exposure."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from epicore.methods.association import null_score
from epicore.methods.mantel_haenszel import cross_products
from epicore.methods.tables import ChiSquared, Counts, Floats, Rates, chi_squared, floats, quietly
from epicore.methods.wald import Effect, ratio

Groups = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True, eq=False)
class Score:
    """The score `u` and its variance `v`, for each stratum or summed over groups of them.

    Where two levels are compared, `products` holds the Mantel–Haenszel sums Q and R.
    """

    u: Floats
    v: Floats
    products: tuple[Floats, Floats] | None = None

    def summed(self, groups: Groups | None = None, count: int = 1) -> Self:
        def add(terms: Floats) -> Floats:
            return floats(terms.sum() if groups is None else np.bincount(groups, terms, count))

        products = None if self.products is None else (add(self.products[0]), add(self.products[1]))
        return type(self)(add(self.u), add(self.v), products)

    @property
    @quietly
    def odds_ratio(self) -> Effect:
        """Q/R for two levels; for a trend, one Newton step toward the ratio per unit."""
        if self.products is None:
            return ratio(np.exp(self.u / self.v), 1 / self.v)
        q, r = self.products
        return ratio(q / r, self.v / (q * r))

    @property
    @quietly
    def statistic(self) -> Floats:
        return self.u**2 / self.v

    @property
    def p(self) -> Floats:
        return floats(special.chdtrc(1, self.statistic))

    def test(self) -> ChiSquared:
        return chi_squared(self.summed().statistic.item())

    @quietly
    def homogeneity(self) -> ChiSquared:
        """Whether the groups that hold any information share one odds ratio."""
        informative = self.v > 0
        whole = self.summed()
        if self.products is None:
            terms = (self.u - self.v * whole.u / whole.v) ** 2 / self.v
        else:
            common = whole.odds_ratio.value
            terms = (self.products[0] - common * self.products[1]) ** 2 / (common * self.v)
        return chi_squared(terms[informative].sum(), np.count_nonzero(informative) - 1)


def two_level_score(t: Counts) -> Score:
    return Score(*null_score(t), cross_products(t))


@quietly
def rate_score(t: Rates) -> Score:
    """Its `odds_ratio` is the Mantel–Haenszel rate ratio."""
    per_time = np.where(t.informative, 1 / t.total, 0.0)
    return Score(*null_score(t), (t.a * t.n0 * per_time, t.b * t.n1 * per_time))


@quietly
def trend_score(
    strata: Groups,
    count: int,
    scores: Floats,
    cases: Floats,
    total: Floats,
    *,
    is_time: bool = False,
) -> Score:
    """From records that each hold some cases, at one score in one stratum.

    `total` is their subjects, or their person-time.
    """

    def add(terms: Floats) -> Floats:
        return floats(np.bincount(strata, terms, count))

    # Measured from one of the stratum's own scores, a stratum with no spread gives exactly 0.
    origin = np.zeros(count)
    origin[strata] = scores
    shifted = scores - origin[strata]
    size, m1 = add(total), add(cases)
    centred = shifted - (add(total * shifted) / size)[strata]
    v = m1 / size * add(total * centred**2) * (1.0 if is_time else (size - m1) / (size - 1))
    return Score(np.where(v > 0, add(cases * centred), 0.0), np.where(v > 0, v, 0.0))


@quietly
def odds(cases: Floats, controls: Floats) -> Effect:
    return ratio(cases / controls, 1 / cases + 1 / controls)


@quietly
def equal_odds_test(cases: Floats, controls: Floats) -> ChiSquared:
    sizes = cases + controls
    m1, m0, total = cases.sum(), controls.sum(), sizes.sum()
    excess = (cases * m0 - controls * m1) / total
    return chi_squared(total * (total - 1) / (m1 * m0) * (excess**2 / sizes).sum(), len(sizes) - 1)
