"""Stata's number lists: `1 2 3`, `0.1, 0.2`, `1/4`, `450(25)550`, `10 20 to 50`."""

import math
import re
from decimal import Decimal

from epicore.dataset import limits
from epicore.dataset.categories import plain
from epicore.dataset.ordering import as_number
from epicore.errors import InputError
from epicore.messages import msg, quoted

_TOKEN = re.compile(r"[/()\[\]:]|[^\s,/()\[\]:]+")
_EXAMPLES = msg("Write numbers as in 0.1 0.2, or 450(25)550.")


def parse_numlist(text: str) -> tuple[float, ...]:
    # Commas separate, so 1,000 and 0,5 would each be read in silence as two numbers.
    if unclear := re.search(r"(?<![\d.])(?:\d{1,3},0\d+|0,\d+)(?![\d.,])|\d,000\b", text):
        raise InputError(
            msg(
                "{unclear} could be one number or two. Write a number with a decimal point and no "
                "thousands separator, and put a space between numbers.",
                unclear=quoted(unclear[0]),
            )
        )
    tokens = _TOKEN.findall(text)
    # Decimals, so that .4(.05).6 ends on .6 and not a hair beside it.
    numbers: list[Decimal] = []
    at = 0
    while at < len(tokens):
        token, after = tokens[at], tokens[at + 1 : at + 4]
        if token == "/" and numbers and after:
            last = _decimal(after[0])
            _extend(numbers, Decimal(1 if last >= numbers[-1] else -1), last, text)
            at += 2
        elif token in ("(", "[") and numbers and len(after) == 3 and after[1] in (")", "]"):
            _extend(numbers, _decimal(after[0]), _decimal(after[2]), text)
            at += 4
        elif token in ("to", ":") and len(numbers) > 1 and after:
            _extend(numbers, numbers[-1] - numbers[-2], _decimal(after[0]), text)
            at += 2
        else:
            numbers.append(_decimal(token))
            at += 1
    if not numbers:
        raise InputError(msg("The list of numbers is empty. {examples}", examples=_EXAMPLES))
    return tuple(map(float, numbers))


def write_numlist(numbers: tuple[float, ...]) -> str:
    """The numbers as text that reads back the same, with even runs as ranges."""
    exact = [Decimal(plain(number)) for number in numbers]
    parts = []
    start = 0
    while start < len(exact):
        end = start + 1
        step = exact[end] - exact[start] if end < len(exact) else 0
        while step and end < len(exact) and exact[end] - exact[end - 1] == step:
            end += 1
        if end - start < 5 or Decimal(plain(float(step))) != step:
            parts.append(plain(numbers[start]))
            start += 1
        else:
            parts.append(f"{plain(numbers[start])}({plain(float(step))}){plain(numbers[end - 1])}")
            start = end
    return " ".join(parts)


def _decimal(token: str) -> Decimal:
    number = as_number(token)
    if math.isnan(number):
        raise InputError(
            msg("{token} is not a number. {examples}", token=quoted(token), examples=_EXAMPLES)
        )
    return Decimal(repr(number))


def _extend(numbers: list[Decimal], step: Decimal, last: Decimal, text: str) -> None:
    first = numbers[-1]
    if step == 0 or (last - first) / step < 0:
        raise InputError(
            msg(
                "In {text}, steps of {step} never lead from {first} to {last}.",
                text=quoted(text),
                step=step,
                first=first,
                last=last,
            )
        )
    steps = int((last - first) / step)
    if len(numbers) + steps > limits.POWER_ROWS:
        raise InputError(
            msg(
                "{text} is past the limit of {power_rows} numbers.",
                text=quoted(text),
                power_rows=limits.POWER_ROWS,
            )
        )
    numbers.extend(first + step * index for index in range(1, steps + 1))
