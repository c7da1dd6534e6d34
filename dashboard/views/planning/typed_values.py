"""Percentages, ratios and sizes as people type them. Each comes with how it was read."""

import re
from decimal import Decimal
from typing import NamedTuple

from dashboard.widgets.forms.typed_numbers import checked_list, typed_number
from epicore import InputError
from epicore.dataset.categories import plain
from epicore.messages import Message, Text, listed, msg, quoted
from epicore.syntax.numlist import parse_numlist, write_numlist

Numbers = tuple[float, ...]


class Ratio(NamedTuple):
    """How many of one group there are for each member of another."""

    label: Text
    reading: Message
    # In a trial, 2:1 says that twice as many are treated. Elsewhere 1:3 and 3:1 both mean three.
    is_ordered: bool = False


CONTROLS_PER_CASE = Ratio(
    msg("Controls per case"), msg("{text} is read as {numbers} controls for each case.")
)


def typed_list(text: str, what: Text) -> Numbers:
    """No list holds a number such as 050 or starts 0,5, so those are parts of one number."""
    if re.fullmatch(r"0,\d+|[1-9]\d{0,2}(?:[, '’]\d{3})*[, '’]0\d\d(?:[, '’]\d{3})*", text):
        return (typed_number(text, what),)
    checked_list(text, what)
    try:
        return parse_numlist(text.replace("−", "-"))
    except InputError as error:
        raise InputError(msg("{what}: {problem}", what=what, problem=error.message)) from None


def typed_numbers(text: str, what: Text) -> tuple[Numbers, Text]:
    """On a form 1/4 is a quarter, and not Stata's range from 1 to 4."""
    if "/" in text:
        numbers = tuple(_fraction(word, what) for word in re.split(r"[\s;]+", _closed(text, "/")))
        return numbers, msg(
            "{what}: {text} is read as {numbers}.",
            what=what,
            text=quoted(text),
            numbers=listed(f"{n:.4g}" for n in numbers),
        )
    numbers = typed_list(text, what)
    could_be_one = re.fullmatch(r"\d{1,3}([ .]\d{3})+", text) and not text.startswith("0")
    if could_be_one and (len(numbers) > 1 or "." in text):
        return numbers, msg(
            "{what}: {text} is read as {numbers}.",
            what=what,
            text=quoted(text),
            numbers=listed(map(plain, numbers)),
        )
    return numbers, ""


def _closed(text: str, sign: str) -> str:
    return re.sub(rf"\s*{sign}\s*", sign, text)


def _fraction(word: str, what: Text) -> float:
    top, _, bottom = word.rstrip(",").partition("/")
    if not (divisor := typed_number(bottom or "1", what)):
        raise InputError(msg("{what}: {word} divides by zero.", what=what, word=quoted(word)))
    return typed_number(top, what) / divisor


def shifted(numbers: Numbers, places: int) -> Numbers:
    """In decimals, so that 7% is 0.07 and not a hair beside it."""
    return tuple(float(Decimal(plain(number)).scaleb(places)) for number in numbers)


def as_percentages(shares: Numbers) -> str:
    text = write_numlist(shifted(shares, 2))
    return f"{text}%" if "(" in text else " ".join(f"{word}%" for word in text.split())


def typed_shares(text: str, what: Text) -> tuple[Numbers, Text]:
    """With a % sign or a number of 1 or more, all are percentages."""
    bare = re.sub(r"^(\d+),(\d+)(?=\s*%$)", r"\1.\2", text).replace("%", " ").strip()
    numbers, _ = typed_numbers(bare, what)
    are_percentages = "%" in text or (max(map(abs, numbers)) >= 1 and "/" not in text)
    shares = shifted(numbers, -2 * are_percentages)
    if max(map(abs, shares)) >= 1:
        raise InputError(
            msg(
                "{what} must be below 100%, not {value}.",
                what=what,
                value=as_percentages((max(shares),)),
            )
        )
    is_plain = text.count("%") == len(numbers) or not any(numbers) or text == as_percentages(shares)
    return (
        shares,
        ""
        if is_plain
        else msg(
            "{what}: {text} is read as {numbers}.",
            what=what,
            text=quoted(text),
            numbers=as_percentages(shares),
        ),
    )


def typed_ratios(text: str, what: Text, ratio: Ratio) -> tuple[Numbers, Text]:
    if ":" not in text:
        return typed_numbers(text, what)
    pairs = [word.split(":") for word in re.split(r"[\s;]+", _closed(text, ":"))]
    numbers = [[typed_number(part.rstrip(","), what) for part in pair] for pair in pairs]
    if any(len(pair) != 2 or min(pair) <= 0 for pair in numbers):
        raise InputError(
            msg(
                "{what} must be a number or a ratio such as 1:3, not {text}.",
                what=what,
                text=quoted(text),
            )
        )
    ordered = numbers if ratio.is_ordered else map(sorted, numbers)
    ratios = tuple(second / first for first, second in ordered)
    read = listed(f"{each:.4g}" for each in ratios)
    return ratios, ratio.reading.with_values(text=quoted(text), numbers=read)
