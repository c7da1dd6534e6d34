"""A column of text as dates: which order it is in, and what must be asked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from epicore.dataset.column import Column
from epicore.dataset.variable_settings import Meaning
from epicore.dates import calendar
from epicore.dates.parsing import ORDERS, Dated, OrderQuestion
from epicore.errors import InputError
from epicore.messages import Message, Note, command_hint, msg, note, quoted, sentences, warning
from epicore.methods.tables import Floats

_TO_SAY = sentences(
    msg("Say which in the Variables view of the Data page."),
    command_hint(msg("In a command, use meaning, dates(dmy) or dates(mdy).")),
)


def dated(column: Column, others: Iterable[Column]) -> Dated:
    """The days of each of `column.cells.categories`."""
    if not column.is_date:
        raise InputError(
            msg(
                "{name} does not hold dates. Its values are {listing}.",
                name=quoted(column.name),
                listing=column.categories.listing(),
            )
        )
    written, name, order = column.written, quoted(column.name), column.own_date_order
    notes, witness = [], ""
    if order is None:
        order, witness = _borrowed_order(column, others)
    days = written.by_order[order or "dmy"]
    sound = column.is_held & ~np.isnan(days)
    open_ = sound & ~written.starts_with_year & ~written.names_month
    for kind, said in (
        (
            written.is_day_number,
            msg(
                "In {name}, numbers among the dates were read as Excel's day numbers: {text} is "
                "{date}."
            ),
        ),
        (
            written.is_period,
            msg("In {name}, a week or a month stands for its first day: {text} is {date}."),
        ),
    ):
        if (kind & sound).any():
            at = int(np.argmax(kind & sound))
            notes.append(
                note(
                    "date-form",
                    said.with_values(
                        name=name, text=_text(column, at), date=calendar.as_text(days[at])
                    ),
                )
            )
    if order and open_.any():
        at = int(np.argmax(open_))
        read = msg(
            "The dates in {name} were read {order}: {text} is {date}.",
            name=name,
            order=ORDERS[order],
            text=_text(column, at),
            date=calendar.as_text(days[at]),
        )
        reason = witness and msg("The dates in {column} show that order.", column=quoted(witness))
        notes.append(note("date-order", sentences(read, reason)))
    # A spreadsheet that expects the other order swaps all it can, and leaves the rest as text.
    converted = sound & written.starts_with_year
    could_turn = (written.c[converted] <= 12).all() and (written.b != written.c)[converted].any()
    if could_turn and open_.any() and (np.maximum(written.a, written.b)[open_] > 12).all():
        notes.append(
            warning(
                "dates-swapped",
                msg(
                    "In {name}, every date that could be read either way is stored as a date, and "
                    "the rest as text. A spreadsheet may have swapped the day and month of the "
                    "former, such as {text}. Check them.",
                    name=name,
                    text=_text(column, int(np.argmax(converted))),
                ),
            )
        )
    if (sound & written.has_short_year).any():
        said = msg(
            "In {name}, years of two digits were taken to lie from {first:d} to {last:d}.",
            name=name,
            first=written.top_year - 99,
            last=written.top_year,
        )
        remedy = msg(
            "To change that, set the latest year in the Variables view, or with meaning, topyear()."
        )
        notes.append(
            note("short-years", said)
            if column.meaning.top_year
            else warning("short-years", sentences(said, remedy))
        )
    return Dated(days, order, tuple(notes))


def as_dates(column: Column) -> Column:
    """For a role that takes only dates, where 20240115 can mean nothing else."""
    if column.is_date or column.meaning.kind or column.missing.all():
        return column
    with np.errstate(invalid="ignore"):
        numbers = column.as_numbers()[~column.missing]
        if not ((numbers > 19_000_000) & (numbers < 21_000_000)).all():
            return column
    texts = replace(column, value_labels={}).categories.labelled().as_unordered()
    read = replace(column, cells=texts, value_labels={}, meaning=Meaning("date", date_order="ymd"))
    if not read.written.is_possible.all():
        return column
    said = msg(
        "The dates in {name} were read {order}: {text} is {date}.",
        name=quoted(column.name),
        order=ORDERS["ymd"],
        text=_text(read, 0),
        date=calendar.as_text(read.written.by_order["ymd"][0]),
    )
    return replace(read, notes=(*column.notes, note("date-order", said)))


def pointed_hours(column: Column) -> tuple[Floats, list[Note]]:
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
    said = msg(
        "In {name}, {number} was read as the time {time}.",
        name=quoted(column.name),
        number=f"{numbers[at]:.2f}",
        time=f"{hour}:{minute:02}",
    )
    return hours, [(warning if could_be_minutes else note)("pointed-times", said)]


def _borrowed_order(column: Column, columns: Iterable[Column]) -> tuple[str, str]:
    """The order of the file's other dates, if they agree, and one column that shows it."""
    written, name = column.written, quoted(column.name)
    if column.mixes_date_orders:
        one, other = (
            _text(column, int(np.argmax(written.only_as(*pair) & column.is_held)))
            for pair in (("dmy", "mdy"), ("mdy", "dmy"))
        )
        message = msg(
            "{name} holds both {one}, with the day first, and {other}, with the month first.",
            name=name,
            one=one,
            other=other,
        )
    else:
        others = (c for c in columns if c.name != column.name and c.is_date)
        shown = {order: c.name for c in others if (order := c.own_date_order)}
        if (
            len(shown) == 1
            and not np.isnan(
                written.by_order[min(shown)][column.is_held & written.is_possible]
            ).any()
        ):
            return shown.popitem()
        open_ = column.is_held & written.is_possible & ~written.starts_with_year
        example = _text(column, int(np.argmax(open_ & (written.a != written.b))))
        if written.has_short_year.any():
            message = msg(
                "{name} holds dates such as {example}, and nothing shows whether the day, the "
                "month or the year comes first.",
                name=name,
                example=example,
            )
        else:
            message = msg(
                "{name} holds dates such as {example}, and nothing shows whether the day or the "
                "month comes first.",
                name=name,
                example=example,
            )
    question = OrderQuestion(sentences(message, _TO_SAY))
    question.column = column.name
    raise question


def _text(column: Column, at: int) -> Message:
    assert isinstance(column.cells, pd.Categorical)
    return quoted(column.cells.categories[at])
