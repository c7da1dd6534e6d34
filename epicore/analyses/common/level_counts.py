"""Cases and subjects, or person-time, at each level of an exposure in each stratum."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from epicore.analyses.common.outcome import (
    code_events,
    code_exposure,
    count_events,
    read_outcome,
    require_answers,
    stratifiers,
)
from epicore.dataset import limits
from epicore.dataset.coding import Coding
from epicore.dataset.column import Column
from epicore.dataset.levels import Levels, order_levels
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import Text, listed, msg, quoted
from epicore.methods.tables import Counts, Floats, Rates
from epicore.syntax.declaration import Request
from epicore.syntax.terms import Part

_MOST_CELLS = 10_000_000


@dataclass(frozen=True, eq=False)
class LevelCounts:
    """A row for each level, and a column for each stratum. A coding has no, then yes."""

    column: Column
    grouping: Coding | Levels
    reference: int
    cases: Floats
    sizes: Floats
    has_time: bool
    outcome: Coding | None

    @property
    def labels(self) -> Sequence[Text]:
        if isinstance(self.grouping, Levels):
            return self.grouping.labels
        found, sides = self.column.categories, (self.grouping.no, self.grouping.yes)
        return [listed(found.labels(side[:5]), most=4, joiner="or") for side in sides]

    def against_reference(self, level: int) -> Counts | Rates:
        (a, b), (n1, n0) = (each[[level, self.reference]] for each in (self.cases, self.sizes))
        return Rates(a, b, n1, n0) if self.has_time else Counts(a, b, n1 - a, n0 - b)


def categories_in_use(records: Records, column: Column) -> Levels:
    if (count := len(records.present(column))) > limits.CATEGORIES:
        raise InputError(
            msg(
                "{name} has {number} categories, past the limit of {categories}. Cut it into "
                "bands first.",
                name=quoted(column.name),
                number=count,
                categories=limits.CATEGORIES,
            )
        )
    return order_levels(records, column)


def reference_level(levels: Levels, part: Part, records: Records) -> int:
    """The level that the others are set against."""
    if part.base is not None:
        return levels.position(part.base, "ib")
    if part.rule == "freq":
        return int(np.bincount(levels.codes(records), records.weights()).argmax())
    if part.rule:
        return len(levels) - 1 if part.rule == "last" else 0
    return levels.reference(records)


def has_several_levels(column: Column) -> bool:
    """Whether it was said to hold categories, and they make more than two groups."""
    said = column.meaning
    is_said = said.kind in ("categories", "ordered") or said.reference is not None
    return is_said and not said.has_sides and len(column.categories) - len(column.unsure) > 2


def read_events(request: Request, records: Records, *others: Column) -> Coding | None:
    """Settle the outcome of person-time data, as `read_outcome` does that of subjects."""
    case, time = (records.data.variable(request[name]) for name in ("case", "time"))
    if case is time:
        raise InputError(msg("Cases and person-time must be different columns."))
    records.require(case, time, *others)
    require_answers(request, records, *others)
    return code_events(request, records, case)


def tabulate_levels(request: Request, records: Records, column: Column, part: Part) -> LevelCounts:
    by, needed = stratifiers(request, records)
    if request["time"]:
        coding = read_events(request, records, column, *needed)
    else:
        outcome = read_outcome(request, records, column, *needed)
        coding = outcome.coding
    grouping: Coding | Levels
    is_coded = request["exposed"] or request["unexposed"]
    if part.prefix or (has_several_levels(column) and not is_coded):
        grouping = categories_in_use(records, column)
        if len(grouping) < 2:
            raise InputError(msg("It has one category in the rows in use."))
        reference, count = reference_level(grouping, part, records), len(grouping)
        codes = grouping.codes(records)
    else:
        grouping = code_exposure(request, records, column)
        reference, count, codes = 0, 2, grouping.is_yes(records).astype(np.intp)
    strata = stratify(records, by)
    if count * strata.count > _MOST_CELLS:
        raise InputError(
            msg(
                "Its categories times the strata are past the limit of {most_cells}.",
                most_cells=_MOST_CELLS,
            )
        )
    amounts = _events(request, records, coding) if request["time"] else outcome.amounts(records)
    cases, sizes = (strata.split_sum(codes, count, each) for each in amounts)
    check_subjects(cases.sum())
    if ((cases > 0) & (sizes == 0)).any():
        raise InputError(
            msg("Some cases have no person-time. Check {time}.", time=quoted(request["time"]))
        )
    return LevelCounts(column, grouping, reference, cases, sizes, bool(request["time"]), coding)


def _events(request: Request, records: Records, coding: Coding | None) -> tuple[Floats, Floats]:
    case, time = (records.data.variable(request[name]) for name in ("case", "time"))
    cases, times = count_events(records, case, coding), records.amounts(time, msg("Person-time"))
    return records.weighted(cases), records.weighted(times)
