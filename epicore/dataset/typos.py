"""Whether two words look like one word, and a mistake in typing it."""

import re
import unicodedata


def bare(text: str) -> str:
    """Signs and figures stay, since A+ is not A- and 1.5 is not 15."""
    letters = re.sub(r"[\u0300-\u036f'’]", "", unicodedata.normalize("NFD", text.casefold()))
    return " ".join(re.sub(r"(?<=[^\W\d])(?:[-_](?=[^\W\d])|[.,;])", " ", letters).split())


def is_typo(one: str, other: str) -> bool:
    """One letter added, lost, changed or moved, in a word long enough for that to show."""
    pairs = [(a, b) for a, b in zip(one.split(), other.split(), strict=False) if a != b]
    if len(pairs) != 1 or len(one.split()) != len(other.split()):
        return one.replace(" ", "") == other.replace(" ", "") and not re.search(r"\d", one)
    short, long = sorted(pairs[0], key=len)
    if sorted(short) == sorted(long) and "yes" in (short, long):
        return True
    if len(long) < 4 or not (short + long).isalpha() or re.fullmatch("[ivx]+", long):
        return False
    shorter = [{word[:at] + word[at + 1 :] for at in range(len(word))} for word in (short, long)]
    if len(short) != len(long):
        return short in shorter[1]
    # East and West share three letters in order, but that is a letter lost and another added.
    is_one_edit = sorted(short) == sorted(long) or sum(map(str.__ne__, short, long)) == 1
    return is_one_edit and bool(shorter[0] & shorter[1])
