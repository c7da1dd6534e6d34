"""The natural order of text categories: numbers and bands by size, words by the alphabet."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from epicore.dataset.answer_words import as_yes_no, is_unsure

_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_NUMBER = r"[-−]?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:[.,]\d+)?|\.\d+)"
_BAND = re.compile(
    rf"(?P<before>[^\d]*?)(?P<low>{_NUMBER})"
    rf"(?:\s*(?:[-–—_;]|, |to\b)\s*(?:<|under)?\s*(?P<high>{_NUMBER}))?(?P<after>.*)"
)
_BELOW = re.compile(r"<=?|≤|\b(?:under|below|less than|fewer than|up to|or less|or fewer)\b")
_ABOVE = re.compile(r">=?|≥|\+|\b(?:over|above|more than|or more|older|plus)\b")
_FILLER = re.compile(r"\b(?:and|or)\b|[\W_]")
_DIGITS = re.compile(r"(\d{1,30})")

# Past this many, categories are identifiers and not bands, and plain sorting is much quicker.
_MOST_BANDS = 5_000


def as_number(text: str) -> float:
    """The finite number that a text spells plainly, or NaN."""
    number = float(text) if _PLAIN_NUMBER.fullmatch(text.strip()) else math.nan
    return number if math.isfinite(number) else math.nan


def is_band(text: str) -> bool:
    """Whether a text is a range of numbers, such as "5–14", "<5" or "3+"."""
    lowered = text.casefold()
    match = _BAND.fullmatch(lowered)
    return bool(match and (match["high"] or _BELOW.search(lowered) or _ABOVE.search(lowered)))


def natural_order(texts: Sequence[str]) -> tuple[list[int], bool]:
    """The indices that sort the texts, and whether that order is one of size."""
    indices = range(len(texts))
    if len(texts) > _MOST_BANDS:
        return sorted(indices, key=lambda i: (len(texts[i]), texts[i])), False
    answers = [as_yes_no(text) for text in texts]
    if all(answers[i] is not None or is_unsure(texts[i]) for i in indices):
        places = [2 if answer is None else int(answer) for answer in answers]
        is_known = None not in answers and len(set(answers)) == len(texts)
        return sorted(indices, key=places.__getitem__), is_known
    bands = [_band(text) for text in texts]
    known = sorted((band, i) for i, band in enumerate(bands) if band is not None)
    words = sorted((i for i in indices if bands[i] is None), key=lambda i: _word_key(texts[i]))
    # "6 months" and "2 years" hold numbers, but not numbers of the same thing.
    units = {band[3] for band, _ in known if band[3]}
    if len(units) > 1:
        return sorted(indices, key=lambda i: _word_key(texts[i])), False
    distinct = all(first[0][:3] != second[0][:3] for first, second in pairwise(known))
    return [i for _, i in known] + words, distinct and not words


def _band(text: str) -> tuple[float, int, float, str] | None:
    """A band's first number, the side on which it is open, its last number and its unit."""
    if not math.isnan(number := as_number(text)):
        return number, 0, number, ""
    match = _BAND.fullmatch(text.casefold())
    if match is None or any(character.isdigit() for character in match["after"]):
        return None
    words = f"{match['before']} {match['after']}"
    side = -1 if _BELOW.search(words) else 1 if _ABOVE.search(words) else 0
    unit = _FILLER.sub("", _ABOVE.sub("", _BELOW.sub("", words))).removesuffix("s")
    low = _band_number(match["low"])
    if match["high"]:
        return low, 0, _band_number(match["high"]), unit
    return low, side, low, unit


def _band_number(text: str) -> float:
    thousands = re.fullmatch(r"[-−]?[1-9]\d{0,2}(,\d{3})+", text)
    return float(text.replace("−", "-").replace(",", "" if thousands else ".", -1))


def _word_key(text: str) -> list[tuple[int, str]]:
    parts = _DIGITS.split(text.casefold())
    return [(int(part), "") if i % 2 else (0, part) for i, part in enumerate(parts)] + [(0, text)]
