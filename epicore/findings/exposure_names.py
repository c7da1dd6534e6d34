"""What to call an exposure in a row of its own."""

from epicore.data.answers import as_yes_no
from epicore.data.coding import Coding
from epicore.data.ordering import as_number
from epicore.errors import listed


def exposure_name(coding: Coding) -> str:
    """Its title, with its exposed side unless that is plainly yes."""
    title, labels = coding.column.title, coding.column.categories.labels(coding.yes[:5])
    if all(as_yes_no(label) or as_number(label) == 1 for label in labels):
        return title
    return f"{title} ({listed(labels, most=4, joiner='or')})"


def spelt_out(labels: list[str]) -> list[str]:
    """A paper would not print N and Y."""
    return ["No", "Yes"] if labels == ["N", "Y"] else labels
