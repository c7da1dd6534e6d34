"""The words by which the rules of recode and mvdecode name a column's values."""

import math
import re

import numpy as np

from epicore.dataset.column import Column
from epicore.dataset.ordering import as_number
from epicore.errors import InputError
from epicore.expressions.evaluator import as_spelt
from epicore.messages import msg, quoted
from epicore.syntax.kinds import read_values
from epicore.syntax.scanner import QUOTED

_WORD = re.compile(rf'{QUOTED}|[=\\]|[^\s=\\,"“]+')
_SLASH = re.compile(rf"({QUOTED})|(?<!\s)\s*/\s*")
_DASHED = re.compile(r"(-?[\d.]+|min)(?:[-–—:]|\.\.)(-?[\d.]+|max)")
# Ranges as SPSS, SAS and prose write them.
_OTHER_RANGE = re.compile(r"(?i)thru|through|to|lo|lowest|hi|highest|[-–—:]|[<>≤≥].*|[\d.]+[-+]")


def rule_words(text: str) -> list[str]:
    """Values, ranges and signs, as typed but for spaces around the slash of a range."""
    return _WORD.findall(_SLASH.sub(lambda match: match[1] or "/", text))


def is_quoted(word: str) -> bool:
    return word[0] in '"“'


def is_numbers(word: str) -> bool:
    """Whether a word is a number or a list of them, such as 1(2)9."""
    return not (math.isnan(as_number(word)) and isinstance(read_values(word)[0], str))


def named(column: Column, word: str) -> list[int]:
    """The categories that a word names."""
    found, values = column.categories, read_values(word)
    if isinstance(values[0], str):
        return found.find(values[0])
    matches = np.flatnonzero(np.isin(found.numbers_or_answers, values)).tolist()
    return as_spelt(column, matches, word)


def refuse_misspelt_range(word: str, examples: str) -> None:
    """For a word that names no category: a column of bands may well hold 20-49."""
    if dashed := _DASHED.fullmatch(word):
        raise InputError(
            msg(
                "{word} is not a range here. Write {dashed}/{other}, or put text in double quotes.",
                word=quoted(word),
                dashed=dashed[1],
                other=dashed[2],
            )
        )
    if _OTHER_RANGE.fullmatch(word):
        raise InputError(
            msg(
                "{word} is not understood. Write a range with a slash, as in {examples}.",
                word=quoted(word),
                examples=examples,
            )
        )
