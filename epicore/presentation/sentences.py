"""Sentences that read an estimate in the user's labels, with no claim of cause."""

import math

from epicore.dataset.categories import plain
from epicore.dataset.notes import Caution
from epicore.methods.tables import Estimate
from epicore.presentation.findings import Kind, Quantity, Sentence, has_width
from epicore.presentation.group_names import Groups
from epicore.presentation.speech import capital

NO_WIDTH = Caution(
    "An interval has no width, because its estimated variance is zero. Do not rely on it."
)


def interval(estimate: Estimate, level: float, kind: Kind = Kind.RATIO) -> Sentence:
    """The limits in brackets, with a leading space, or nothing if there are none."""
    width = float(estimate.upper) - float(estimate.lower)
    if not has_width(estimate.lower, estimate.upper):
        return ()
    lower, upper = Quantity(estimate.lower, kind, width), Quantity(estimate.upper, kind, width)
    return (f" ({plain(level)}% CI ", lower, " to ", upper, ")")


def comparison(
    quantity: str,
    estimate: Estimate,
    level: float,
    groups: Groups,
    kind: Kind = Kind.RATIO,
    adjustment: str = "",
) -> Sentence:
    """The exposed against the unexposed, as a ratio or, for other kinds, as a difference."""
    subject, verb = f"The {quantity}{groups.of_outcome}", "were" if quantity == "odds" else "was"
    first, second = groups.exposed.people, groups.unexposed.people
    kind = Kind.PERCENT if kind is Kind.PROPORTION else kind
    value, limits = Quantity(estimate.value, kind), interval(estimate, level, kind)
    end = f", {adjustment}." if adjustment else "."
    if math.isnan(estimate.value):
        return (f"{subject} in {first} and in {second} cannot be compared. The notes say why.",)
    if kind is not Kind.RATIO:
        return (f"{subject} in {first}, less that in {second}, {verb} ", value, *limits, end)
    if math.isinf(estimate.value):
        unbounded = (
            f"{subject} {verb} higher in {first} than in {second}, by a ratio with no upper bound"
        )
        return (unbounded, *limits, end)
    how = "high"
    if quantity == "risk" and str(groups.cases.outcome) in (
        "illness",
        "death",
        "disease",
        "admission",
    ):
        subject, how = capital(groups.cases.noun), "common"
    return (f"{subject} {verb} ", value, f" times as {how} in {first} as in {second}", *limits, end)


def confounding(
    measure: str, crude: float, adjusted: float, how: str, kind: Kind
) -> tuple[Sentence, ...]:
    """The crude beside the adjusted estimate, where the change can be put in per cent."""
    if not (math.isfinite(crude) and math.isfinite(adjusted) and crude):
        return ()
    change = round(100 * (adjusted - crude) / abs(crude), 1)
    size = f"{change:+.1f}%".replace("-", "−") if change else "0.0%"
    return (
        (
            f"The crude {measure.lower()} was ",
            Quantity(crude, kind),
            f", and {how} changed it by {size}.",
        ),
    )


def per_unit(
    subject: str, estimate: Estimate, level: float, unit: str, adjustment: str
) -> Sentence:
    """A trend, for a `unit` such as "year of age". `subject` ends in its verb: "The odds were"."""
    if math.isnan(estimate.value):
        return ("No trend can be estimated. The notes say why.",)
    return (
        f"{subject} about ",
        Quantity(estimate.value),
        f" times as high for each additional {unit}",
        *interval(estimate, level),
        f", {adjustment}." if adjustment else ".",
    )
