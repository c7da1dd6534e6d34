"""The phrases of a paragraph for a protocol."""

from typing import NamedTuple

from epicore.analyses.planning.design import Design, Row
from epicore.presentation.findings import Kind, Quantity
from epicore.syntax.declaration import Request


class Study(NamedTuple):
    """What a kind of study calls its reference group, its other group and what it measures."""

    title: str
    first: str
    second: str
    first_share: str
    second_share: str
    share: str


STUDIES = {
    None: Study(
        "Two-group study",
        "in group 1",
        "in group 2",
        "proportion in group 1",
        "proportion in group 2",
        "proportion",
    ),
    "cohort": Study(
        "Cohort study",
        "unexposed",
        "exposed",
        "risk in the unexposed",
        "risk in the exposed",
        "risk",
    ),
    "trial": Study(
        "Trial", "controls", "treated", "risk in controls", "risk in the treated", "risk"
    ),
    "casecontrol": Study(
        "Case–control study",
        "controls",
        "cases",
        "share of controls exposed",
        "share of cases exposed",
        "share exposed",
    ),
}
NO_ODDS_RATIO = (
    "An odds ratio of 1 is no effect, which no study can detect. Give one above or below 1."
)


def study_of(request: Request) -> Study:
    return STUDIES[request["study"]]


def heading(group: str) -> str:
    return group.removeprefix("in ").capitalize()


def amount(value: float) -> Quantity:
    return Quantity(value, Kind.AMOUNT)


def percent(share: float) -> str:
    return f"{100 * share:.4g}%" if share < 0.9999 else f"{100 * share:.10g}%"


def points(difference: float) -> str:
    return f"{100 * difference:.4g} percentage points".replace("-", "−", difference < 0)


def has_power(row: Row) -> str:
    return f"has {percent(row['power']) if row['power'] < 0.9999 else 'over 99.99%'} power"


def in_test(design: Design, row: Row) -> str:
    sides = "one" if design.onesided else "two"
    return f"in a {sides}-sided test at the {100 * row['alpha']:.6g}% level"


def correction(request: Request) -> str:
    return f"with {'a' if request['continuity'] else 'no'} continuity correction"
