"""Sentences that read an estimate in the user's labels, with no claim of cause."""

import math

from epicore.counting.groups import Groups
from epicore.data.categories import plain
from epicore.findings import Kind, Quantity, Sentence, has_width
from epicore.methods.tables import Estimate

NO_WIDTH = "An interval has no width, because its estimated variance is zero. Do not rely on it."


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
    subject = f"The {quantity}{groups.of_outcome} in {groups.exposed.people}"
    verb, pronoun = ("were", "those") if quantity == "odds" else ("was", "that")
    other = f"{pronoun} in {groups.unexposed.people}"
    value, limits = Quantity(estimate.value, kind), interval(estimate, level, kind)
    end = f", {adjustment}." if adjustment else "."
    if math.isnan(estimate.value):
        return (f"{subject} cannot be compared with {other}. The notes say why.",)
    if kind is not Kind.RATIO:
        return (f"{subject} less {other} {verb} ", value, *limits, end)
    if math.isinf(estimate.value):
        return (
            f"{subject} {verb} higher than {other}, by a ratio with no upper bound",
            *limits,
            end,
        )
    return (f"{subject} {verb} ", value, f" times {other}", *limits, end)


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
            f"Crude {measure.lower()} ",
            Quantity(crude, kind),
            f", {how} ",
            Quantity(adjusted, kind),
            f": a change of {size} from the crude.",
        ),
    )
