"""Percentages, ratios and sizes as people type them. Each comes with how it was read."""

import re
from decimal import Decimal

from dashboard.widgets.forms.typed_numbers import checked_list, typed_number
from epicore import InputError
from epicore.dataset.categories import plain
from epicore.errors import listed, quoted
from epicore.syntax.numlist import parse_numlist, write_numlist

Numbers = tuple[float, ...]


def typed_list(text: str, what: str) -> Numbers:
    """No list holds a number such as 050 or starts 0,5, so those are parts of one number."""
    if re.fullmatch(r"0,\d+|[1-9]\d{0,2}(?:[, '’]\d{3})*[, '’]0\d\d(?:[, '’]\d{3})*", text):
        return (typed_number(text, what),)
    checked_list(text, what)
    try:
        return parse_numlist(text.replace("−", "-"))
    except InputError as error:
        raise InputError(f"{what}: {error}".replace(", 1/4 or", " or")) from None


def typed_numbers(text: str, what: str) -> tuple[Numbers, str]:
    """On a form 1/4 is a quarter, and not Stata's range from 1 to 4."""
    if "/" in text:
        numbers = tuple(_fraction(word, what) for word in re.split(r"[\s;]+", _closed(text, "/")))
        return numbers, f"{what}: {quoted(text)} is read as {listed(f'{n:.4g}' for n in numbers)}."
    numbers = typed_list(text, what)
    could_be_one = re.fullmatch(r"\d{1,3}([ .]\d{3})+", text) and not text.startswith("0")
    if could_be_one and (len(numbers) > 1 or "." in text):
        return numbers, f"{what}: {quoted(text)} is read as {listed(map(plain, numbers))}."
    return numbers, ""


def _closed(text: str, sign: str) -> str:
    return re.sub(rf"\s*{sign}\s*", sign, text)


def _fraction(word: str, what: str) -> float:
    top, _, bottom = word.rstrip(",").partition("/")
    if not (divisor := typed_number(bottom or "1", what)):
        raise InputError(f"{what}: {quoted(word)} divides by zero.")
    return typed_number(top, what) / divisor


def shifted(numbers: Numbers, places: int) -> Numbers:
    """In decimals, so that 7% is 0.07 and not a hair beside it."""
    return tuple(float(Decimal(plain(number)).scaleb(places)) for number in numbers)


def as_percentages(shares: Numbers) -> str:
    text = write_numlist(shifted(shares, 2))
    return f"{text}%" if "(" in text else " ".join(f"{word}%" for word in text.split())


def typed_shares(text: str, what: str) -> tuple[Numbers, str]:
    """With a % sign or a number of 1 or more, all are percentages."""
    bare = re.sub(r"^(\d+),(\d+)(?=\s*%$)", r"\1.\2", text).replace("%", " ").strip()
    numbers, _ = typed_numbers(bare, what)
    are_percentages = "%" in text or (max(map(abs, numbers)) >= 1 and "/" not in text)
    shares = shifted(numbers, -2 * are_percentages)
    if max(map(abs, shares)) >= 1:
        raise InputError(f"{what} must be below 100%, not {as_percentages((max(shares),))}.")
    is_plain = text.count("%") == len(numbers) or not any(numbers) or text == as_percentages(shares)
    return (
        shares,
        "" if is_plain else f"{what}: {quoted(text)} is read as {as_percentages(shares)}.",
    )


def typed_ratios(text: str, what: str, one: str, several: str) -> tuple[Numbers, str]:
    """How many of `several` for each `one`. 1:3 and 3:1 both mean three.

    In a trial, though, 2:1 is the usual way to say that twice as many are treated.
    """
    if ":" not in text:
        return typed_numbers(text, what)
    pairs = [word.split(":") for word in re.split(r"[\s;]+", _closed(text, ":"))]
    numbers = [[typed_number(part.rstrip(","), what) for part in pair] for pair in pairs]
    if any(len(pair) != 2 or min(pair) <= 0 for pair in numbers):
        raise InputError(f"{what} must be a number or a ratio such as 1:3, not {quoted(text)}.")
    ordered = numbers if one == "treated" else map(sorted, numbers)
    ratios = tuple(second / first for first, second in ordered)
    read = listed(f"{ratio:.4g}" for ratio in ratios)
    return ratios, f"{quoted(text)} is read as {read} {several} for each {one}."
