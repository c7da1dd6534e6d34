"""What to call an exposure, or an outcome, in a table for a paper."""

from epicore.counting.groups import name_sides
from epicore.counting.speech import capital, outcome_noun, spoken
from epicore.data.answers import as_yes_no
from epicore.data.coding import Coding
from epicore.data.dataset import Column
from epicore.data.ordering import as_number
from epicore.errors import listed


def exposure_name(coding: Coding) -> str:
    """Its title, with its exposed side unless that is plainly yes."""
    title, labels = coding.column.title, coding.column.categories.labels(coding.yes[:5])
    if all(as_yes_no(label) or as_number(label) == 1 for label in labels):
        return title
    return f"{title} ({listed(labels, most=4, joiner='or')})"


def row_label(title: str) -> str:
    """A column's bare name, such as ice_cream, as words."""
    return capital(spoken(title))


def as_heading(label: str) -> str:
    """A value's label with a capital, unless its case may mean something, as in mRNA or aa."""
    first = label.split(" ")[0]
    return capital(label) if len(first) > 2 and first.isalpha() and first.islower() else label


def of_outcome(column: Column, coding: Coding | None = None) -> str:
    """The words that follow "risk ratios" in a title, if the outcome's name says anything."""
    noun = name_sides(coding, "Cases", "")[0].noun if coding else outcome_noun(column.title)
    return f" for {noun}" if noun else ""


def spelt_out(labels: list[str]) -> list[str]:
    """A paper would not print N and Y."""
    return ["No", "Yes"] if labels == ["N", "Y"] else labels
