"""The one exception that bad input raises, and helpers for its messages."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice
from typing import SupportsFloat

from epicore.messages import Text, english


class InputError(ValueError):
    """The input cannot be used. The message names the cause and what to do."""

    def __init__(self, message: Text = "", *more: object) -> None:
        super().__init__(english(message), *more)
        # Not public: for showing in the user's language.
        self.message = message


def quoted(text: object, most: int = 60) -> str:
    """A user's value as it stands in a message, cut short if it is long."""
    shown = str(text)
    return f"“{shown if len(shown) <= most else shown[: most - 1] + '…'}”"


def listed(items: Iterable[object], most: int = 8, joiner: str = "and") -> str:
    """Items as prose: "a, b and c", or the first few of many."""
    shown = [str(item) for item in islice(items, most + 1)]
    if len(shown) > most:
        return ", ".join(shown[:most]) + f" {joiner} others"
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}"


def counted(number: SupportsFloat, noun: str, plural: str | None = None) -> str:
    """A number with its noun: "1 row", "2 rows"."""
    return f"{float(number):,.0f} {noun if number == 1 else plural or noun + 's'}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A "Did you mean" sentence with a leading space, or nothing."""
    close = get_close_matches(word[:100], list(known), n=1)
    return f" Did you mean {quoted(close[0])}?" if close else ""
