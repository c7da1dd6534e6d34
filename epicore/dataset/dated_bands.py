"""Bands such as 5-9 that a spreadsheet has turned into dates."""

import re
from collections.abc import Sequence

from epicore.dataset.ordering import is_band
from epicore.dates.parsing import month_number

_RANGE = re.compile(r"(\d+)\s*[-–]\s*(\d+)")


def bands_as_dates(texts: Sequence[str]) -> dict[str, str]:
    """Each such text, with the band that it is most likely to have been."""
    readings = {text: pairs for text in texts if (pairs := _pairs(text))}
    bands = [text for text in texts if text not in readings and is_band(text)]
    if len(bands) < 2:
        return {}
    ends = {int(number) for band in bands for number in re.findall(r"\d{1,3}", band)}

    def fit(pair: tuple[int, int]) -> tuple[int, bool]:
        return len({pair[0] - 1, pair[1] + 1} & ends) + (pair[0] in ends), pair[1] - pair[0] == 4

    return {text: "{}-{}".format(*max(pairs, key=fit)) for text, pairs in readings.items()}


def _pairs(text: str) -> list[tuple[int, int]]:
    """The day and the month may be its two numbers, or else the month and the year."""
    parts = re.split(r"[-/. ]+", text.removesuffix(" 00:00:00").casefold())
    numbers = [
        int(part) if part.isdecimal() and len(part) < 5 else month_number(part) for part in parts
    ]
    if (
        None in numbers
        or len(parts) not in (2, 3)
        or _RANGE.fullmatch(text)
        or (len(parts) == 2 and all(map(str.isdecimal, parts)))
    ):
        return []
    known = [number for number in numbers if number is not None]
    year, *rest = known if known[0] > 99 or len(known) == 2 else known[::-1]
    pairs = [(year, rest[0])] if len(known) == 2 else [(rest[0], rest[1]), (max(rest), year % 100)]
    return [(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]]
