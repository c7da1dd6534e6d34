"""Sentences that read an estimate in the user's labels, with no claim of cause."""

import math
from collections.abc import Mapping
from enum import Enum, auto

from epicore.messages import Message, Text, msg, warning
from epicore.methods.tables import Estimate
from epicore.presentation.group_names import Groups
from epicore.presentation.quantities import Kind, Quantity, has_width

NO_WIDTH = warning(
    "interval-without-width",
    msg(
        "A confidence interval has no width, because its estimated variance is zero. "
        "Do not rely on it."
    ),
)
SCORE_INTERVAL = msg("A risk ratio of 0 or ∞ has the score interval of Miettinen and Nurminen.")


class Frequency(Enum):
    """The measure of disease frequency that a sentence compares."""

    RISK = auto()
    RATE = auto()
    ODDS = auto()
    HAZARD = auto()
    PREVALENCE = auto()
    # Of a measurement, which is compared only by its difference.
    MEAN = auto()


def interval(estimate: Estimate, level: float, kind: Kind = Kind.RATIO) -> Message:
    """What goes in the brackets after an estimate: 95% CI 1.05 to 2.15."""
    if not has_width(estimate.lower, estimate.upper):
        return msg("no confidence interval")
    width = float(estimate.upper) - float(estimate.lower)
    lower, upper = Quantity(estimate.lower, kind, width), Quantity(estimate.upper, kind, width)
    return msg("{level}% CI {lower} to {upper}", level=level, lower=lower, upper=upper)


def qualified(estimate: Estimate, level: float, kind: Kind, adjustment: Text) -> Message:
    """The interval, and after it a label such as "adjusted for age"."""
    limits = interval(estimate, level, kind)
    if not adjustment:
        return limits
    return msg("{interval}; {adjustment}", interval=limits, adjustment=adjustment)


def adjusted_for(confounders: Text) -> Text:
    return confounders and msg("adjusted for {confounders}", confounders=confounders)


def comparison(
    frequency: Frequency,
    outcome: Text,
    groups: tuple[Text, Text],
    estimate: Estimate,
    level: float,
    kind: Kind = Kind.RATIO,
    adjustment: Text = "",
) -> Message:
    """One group against another, as a ratio or, for other kinds, as a difference.

    `outcome` is a `Group.outcome`, and `groups` are the `Group.among` of the exposed and of the
    reference group.
    """
    kind = Kind.PERCENT if kind is Kind.PROPORTION else kind
    said = {
        "outcome": outcome,
        "in_exposed": groups[0],
        "in_reference": groups[1],
        "estimate": Quantity(estimate.value, kind),
        "interval": qualified(estimate, level, kind, adjustment),
    }
    if math.isnan(estimate.value):
        return msg(
            "The occurrence of {outcome} {in_exposed} and {in_reference} cannot be compared. "
            "The notes say why.",
            **said,
        )
    if kind is not Kind.RATIO:
        return _difference(frequency, said)
    return _unbounded(frequency, said) if math.isinf(estimate.value) else _ratio(frequency, said)


def _ratio(frequency: Frequency, said: Mapping[str, object]) -> Message:
    if frequency is Frequency.HAZARD:
        return msg(
            "The hazard of {outcome} was {estimate} times as high {in_exposed} as {in_reference} "
            "({interval}).",
            **said,
        )
    if frequency is Frequency.PREVALENCE:
        return msg(
            "The prevalence of {outcome} was {estimate} times as high {in_exposed} as "
            "{in_reference} ({interval}).",
            **said,
        )
    if frequency is Frequency.RISK:
        return msg(
            "The risk of {outcome} was {estimate} times as high {in_exposed} as "
            "{in_reference} ({interval}).",
            **said,
        )
    if frequency is Frequency.RATE:
        return msg(
            "The rate of {outcome} was {estimate} times as high {in_exposed} as "
            "{in_reference} ({interval}).",
            **said,
        )
    return msg(
        "The odds of {outcome} were {estimate} times as high {in_exposed} as "
        "{in_reference} ({interval}).",
        **said,
    )


