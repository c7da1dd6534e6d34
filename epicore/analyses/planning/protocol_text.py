"""The phrases of a paragraph for a protocol."""

from typing import NamedTuple

from epicore.analyses.planning.design import Design, Row
from epicore.messages import Message, msg, msg_in
from epicore.presentation.findings import Kind, Quantity
from epicore.syntax.declaration import Request


class Study(NamedTuple):
    """What a kind of study calls its reference group, its other group and what it measures."""

    title: Message
    # After a number: "120 exposed".
    first: Message
    second: Message
    first_heading: Message
    second_heading: Message
    first_share: Message
    second_share: Message
    # The same two within a sentence.
    first_quantity: Message
    second_quantity: Message


STUDIES = {
    None: Study(
        msg("Two-group study"),
        msg("in group 1"),
        msg("in group 2"),
        msg("Group 1"),
        msg("Group 2"),
        msg("Proportion in group 1"),
        msg("Proportion in group 2"),
        msg("the proportion in group 1"),
        msg("the proportion in group 2"),
    ),
    "cohort": Study(
        msg("Cohort study"),
        msg_in("after a number", "unexposed"),
        msg_in("after a number", "exposed"),
        msg("Unexposed"),
        msg("Exposed"),
        msg("Risk in the unexposed"),
        msg("Risk in the exposed"),
        msg("the risk in the unexposed"),
        msg("the risk in the exposed"),
    ),
    "trial": Study(
        msg("Trial"),
        msg("controls"),
        msg_in("after a number", "treated"),
        msg("Controls"),
        msg("Treated"),
        msg("Risk in controls"),
        msg("Risk in the treated"),
        msg("the risk in controls"),
        msg("the risk in the treated"),
    ),
    "casecontrol": Study(
        msg("Case–control study"),
        msg("controls"),
        msg("cases"),
        msg("Controls"),
        msg("Cases"),
        msg("Share of controls exposed"),
        msg("Share of cases exposed"),
        msg("the share of controls exposed"),
        msg("the share of cases exposed"),
    ),
}
NO_ODDS_RATIO = msg(
    "An odds ratio of 1 is no effect, which no study can detect. Give one above or below 1."
)


def study_of(request: Request) -> Study:
    return STUDIES[request["study"]]


def number(value: float) -> Message:
    return msg("{number:,.6g}", number=value)


def amount(value: float) -> Quantity:
    return Quantity(value, Kind.AMOUNT)


def percent(share: float) -> Message:
    if share < 0.9999:
        return msg("{percent:.4g}%", percent=100 * share)
    return msg("{percent:.10g}%", percent=100 * share)


def points(difference: float) -> Message:
    return msg(
        "{sign}{size:.4g} percentage points",
        sign="−" * (difference < 0),
        size=abs(100 * difference),
    )


def detects(design: Design, row: Row, subjects: Message, effect: Message) -> Message:
    """The first sentence of every paragraph."""
    power = percent(row["power"]) if row["power"] < 0.9999 else msg("over 99.99%")
    said = {"subjects": subjects, "power": power, "effect": effect, "alpha": 100 * row["alpha"]}
    if design.onesided:
        return msg(
            "A study of {subjects} has {power} power to detect {effect} in a one-sided test at "
            "the {alpha:.6g}% level.",
            **said,
        )
    return msg(
        "A study of {subjects} has {power} power to detect {effect} in a two-sided test at the "
        "{alpha:.6g}% level.",
        **said,
    )


def correction(request: Request) -> Message:
    return (
        msg("It has a continuity correction.")
        if request["continuity"]
        else msg("It has no continuity correction.")
    )
