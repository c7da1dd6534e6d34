"""The five measures of effect: how each is named, estimated, combined and given limits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal

from epicore.analyses.two_by_two import T
from epicore.findings import Kind
from epicore.methods import exact, mantel_haenszel, standardization, wald
from epicore.methods.cornfield import cornfield_limits
from epicore.methods.standardization import Standard
from epicore.methods.tables import Counts, Estimates, Floats
from epicore.syntax.declaration import Request

SCALES: dict[Kind, Literal["ratio", "difference", "rate difference"]] = {
    Kind.RATIO: "ratio",
    Kind.PROPORTION: "difference",
    Kind.RATE: "rate difference",
}


@dataclass(frozen=True)
class Interval(Generic[T]):
    """A way to set limits on each stratum's estimate."""

    name: str
    limits: Callable[[T, float], Estimates]
    # Completes "Its confidence limits were …".
    description: str


@dataclass(frozen=True)
class Measure(Generic[T]):
    # Its name among the stored results.
    key: str
    name: str
    # What is compared: "rate", "risk" or "odds".
    quantity: str
    kind: Kind
    effect: Callable[[T], wald.Effect]
    standardized: Callable[[T, Standard], wald.Effect]
    standard_weights: Callable[[T, Standard], Floats] = standardization.group_weights
    mantel_haenszel: Callable[[T], mantel_haenszel.Combined] | None = None

    @property
    def is_ratio(self) -> bool:
        return self.kind is Kind.RATIO

    @property
    def wald_interval(self) -> Interval[T]:
        scale = ", set on the log scale" if self.is_ratio else ""
        return Interval("Wald", lambda t, level: self.effect(t).limits(level), f"Wald limits{scale}")


RATE_RATIO = Measure(
    "irr",
    "Incidence-rate ratio",
    "rate",
    Kind.RATIO,
    wald.rate_ratio,
    standardization.standardized_ratio,
    mantel_haenszel=mantel_haenszel.rate_ratio,
)
RATE_DIFFERENCE = Measure(
    "ird",
    "Incidence-rate difference",
    "rate",
    Kind.RATE,
    wald.rate_difference,
    standardization.standardized_difference,
)
RISK_RATIO = Measure(
    "rr",
    "Risk ratio",
    "risk",
    Kind.RATIO,
    wald.risk_ratio,
    standardization.standardized_ratio,
    mantel_haenszel=mantel_haenszel.risk_ratio,
)
RISK_DIFFERENCE = Measure(
    "rd",
    "Risk difference",
    "risk",
    Kind.PROPORTION,
    wald.risk_difference,
    standardization.standardized_difference,
)
ODDS_RATIO = Measure(
    "or",
    "Odds ratio",
    "odds",
    Kind.RATIO,
    wald.odds_ratio,
    standardization.standardized_odds_ratio,
    standardization.control_weights,
    mantel_haenszel.odds_ratio,
)

EXACT_RATE = Interval("Exact", exact.rate_ratio_limits, "exact binomial limits")
EXACT_ODDS = Interval("Exact", exact.odds_ratio_limits, "exact conditional (Fisher) limits")
CORNFIELD = Interval("Cornfield", cornfield_limits, "Cornfield's, with no continuity correction")
WOOLF = Interval("Woolf", ODDS_RATIO.wald_interval.limits, "Woolf's")


def odds_interval(request: Request, default: Interval[Counts]) -> Interval[Counts]:
    return WOOLF if request["woolf"] else CORNFIELD if request["cornfield"] else default
