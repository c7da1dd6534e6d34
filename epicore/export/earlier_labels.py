"""A user's labels are kept under our own words, some of which were others in earlier releases."""

import re
from collections.abc import Callable, Mapping, Sequence

_RENAMED = {
    "copies": "timesentered",
    "surplusrows": "duplicates",
    "least": "minimum",
    "greatest": "maximum",
}
_TELLING = re.compile(
    r"^(Adjusted|Standardized) for|/total \(|\(n = .*\)$|^Incubation|^Cases with a known incubation"
)
_DENIAL = re.compile(r"(No|Not|Did not|Survived)\b|Non")


def _letters(text: str) -> str:
    letters = "".join(filter(str.isalnum, text.casefold()))
    return _RENAMED.get(letters, letters)


def _telling_part(text: str) -> str:
    return found[0] if (found := _TELLING.search(text)) else ""


def relabelled(labels: Mapping[str, str], ours: Sequence[str]) -> dict[str, str]:
    """`labels` by today's words. One that fits none of them, or several, is passed over."""
    found = {text: own for text, own in labels.items() if text in ours}
    # The two groups of a yes/no column were "Ate" and "Did not", and are "ate: Yes" and "ate: No".
    sides = [text for text in ours if ": " in text]
    signatures: tuple[Callable[[str], str], ...] = (_letters, _telling_part)
    for text, own in labels.items():
        if text in ours:
            continue
        alike = [[each for each in ours if sign(each) == sign(text) != ""] for sign in signatures]
        if len(sides) == 2 and (
            _DENIAL.match(text)
            or any(_letters(word) in _letters(sides[0]) for word in text.split())
        ):
            alike.append([sides[bool(_DENIAL.match(text))]])
        if match := next((each[0] for each in alike if len(each) == 1), None):
            found.setdefault(match, own)
    return found
