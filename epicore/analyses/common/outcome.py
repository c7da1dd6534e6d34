"""Each record's cases and subjects, whether it holds a person, a frequency or a whole group."""

from dataclasses import dataclass

import numpy as np

from epicore.dataset.binary_coding import labels_contradict as labels_contradict
from epicore.dataset.coding import (
    EXPOSURE,
    OUTCOME,
    Coding,
    code,
    leave_out_unknown,
    leave_out_unsure,
)
from epicore.dataset.column import Column
from epicore.dataset.records import Records, check_subjects
from epicore.errors import InputError
from epicore.messages import msg, note, option, quoted
from epicore.methods.tables import Floats
from epicore.syntax.declaration import Request

_FEW_GROUPS = 20
_EXPOSURE_VALUES = ("exposed", "unexposed", "positive", "negative", "compare", "levels")


@dataclass(frozen=True, eq=False)
class Outcome:
    """A coded outcome, or a column of cases out of a column of subjects."""

    column: Column
    coding: Coding | None = None
    subjects: Column | None = None

    def amounts(self, records: Records) -> tuple[Floats, Floats]:
        """Each record's cases and subjects. Ask once the rows are settled."""
        if self.coding is not None:
            cases, total = self.coding.is_yes(records).astype(np.float64), np.ones(len(records))
        else:
            assert self.subjects is not None
            cases, total = records.numbers(self.column), records.numbers(self.subjects)
        cases, total = records.weighted(cases), records.weighted(total)
        check_subjects(total.sum())
        return cases, total


def require_answers(request: Request, records: Records, *columns: Column) -> None:
    """Leave out unsure answers. The exposure comes first, as options may give its own a place."""
    named = [value for option in _EXPOSURE_VALUES for value in request[option] or ()]
    named += [value for value in request["base"] or () if isinstance(value, str)]
    for column in columns:
        leave_out_unsure(records, column, named if column is columns[0] else ())


def read_outcome(request: Request, records: Records, *others: Column) -> Outcome:
    """Settle the outcome, on the rows that answer it and the others (the exposure first)."""
    column = records.data.variable(request["case"])
    if any(other is column for other in others):
        raise InputError(
            msg("{name} is the outcome, so it cannot have another role.", name=quoted(column.name))
        )
    if not request["binomial"]:
        records.require(column, *others)
        require_answers(request, records, *others)
        return Outcome(
            column, code(records, column, OUTCOME, request["cases"], request["noncases"])
        )
    subjects = records.data.variable(request["binomial"])
    records.require(column, subjects, *others)
    require_answers(request, records, *others)
    cases = records.counts(column, msg("A number of cases"))
    total = records.counts(subjects, msg("A number of subjects"))
    if (too_many := cases > total).any():
        raise InputError(
            msg(
                "{cell} That is more than the {total:.0f} subjects in {name}. {binomial_option} "
                "takes cases and noncases together.",
                binomial_option=option("binomial"),
                cell=records.cell(column, records.spread(too_many)),
                total=total[too_many][0],
                name=quoted(subjects.name),
            )
        )
    records.drop_empty(subjects, msg("A number of subjects"))
    return Outcome(column, subjects=subjects)


def code_events(request: Request, records: Records, column: Column) -> Coding | None:
    """For person-time data: the coding of a column that marks cases, or None if it counts them."""
    if not (request["cases"] or request["noncases"]):
        found = column.categories
        numbers = found.numbers[records.present(column)]
        is_marked = np.isnan(numbers).all() or np.isin(numbers, list(found.value_labels)).all()
        # A few groups may each have one or two cases; in a longer list, 1 and 2 are codes.
        is_one_two = len(records) > _FEW_GROUPS and numbers.tolist() == [1, 2] and not column.typed
        if not (is_marked or is_one_two or marks_cases(column)):
            if found.value_labels:
                leave_out_unknown(records, column)
            return None
    return code(records, column, OUTCOME, request["cases"], request["noncases"])


def marks_cases(column: Column) -> bool:
    """Whether its labels or its unsure answers show that a column of numbers holds no counts."""
    if len(column.unsure) or column.meaning.has_sides:
        return True
    return (
        bool(column.value_labels)
        and len(column.categories) <= 2
        and labels_contradict(column.categories)
    )


def count_events(records: Records, column: Column, coding: Coding | None) -> Floats:
    if coding is not None:
        return coding.is_yes(records).astype(np.float64)
    counts = records.counts(column, msg("A number of cases"))
    if not column.typed:
        records.note(
            note(
                "counts-read",
                msg("{name} was read as each row's number of cases.", name=quoted(column.name)),
            )
        )
    return counts


def stratifiers(request: Request, records: Records) -> tuple[list[Column], list[Column]]:
    """The columns of by(), and those of them that a row must not lack."""
    columns = records.data.expand(request["by"] or ())
    for column in columns:
        records.note(*column.notes)
        if not request["missing"]:
            leave_out_unsure(records, column)
    return columns, [] if request["missing"] else columns


def code_exposure(request: Request, records: Records, column: Column) -> Coding:
    return code(records, column, EXPOSURE, request["exposed"], request["unexposed"])


def measurements(records: Records, column: Column) -> Floats:
    """Numbers whose squares can be added up. Yes counts as 1, and no as 0."""
    if column.is_date:
        raise InputError(
            msg(
                "{name} holds dates. Compare the time between two dates instead.",
                name=quoted(column.name),
            )
        )
    values = records.numbers(column)
    if not (abs(values) < 1e100).all():
        raise InputError(
            msg(
                "{name} holds numbers too large to compare. Declare them missing.",
                name=quoted(column.name),
            )
        )
    return values
