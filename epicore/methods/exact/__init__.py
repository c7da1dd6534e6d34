"""Exact conditional inference on odds ratios and rate ratios, for any number of strata.

Given a stratum's margins, its exposed cases follow a noncentral hypergeometric distribution, or
for person-time a binomial one. Only a window of each distribution is ever held, so the cost grows
with the square root of the counts.
"""

from epicore.methods.exact.each import conditional_estimates, exact_limits, limits_are_affordable
from epicore.methods.exact.total import Conditional, Tails, is_affordable, tail_probabilities

__all__ = [
    "Conditional",
    "Tails",
    "conditional_estimates",
    "exact_limits",
    "is_affordable",
    "limits_are_affordable",
    "tail_probabilities",
]
