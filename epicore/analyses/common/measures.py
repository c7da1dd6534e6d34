"""The five measures of effect: how each is named, estimated, combined and given an interval."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal

from epicore.messages import Message, msg
from epicore.methods import exact, likelihood, mantel_haenszel, standardization, wald
from epicore.methods.cornfield import cornfield_limits
from epicore.methods.likelihood import Likelihood
from epicore.methods.mantel_haenszel import Combined
from epicore.methods.standardization import Standard
from epicore.methods.tables import Counts, Estimates, Floats, T
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Kind
from epicore.syntax.declaration import Request

SCALES: dict[Kind, Literal["ratio", "difference", "rate difference"]] = {
    Kind.RATIO: "ratio",
    Kind.PROPORTION: "difference",
    Kind.RATE: "rate difference",
}


@dataclass(frozen=True)
class Interval(Generic[T]):
    """A way to find the confidence interval of each stratum's estimate."""

    name: Message
    limits: Callable[[T, float], Estimates]
    # The method, as a methods paragraph names it in brackets.
    description: Message
    # For exact limits, which can be too slow on very many strata: what to use instead.
    fallback: "Interval[T] | None" = None


@dataclass(frozen=True)
class Measure(Generic[T]):
    # Its name among the stored results.
    key: str
    name: Message
    # The same within a sentence.
    term: Message
    frequency: Frequency
    kind: Kind
    effect: Callable[[T], wald.Effect]
    standardized: Callable[[T, Standard], wald.Effect]
    mantel_haenszel: Callable[[T], Combined]
    most_likely: Callable[[T], Likelihood]
    standard_weights: Callable[[T, Standard], Floats] = standardization.group_weights

    @property
    def is_ratio(self) -> bool:
        return self.kind is Kind.RATIO

    @property
    def wald_interval(self) -> Interval[T]:
        how = msg("Wald, on the log scale") if self.is_ratio else msg("Wald")
        return Interval(msg("Wald"), lambda t, level: self.effect(t).limits(level), how)


RATE_RATIO = Measure(
    "irr",
    msg("Incidence-rate ratio"),
    msg("incidence-rate ratio"),
    Frequency.RATE,
    Kind.RATIO,
    wald.rate_ratio,
    standardization.standardized_ratio,
    mantel_haenszel.rate_ratio,
    likelihood.rate_ratio,
)
RATE_DIFFERENCE = Measure(
    "ird",
    msg("Incidence-rate difference"),
    msg("incidence-rate difference"),
    Frequency.RATE,
    Kind.RATE,
    wald.rate_difference,
    standardization.standardized_difference,
    mantel_haenszel.rate_difference,
    likelihood.rate_difference,
)
RISK_RATIO = Measure(
    "rr",
    msg("Risk ratio"),
    msg("risk ratio"),
    Frequency.RISK,
    Kind.RATIO,
    wald.risk_ratio,
    standardization.standardized_ratio,
    mantel_haenszel.risk_ratio,
    likelihood.risk_ratio,
)
RISK_DIFFERENCE = Measure(
    "rd",
    msg("Risk difference"),
    msg("risk difference"),
    Frequency.RISK,
    Kind.PROPORTION,
    wald.risk_difference,
    standardization.standardized_difference,
    mantel_haenszel.risk_difference,
    likelihood.risk_difference,
)
ODDS_RATIO = Measure(
    "or",
    msg("Odds ratio"),
    msg("odds ratio"),
    Frequency.ODDS,
    Kind.RATIO,
    wald.odds_ratio,
    standardization.standardized_odds_ratio,
    mantel_haenszel.odds_ratio,
    likelihood.odds_ratio,
    standardization.control_weights,
)

CORNFIELD = Interval(
    msg("Cornfield"), cornfield_limits, msg("Cornfield's, with no continuity correction")
)
EXACT_ODDS = Interval(msg("Exact"), exact.exact_limits, msg("exact conditional"), CORNFIELD)
EXACT_RATE = Interval(
    msg("Exact"), exact.exact_limits, msg("exact binomial"), RATE_RATIO.wald_interval
)
WOOLF = Interval(msg("Woolf"), ODDS_RATIO.wald_interval.limits, msg("Woolf's"))


def odds_interval(request: Request, default: Interval[Counts]) -> Interval[Counts]:
    return WOOLF if request["woolf"] else CORNFIELD if request["cornfield"] else default