def _unbounded(frequency: Frequency, said: Mapping[str, object]) -> Message:
    if frequency is Frequency.RISK:
        return msg(
            "The risk of {outcome} was higher {in_exposed} than {in_reference}, and the "
            "risk ratio is infinite ({interval}).",
            **said,
        )
    if frequency is Frequency.RATE:
        return msg(
            "The rate of {outcome} was higher {in_exposed} than {in_reference}, and the "
            "rate ratio is infinite ({interval}).",
            **said,
        )
    return msg(
        "The odds of {outcome} were higher {in_exposed} than {in_reference}, and the "
        "odds ratio is infinite ({interval}).",
        **said,
    )


def _difference(frequency: Frequency, said: Mapping[str, object]) -> Message:
    if frequency is Frequency.MEAN:
        return msg(
            "The mean of {outcome} {in_exposed} minus that {in_reference} was {estimate} "
            "({interval}).",
            **said,
        )
    if frequency is Frequency.RATE:
        return msg(
            "The rate of {outcome} {in_exposed} minus that {in_reference} was "
            "{estimate} ({interval}).",
            **said,
        )
    return msg(
        "The risk of {outcome} {in_exposed} minus that {in_reference} was {estimate} ({interval}).",
        **said,
    )


def confounding(crude: float, adjusted: float, kind: Kind) -> tuple[Message, ...]:
    """The crude beside the adjusted estimate, where the change can be put in per cent."""
    if not (math.isfinite(crude) and math.isfinite(adjusted) and crude):
        return ()
    change = round(100 * (adjusted - crude) / abs(crude), 1)
    return (
        msg(
            "The crude estimate was {crude}, and adjustment changed it by {sign}{change:.1f}%.",
            crude=Quantity(crude, kind),
            sign="+" if change > 0 else "−" if change else "",
            change=abs(change),
        ),
    )


def per_unit(
    frequency: Frequency,
    outcome: Text,
    unit: Text,
    estimate: Estimate,
    level: float,
    adjustment: Text = "",
) -> Message:
    """A trend. `unit` follows "for each increase of", as in "1 in “Dose”" or "1 year in age"."""
    if math.isnan(estimate.value):
        return msg("No trend can be estimated. The notes say why.")
    said = {
        "outcome": outcome,
        "unit": unit,
        "ratio": Quantity(estimate.value),
        "interval": qualified(estimate, level, Kind.RATIO, adjustment),
    }
    if frequency is Frequency.RISK:
        return msg(
            "The risk of {outcome} was {ratio} times as high for each increase of {unit} "
            "({interval}).",
            **said,
        )
    if frequency is Frequency.RATE:
        return msg(
            "The rate of {outcome} was {ratio} times as high for each increase of {unit} "
            "({interval}).",
            **said,
        )
    return msg(
        "The odds of {outcome} were {ratio} times as high for each increase of {unit} "
        "({interval}).",
        **said,
    )


def title_by(frequency: Frequency, outcome: Text, exposure: Text) -> Message:
    """The title of a table that compares groups."""
    said = {"outcome": outcome, "exposure": exposure}
    if frequency is Frequency.RISK:
        return msg("Risk of {outcome} by {exposure}", **said)
    if frequency is Frequency.RATE:
        return msg("Rate of {outcome} by {exposure}", **said)
    return msg("Odds of {outcome} by {exposure}", **said)


def adjusted_title(title: Message, confounders: Text) -> Message:
    if not confounders:
        return title
    return msg("{title}, adjusted for {confounders}", title=title, confounders=confounders)


def between_groups(
    frequency: Frequency,
    groups: Groups,
    estimate: Estimate,
    level: float,
    kind: Kind = Kind.RATIO,
    adjustment: Text = "",
) -> Message:
    """As `comparison`, of the exposed with the unexposed."""
    sides = groups.exposed.among, groups.unexposed.among
    return comparison(frequency, groups.cases.outcome, sides, estimate, level, kind, adjustment)
