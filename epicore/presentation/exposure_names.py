"""What to call an exposure and its levels in a table for a paper."""

from epicore.dataset.coding import Coding
from epicore.dataset.side_names import name_side
from epicore.presentation.speech import capital, spoken


def exposure_name(coding: Coding) -> str:
    """Its title, with its exposed side unless that is plainly yes."""
    return name_side(coding.column, coding.yes).in_full


def row_label(title: str) -> str:
    """A column's bare name, such as ice_cream, as words."""
    return capital(spoken(title))


def as_heading(label: str) -> str:
    """A value's label with a capital, unless its case may mean something, as in mRNA or aa."""
    first = label.split(" ")[0]
    return capital(label) if len(first) > 2 and first.isalpha() and first.islower() else label


def spelt_out(labels: list[str]) -> list[str]:
    """A paper would not print N and Y."""
    return ["No", "Yes"] if labels == ["N", "Y"] else labels
