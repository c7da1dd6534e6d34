"""The parts of a formula that are dates: how they are told, worked out and compared."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Protocol

import numpy as np
import pandas as pd

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dates import calendar, parsing
from epicore.errors import InputError
from epicore.expressions import missing_logic
from epicore.expressions.missing_logic import COMPARISONS, Worked, certain
from epicore.expressions.nodes import Call, Chain, Name, Node
from epicore.messages import Note, listed, msg, note, quoted, row_count, warning
from epicore.methods.tables import Floats

# The functions whose arguments are not all numbers.
READERS = ("td", "tc", "date", "clock", "datetime", "period")
_KEEP_A_DATE = ("min", "max", "floor", "ceil", "int", "round", "dofc")
_MASK = re.compile(r"(DMY|MDY|YMD)#?(?:hms?)?#?")


class Evaluating(Protocol):
    """What dates need of the evaluator that they serve."""

    data: Dataset
    notes: list[Note]

    def work(self, node: Node) -> Worked: ...
    def worked(self, node: Node) -> Worked: ...
    def column(self, node: str | Name) -> Column: ...


class DateTerms:
    def __init__(self, evaluator: Evaluating) -> None:
        self.evaluator, self.data = evaluator, evaluator.data

    def is_date(self, node: Node) -> bool:
        if isinstance(node, float):
            return False
        if isinstance(node, str) and not self.data.has(node):
            return bool(parsing.Written.of([node]).is_shaped[0])
        if isinstance(node, str | Name):
            return self.data.variable(node if isinstance(node, str) else node.text).is_date
        if isinstance(node, Chain):
            return self.dates_in(node) == 1
        if node.function == "cond":
            return any(map(self.is_date, node.arguments[1:]))
        if node.function in _KEEP_A_DATE:
            return any(map(self.is_date, node.arguments))
        return node.function in (*READERS, "mdy")

    def dates_in(self, node: Chain) -> int:
        """The dates added, less those subtracted."""
        if node.rest[0][0] not in ("+", "-"):
            return 0
        terms = (("+", node.first), *node.rest)
        return sum((1 if sign == "+" else -1) * self.is_date(term) for sign, term in terms)

    def days(self, column: Column) -> Floats:
        self.evaluator.notes += self.data.dated(column).notes
        return self.data.days(column)

    def expect(self, function: str, node: Node) -> None:
        """A number serves as a date in Stata, but one from Excel would be 60 years out."""
        if not self.is_date(node):
            self.evaluator.notes.append(
                warning(
                    "number-as-date",
                    msg(
                        "{function}() was given a number, not a date, and took it as days since 1 "
                        "January 1960. For Excel's day numbers, first use meaning, dates(excel).",
                        function=function,
                    ),
                )
            )

    def read(self, node: Call) -> Worked:
        first, *others = node.arguments
        if node.function in ("td", "tc"):
            if not isinstance(first, str) or (day := parsing.literal_date(first)) is None:
                raise InputError(
                    msg(
                        "{function}() takes a date, as in td(12nov2006) or tc(12nov2006 18:30).",
                        function=node.function,
                    )
                )
            return certain(np.floor(day) if node.function == "td" else day)
        if node.function in ("date", "clock"):
            days = self._from_text(node.function, first, *others)
            return certain(np.floor(days) if node.function == "date" else days)
        self.expect(node.function, first)
        day_of_each, second = self.evaluator.worked(first), others[0]
        if node.function == "datetime":
            hours = self._hours(second)
            return missing_logic.calculated(
                lambda days, h: np.floor(days) + h / 24, day_of_each, hours
            )
        if not isinstance(second, str) or second not in calendar.PERIODS:
            known = listed((f'"{each}"' for each in calendar.PERIODS), joiner="or")
            raise InputError(msg("period() takes a date, and then {known}.", known=known))
        weekday = others[-1] if len(others) > 1 else "monday"
        if weekday not in calendar.WEEKDAYS or (len(others) > 1 and second != "week"):
            raise InputError(
                msg('Only a week takes its first day, as in period(onset, "week", "sunday").')
            )
        start = calendar.WEEKDAYS.index(str(weekday))
        return missing_logic.calculated(
            lambda days: calendar.period_start(days, second, start), day_of_each
        )

    def _from_text(self, function: str, source: Node, mask: Node, top: Node = 0.0) -> Floats:
        century = re.search(r"(1[6-9]|20)Y", mask) if isinstance(mask, str) else None
        found = _MASK.fullmatch(re.sub(r"\d\d(?=Y)| ", "", mask)) if isinstance(mask, str) else None
        if not found or not isinstance(source, str | Name) or not isinstance(top, float):
            raise InputError(
                msg(
                    'Write as in {function}(onset, "DMY"), with "DMY", "MDY" or "YMD".',
                    function=function,
                )
            )
        order = found[1].lower()
        top_year = (
            int(century[1]) * 100 + 99 if century else int(np.clip(np.nan_to_num(top), 0, 9999))
        )
        if isinstance(source, str) and not self.data.has(source):
            return parsing.Written.of([source], order, top_year).by_order[order]
        column = self.evaluator.column(source)
        said = replace(column.meaning, kind="date", date_order=order, top_year=top_year)
        cells = (
            column.cells
            if column.is_text
            else replace(column, value_labels={}).categories.labelled()
        )
        column = replace(column, cells=cells, meaning=said)
        dated = self.data.dated(column)
        days = column.for_each_row(dated.days)
        self.evaluator.notes += dated.notes
        if (lost := np.isnan(days) & ~column.missing).any():
            self.evaluator.notes.append(
                warning(
                    "no-such-date",
                    msg(
                        "{function}() gave a missing value in {rows} with no such date. {cell}",
                        rows=row_count(lost.sum()),
                        function=function,
                        cell=self.data.cell(column, lost),
                    ),
                )
            )
        return days

    def _hours(self, node: Node) -> Worked:
        if isinstance(node, str) and not self.data.has(node):
            if np.isnan(hours := parsing.hours_of_day([node])[0]):
                raise InputError(
                    msg("{node} is neither a column nor a time such as 14:30.", node=quoted(node))
                )
            return certain(hours)
        if isinstance(node, str | Name):
            hours, notes = self.data.hours(self.evaluator.column(node))
            self.evaluator.notes += notes
            return certain(hours)
        return self.evaluator.worked(node)

    def compare(self, left: Node, sign: str, right: Node) -> Worked | None:
        """None if this is no comparison of dates."""
        if not self.is_date(left):
            is_mirrored = not isinstance(right, str) and self.is_date(right)
            return self.compare(right, missing_logic.mirrored(sign), left) if is_mirrored else None
        is_equality = sign in ("==", "!=")
        try:
            return self._compare(left, sign, right)
        except InputError:
            # A text can be picked out even while its column cannot be read as dates.
            if is_equality and isinstance(left, str | Name) and isinstance(right, str):
                column = self.evaluator.column(left)
                if column.categories.find(right):
                    return None
            raise

    def _compare(self, left: Node, sign: str, right: Node) -> Worked | None:
        is_column = isinstance(left, Name) or (isinstance(left, str) and self.data.has(left))
        column = self.evaluator.column(left) if is_column and isinstance(left, str | Name) else None
        if isinstance(right, str) and not self.data.has(right):
            if not self.is_date(right):
                if column is not None and sign in ("==", "!="):
                    return None
                raise InputError(
                    msg('{right} is no date. Write as in "2006-11-12".', right=quoted(right))
                )
            other = certain(
                parsing.literal_date(right, self.data.dated(column).order if column else "")
            )
        else:
            other = self.evaluator.work(right)
            if not self.is_date(right):
                self._check_number(other.values)
        is_whole_day = not _names_a_time(right) and _are_whole(other.values)
        if column is not None and other.values.size == 1 and not np.isnan(other.values).any():
            return self._column_with_day(column, sign, other.values.item(), is_whole_day)
        own = self.evaluator.work(left)
        if is_whole_day or (not _names_a_time(left) and _are_whole(own.values)):
            own, other = (missing_logic.calculated(np.floor, each) for each in (own, other))
        return missing_logic.compared(own, sign, other)

    def _column_with_day(self, column: Column, sign: str, day: float, is_whole: bool) -> Worked:
        """Each different date is compared once: a column may have millions of rows."""
        assert isinstance(column.cells, pd.Categorical)
        dated = self.data.dated(column)
        self.data.refuse_undated(column, dated)
        self.evaluator.notes += dated.notes
        days = np.floor(dated.days) if is_whole else dated.days
        if not is_whole and _are_whole(days):
            day = float(np.floor(day))
            self.evaluator.notes.append(
                note(
                    "whole-day",
                    msg(
                        "{name} has no times, so it was compared with the whole of {date}.",
                        name=quoted(column.name),
                        date=calendar.as_text(day),
                    ),
                )
            )
        if sign in ("==", "!=") and not (days[column.is_held] == day).any():
            self.evaluator.notes.append(
                note(
                    "never-holds",
                    msg(
                        "{name} never holds {date}.",
                        name=quoted(column.name),
                        date=calendar.as_text(day),
                    ),
                )
            )
        test = COMPARISONS[sign]
        return missing_logic.by_category(
            test(days, day), column.cells.codes, column.missing, test(1, 0)
        )

    def _check_number(self, numbers: Floats) -> None:
        """Without quotes, 2021-11-01 is a subtraction and 12/11/2006 a division."""
        if numbers.size == 1 and (0 <= numbers.item() < 3000 or abs(numbers.item()) > 1e6):
            raise InputError(
                msg(
                    "A date cannot be compared with the number {item:.6g}. Write a date as in "
                    'td(12nov2006) or "2006-11-12", and a year as in year(onset) == 2006.',
                    item=numbers.item(),
                )
            )
        self.evaluator.notes.append(
            warning(
                "number-as-date",
                msg("A date was compared with a number, which was taken as days since 1960."),
            )
        )


def _are_whole(days: Floats) -> bool:
    return not (days % 1 > 0).any()


def _names_a_time(node: Node) -> bool:
    """Midnight, when it is written out, is a moment and not a whole day."""
    if isinstance(node, str):
        return bool(re.search(r"\d:\d\d", node))
    return isinstance(node, Call) and node.function == "tc"
