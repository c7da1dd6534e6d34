"""Putting one column's rows under another's, whatever each of them holds."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.categories import Codes, folded
from epicore.dataset.column import Column
from epicore.dataset.date_columns import dated
from epicore.dates import calendar
from epicore.dates.parsing import OrderQuestion

_FEW_VALUES = 10


def taken(column: Column, rows: NDArray[np.intp]) -> Column:
    """These rows of a column, in this order. A row of -1 is missing."""
    if isinstance(column.cells, pd.Categorical):
        return replace(column, cells=column.cells.take(rows, allow_fill=True))
    if rows.min(initial=0) >= 0:
        return replace(column, cells=column.cells.take(rows))
    return replace(column, cells=np.append(column.cells, np.nan).take(rows))


def blank(like: Column, rows: int) -> Column:
    return taken(like, np.full(rows, -1, dtype=np.intp))


def stacked(parts: Sequence[Column]) -> Column:
    """With the name and the settings of the first. Numbers beside words become text."""
    held = [part for part in parts if not part.missing.all()] or list(parts[:1])
    notes = tuple(dict.fromkeys(note for part in parts for note in part.notes))
    first = replace(parts[0], notes=notes)
    labels = {code: text for part in held for code, text in part.value_labels.items()}
    do_labels_agree = all(part.value_labels.items() <= labels.items() for part in held)
    if do_labels_agree and not any(part.is_text for part in held):
        cells = [part.cells if part in held else np.full(len(part.cells), np.nan) for part in parts]
        return replace(first, cells=np.concatenate(cells), value_labels=labels)
    texts = [_texts(part, are_dates=all(each.is_date for each in held)) for part in parts]
    places, found = pd.factorize(np.concatenate([own for own, _ in texts]))
    starts = np.cumsum([0, *(len(own) for own, _ in texts)])
    codes = [
        np.append(places[start : start + len(own)], -1)[own_codes]
        for start, (own, own_codes) in zip(starts, texts, strict=False)
    ]
    is_ordered = getattr(first.cells, "ordered", False) and len(found) == len(texts[0][0])
    joined = pd.Categorical.from_codes(
        np.concatenate(codes), pd.Index(found, dtype="str"), ordered=is_ordered
    )
    return replace(first, cells=joined, value_labels={}, label_set="")


def _texts(column: Column, *, are_dates: bool) -> tuple[NDArray[np.object_], Codes]:
    """Each different text, and each row's place among them."""
    if not isinstance(column.cells, pd.Categorical):
        return np.array(column.categories.labels(), dtype=object), column.categories.codes
    texts = column.cells.categories.to_numpy(dtype=object)
    if are_dates and column.is_date:
        # One table may put the day first, and another the month.
        with suppress(OrderQuestion):
            days = dated(column, ()).days
            texts = np.where(
                np.isnan(days), texts, np.asarray(calendar.as_cells(days), dtype=object)
            )
    return texts, np.asarray(column.cells.codes)


def differ_in_coding(one: Column, other: Column) -> bool:
    """Whether the same answer may be written in one way here and in another there."""
    if one.missing.all() or other.missing.all() or (one.is_date and other.is_date):
        return False
    if (
        one.answers is not None
        and other.answers is not None
        and one.categories.holds_answers
        and other.categories.holds_answers
    ):
        return False
    if _holds_words(one) != _holds_words(other):
        return True
    if max(len(one.categories), len(other.categories)) > _FEW_VALUES:
        return False
    if any(one.value_labels.get(code, text) != text for code, text in other.value_labels.items()):
        return True
    ours, theirs = (set(map(folded, each.categories.labels())) for each in (one, other))
    # A column of one value, such as the year of its file, is meant to differ.
    are_repeated = all(1 < len(each.categories) < len(each.cells) for each in (one, other))
    return are_repeated and not (ours <= theirs or theirs <= ours)


def _holds_words(column: Column) -> bool:
    return (
        column.is_text
        and not len(column.strays)
        and bool(np.isnan(column.categories.numbers).any())
    )
