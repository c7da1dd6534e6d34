"""A column of text as dates: which order it is in, and what must be asked."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from epicore.dataset.notes import Caution
from epicore.dates import calendar
from epicore.dates.parsing import ORDERS, Dated, OrderQuestion
from epicore.errors import InputError, quoted
from epicore.methods.tables import Floats

if TYPE_CHECKING:
    from epicore.dataset.dataset import Column, Dataset

_TO_SAY = (
    "Say which in the Variables view of the Data page, or with meaning, dates(dmy) or dates(mdy)."
)


def own_order(column: Column) -> str | None:
    """As `Written.evident_order`. Rows that a step has left out still count as evidence."""
    if column.meaning.date_order:
        return column.meaning.date_order
    order = column.written.evident_order(column.is_held)
    if order is None and not _is_mixed(column):
        return column.written.evident_order(np.ones_like(column.is_held)) or None
    return order


def dated(data: Dataset, column: Column) -> Dated:
    """The days of each of `column.cells.categories`."""
    if not column.is_date:
        raise InputError(
            f"{quoted(column.name)} does not hold dates. Its values are "
            f"{column.categories.listing()}."
        )
    written, name, order = column.written, quoted(column.name), own_order(column)
    notes, reason = [], ""
    if order is None:
        order, witness = _borrowed_order(data, column)
        reason = f", as they are in {quoted(witness)}"
    days = written.by_order[order or "dmy"]
    sound = column.is_held & ~np.isnan(days)
    open_ = sound & ~written.starts_with_year & ~written.names_month
    if order and open_.any():
        at = int(np.argmax(open_))
        notes.append(
            f"The dates in {name} were read {ORDERS[order]}{reason}: {_text(column, at)} is "
            f"{calendar.as_text(days[at])}."
        )
    # A spreadsheet that expects the other order swaps all it can, and leaves the rest as text.
    converted = sound & written.starts_with_year
    could_turn = (written.c[converted] <= 12).all() and (written.b != written.c)[converted].any()
    if could_turn and open_.any() and (np.maximum(written.a, written.b)[open_] > 12).all():
        notes.append(
            Caution(
                f"In {name}, every date that could be read either way is stored as a date, and the "
                "rest as text. A spreadsheet may have swapped the day and month of the former, "
                f"such as {_text(column, int(np.argmax(converted)))}. Check them."
            )
        )
    if (sound & written.has_short_year).any():
        note = (
            f"In {name}, years of two digits were taken to lie from {written.top_year - 99} to "
            f"{written.top_year}."
        )
        is_said = bool(column.meaning.top_year)
        notes.append(
            note if is_said else Caution(f"{note} To change that, use meaning, topyear().")
        )
    return Dated(days, order, tuple(notes))


def pointed_hours(column: Column) -> tuple[Floats, list[str]]:
    """A column's numbers as hours. 14.30 is half past two, unless the column shows otherwise."""
    numbers = column.as_numbers()
    after_point = np.round(numbers % 1 * 100, 6)
    seen = np.unique(after_point[after_point > 0])
    if not len(seen):
        return numbers, []
    could_be_minutes = bool((seen < 60).all() and (seen % 1 == 0).all())
    are_minutes = could_be_minutes and not np.isin(seen, (25, 50)).all()
    hours = np.floor(numbers) + after_point / 60 if are_minutes else numbers
    at = int(np.argmax(after_point > 0))
    hour, minute = divmod(round(hours[at] * 60), 60)
    note = f"In {quoted(column.name)}, {numbers[at]:.2f} was read as the time {hour}:{minute:02}."
    return hours, [Caution(note) if could_be_minutes else note]


def _is_mixed(column: Column) -> bool:
    pairs = (("dmy", "mdy"), ("mdy", "dmy"))
    return all((column.written.only_as(*pair) & column.is_held).any() for pair in pairs)


def _borrowed_order(data: Dataset, column: Column) -> tuple[str, str]:
    """The order of the file's other dates, if they agree, and one column that shows it."""
    written, name = column.written, quoted(column.name)
    if _is_mixed(column):
        one, other = (
            _text(column, int(np.argmax(written.only_as(*pair) & column.is_held)))
            for pair in (("dmy", "mdy"), ("mdy", "dmy"))
        )
        message = f"{name} holds both {one}, with the day first, and {other}, with the month first."
    else:
        others = (c for c in data.variables.values() if c.name != column.name and c.is_date)
        shown = {order: c.name for c in others if (order := own_order(c))}
        if (
            len(shown) == 1
            and not np.isnan(
                written.by_order[min(shown)][column.is_held & written.is_possible]
            ).any()
        ):
            return shown.popitem()
        open_ = column.is_held & written.is_possible & ~written.starts_with_year
        example = _text(column, int(np.argmax(open_ & (written.a != written.b))))
        year = ", or the year," * bool(written.has_short_year.any())
        message = (
            f"{name} holds dates such as {example}, and nothing shows whether the day or the "
            f"month{year} comes first."
        )
    question = OrderQuestion(f"{message} {_TO_SAY}")
    question.column = column.name
    raise question


def _text(column: Column, at: int) -> str:
    assert isinstance(column.cells, pd.Categorical)
    return quoted(column.cells.categories[at])
