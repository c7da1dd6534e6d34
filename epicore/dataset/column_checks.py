"""What looks wrong in a data set. Nothing is changed here: each doubt is for the user to settle."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from epicore.dataset.answer_words import as_yes_no, label_answer
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.dated_bands import bands_as_dates
from epicore.dataset.doubts import Doubt, Kind, Rows
from epicore.dataset.follow_up import source_rows
from epicore.dataset.row_checks import is_identifier, row_doubts
from epicore.dataset.short_names import LONG
from epicore.dataset.suspect_codes import far_places
from epicore.dataset.typos import bare, is_typo
from epicore.dates import calendar
from epicore.dates.parsing import OrderQuestion

_SEX = re.compile(
    r"(?i)(?<![^\W_])(sexe?|sexo|sesso|gender|g[eé]nero|genre|geschlecht|geslacht)(?![^\W\d_])"
)
_GROUPS = re.compile(r"(?i)group|arm|class|site|strat(um|a)")
_AGE = re.compile(
    r"(?i)(age|âge|edad|idade|alter|età|leeftijd)([\W_]+(in[\W_]+)?(years?|yrs?|ans|años|anos)\W*)?"
)
_OLDEST = 122
_MOST_SPELLINGS, _MOST_VALUES = 200, 20
_TEN_YEARS = 3653

# A kind of doubt, and the categories that it is about.
_Finding = tuple[Kind, list[int]]
_found: WeakKeyDictionary[Column, list[_Finding]] = WeakKeyDictionary()


def doubts(data: Dataset) -> list[Doubt]:
    """All that are open, however long it takes to find them."""
    found: dict[tuple[object, ...], Doubt] = {}
    for column in data.variables.values():
        for doubt in (*column_doubts(data, column), *_one_and_two(column)):
            key = (doubt.kind, doubt.values, _kin(column, doubt))
            if before := found.get(key):
                names, rows = before.columns + doubt.columns, before.rows + doubt.rows
                found[key] = replace(before, columns=names, rows=rows)
            else:
                found[key] = doubt
    long = tuple(name for name in data.columns if len(name) > LONG)
    about_rows = row_doubts(data, at_any_size=True)
    return [*[Doubt("long names", long)] * bool(long), *about_rows, *found.values()]


def _kin(column: Column, doubt: Doubt) -> object:
    """Columns share a question only where one answer must suit them all.

    Nothing in a bare 1 and 2 shows whether they are a food or a sex, so those are never shared.
    """
    if not doubt.values or len(column.categories) > _MOST_VALUES or _is_sex(column):
        return column.name
    return frozenset(column.categories.labels())


def _is_sex(column: Column) -> bool:
    return bool(_SEX.search(column.name) or _SEX.search(column.label))


def column_doubts(data: Dataset, column: Column) -> list[Doubt]:
    """The open doubts about the values that a column holds now.

    A 99 that a step worked out is no code, and one that it copied is asked about at its source.
    """
    if column.typed or column.name in data.review.made_from or is_identifier(data, column.name):
        return []
    if column.is_date:
        findings = list(_dates(data, column))
    elif column in _found:
        findings = _found[column]
    else:
        findings = _found[column] = list(_odd_values(column))
    bands = [
        Doubt("dated bands", (column.name,), pair, len(where), where)
        for pair, where in _dated_bands(data, column)
    ]
    return bands or [doubt for each in findings for doubt in _unanswered(data, column, *each)]


def _dated_bands(data: Dataset, column: Column) -> Iterator[tuple[tuple[str, str], Rows]]:
    if not column.is_text or column.is_date or len(column.categories) > 2 * _MOST_VALUES:
        return
    found = column.categories
    for text, band in bands_as_dates(found.labels()).items():
        if (column.name, text) not in data.review.accepted:
            yield (text, band), np.unique(source_rows(data)[np.isin(found.codes, found.find(text))])


def _unanswered(data: Dataset, column: Column, kind: Kind, places: list[int]) -> Iterator[Doubt]:
    if kind == "date order":
        yield Doubt(kind, (column.name,))
        return
    found, accepted = column.categories, set(data.review.accepted)
    odd, usual = (places[:1], places[1:]) if kind == "spellings" else (places, [])
    if odd := [at for at in odd if (column.name, found.value(at)) not in accepted][:_MOST_VALUES]:
        where = np.unique(source_rows(data)[np.isin(found.codes, odd)])
        yield Doubt(kind, (column.name,), tuple(map(found.value, odd + usual)), len(where), where)


def _odd_values(column: Column) -> Iterator[_Finding]:
    if len(column.strays):
        yield "stray words", column.strays.tolist()
    if not _holds_numbers(column):
        yield from _spellings(column)
        return
    if far := far_places(column):
        yield "far codes", far
    if _AGE.fullmatch(column.name):
        ages = column.categories.numbers
        if odd := [
            at for at in np.flatnonzero((ages < 0) | (ages > _OLDEST)).tolist() if at not in far
        ]:
            yield "impossible ages", odd


def _holds_numbers(column: Column) -> bool:
    if not column.is_text or len(column.strays):
        return True
    found = column.categories
    return bool(np.isnan(found.numbers).sum() * 4 <= len(found))


def _one_and_two(column: Column) -> Iterator[Doubt]:
    found, said = column.categories, column.meaning
    if said.kind or said.has_sides or len(found) > 5 or len(column.cells) < 8:
        return
    if _is_sex(column) or _GROUPS.fullmatch(column.name):
        return
    odd = {*found.unknown, *column.strays, *far_places(column)}
    known = [at for at in range(len(found)) if at not in odd]
    if found.numbers[known].tolist() != [1, 2]:
        return
    answers = [label_answer(label) for label in found.labels(known)]
    if not column.value_labels:
        yield Doubt("one and two", (column.name,))
    elif set(answers) == {True, False}:
        yield Doubt("one and two", (column.name,), (answers.index(True) + 1.0,))


def _spellings(column: Column) -> Iterator[_Finding]:
    found = column.categories
    if len(found) > _MOST_SPELLINGS or 2 * len(found) > found.frequencies.sum():
        return  # names or remarks, and not categories
    texts, counts = found.labels(), found.frequencies
    keys = list(map(bare, texts))
    for odd, key in enumerate(keys):
        if as_yes_no(texts[odd]) is not None and column.answers is not None:
            continue
        like = _spelt_out(key, keys) or [
            usual
            for usual, other in enumerate(keys)
            if (counts[usual], -usual) > (counts[odd], -odd)
            and texts[usual].casefold() != texts[odd].casefold()
            and (
                (key == other and key) or (3 * counts[odd] <= counts[usual] and is_typo(key, other))
            )
        ]
        if like:
            yield "spellings", [odd, max(like, key=counts.__getitem__)]


def _spelt_out(initial: str, keys: list[str]) -> list[int]:
    """Female for F, in a column of few values, if no other word begins with that letter."""
    if len(keys) > 8 or len(initial) != 1:
        return []
    begun = [at for at, key in enumerate(keys) if len(key) > 2 and key[0] == initial]
    words = [keys[at] for at in begun]
    is_one_word = all(word.isalpha() and is_typo(word, words[0]) for word in words)
    return begun if is_one_word else []


def _dates(data: Dataset, column: Column) -> Iterator[_Finding]:
    assert isinstance(column.cells, pd.Categorical)
    try:
        days = data.dated(column).days
    except OrderQuestion:
        yield "date order", []
        return
    found = column.categories
    days = days[column.cells.categories.get_indexer(pd.Index(found.values))]
    if (wrong := np.isnan(days)).any():
        yield "impossible dates", np.flatnonzero(wrong).tolist()
    if np.count_nonzero(~wrong) < 5:
        return
    low, high = np.nanquantile(days, [0.25, 0.75])
    reach, now = max(_TEN_YEARS, 5 * (high - low)), datetime.date.today()
    today = calendar.from_parts(*np.array([now.year, now.month, now.day], dtype=np.float64))
    odd = (days < low - reach) | (days > high + reach) | ((days > today + 1) & (high <= today))
    if odd.any():
        yield "unlikely dates", np.flatnonzero(odd).tolist()
