"""Quotation marks, lists and paragraphs, each of which a language writes in its own way."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import Literal

from epicore.messages.message import Label, Message, Text, msg


def quoted(text: object, most: int = 60) -> Message:
    """A label or a value in quotation marks. The user's text is cut short if it is long."""
    if not isinstance(text, Message | Label):
        whole = str(text)
        text = whole if len(whole) <= most else whole[: most - 1] + "…"
    return msg("“{text}”", text=text)


def listed(items: Iterable[object], most: int = 8, joiner: Literal["and", "or"] = "and") -> Text:
    """Items as prose: "a, b and c", or the first few of many."""
    shown = [
        item if isinstance(item, Message | str) else str(item) for item in islice(items, most + 1)
    ]
    if len(shown) < 2:
        return shown[0] if shown else ""
    first = joined(shown[:-1], ", ")
    if len(shown) > most:
        if joiner == "or":
            return msg("{items} or others", items=first)
        return msg("{items} and others", items=first)
    if joiner == "or":
        return msg("{items} or {last}", items=first, last=shown[-1])
    return msg("{items} and {last}", items=first, last=shown[-1])


def sentences(*whole: Text) -> Message:
    """Whole sentences, one after another. Empty ones are passed over."""
    return joined_message([each for each in whole if each], " ")


def joined(labels: Iterable[Text], separator: str) -> Text:
    """Labels side by side, as in "Female, 45–54". It is not for building sentences."""
    parts = [label for label in labels if label]
    own = [part for part in parts if isinstance(part, str) and not isinstance(part, Label)]
    return separator.join(own) if len(own) == len(parts) else joined_message(parts, separator)


def joined_message(parts: Sequence[object], separator: str) -> Message:
    names = [f"part{at}" for at in range(len(parts))]
    return Message(
        separator.join(f"{{{name}}}" for name in names),
        tuple(zip(names, parts, strict=True)),
        is_translated=False,
    )


def suggestion(word: str, known: Iterable[str]) -> Text:
    """A "Did you mean" sentence, or nothing."""
    close = get_close_matches(word[:100], list(known), n=1)
    return msg("Did you mean {word}?", word=quoted(close[0])) if close else ""
