"""Events and person-time in the rows that stset declared."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from epicore.analyses.common.outcome import require_answers
from epicore.dataset.categories import Codes
from epicore.dataset.column import Column
from epicore.dataset.follow_up import (
    END,
    EVENT,
    START,
    USED,
    Declaration,
    exit_times,
    is_split,
    source_rows,
)
from epicore.dataset.records import Census, Records, check_subjects
from epicore.errors import InputError
from epicore.messages import msg, note, plural, quoted, sentences
from epicore.methods.tables import Floats, floats
from epicore.presentation.group_names import Group, name_event
from epicore.syntax.declaration import Request


@dataclass(frozen=True, eq=False)
class FollowUp:
    """Ask for its amounts once the rows are settled."""

    records: Records
    declared: Declaration

    @property
    def event(self) -> Group:
        """stset labelled its column of events by the values that it took for one."""
        return name_event(self.records.data.variables[EVENT], None)

    def amounts(self) -> tuple[Floats, Floats]:
        """Each row's events and its time."""
        records, columns = self.records, self.records.data.variables
        events = records.weighted(records.counts(columns[EVENT], msg("A number of events")))
        check_subjects(events.sum())
        times = records.numbers(columns[END]) - records.numbers(columns[START])
        if (empty := times <= 0).any():
            cell = records.cell(columns[END], records.spread(empty))
            raise InputError(
                msg(
                    "{cell} That is not after the start of follow-up. Declare the follow-up again.",
                    cell=cell,
                )
            )
        return events, records.weighted(times)

    def people(self, groups: Codes | None = None, count: int = 1) -> Floats:
        """The people with any time in each group. One who moves counts in both."""
        people = self.declared.people[self.records.take(source_rows(self.records.data))]
        places = np.zeros(len(people), dtype=np.intp) if groups is None else groups
        weights, pairs = self.records.weights(), people * count + places
        # The pieces of one person's time lie together, so most repeats go without sorting.
        kept = np.flatnonzero(np.diff(pairs, prepend=-1))
        if (np.diff(pairs[kept]) < 0).any():
            kept = kept[np.unique(pairs[kept], return_index=True)[1]]
        return floats(np.bincount(places[kept], None if weights is None else weights[kept], count))


def follow(request: Request, records: Records, columns: Sequence[Column]) -> FollowUp:
    """Narrow the rows to those at risk that answer these columns, the exposure first."""
    data = records.data
    declared = exit_times(data, request.syntax.name).declaration
    for column in columns:
        if column.name in (START, END, EVENT, USED, declared.event):
            raise InputError(
                msg(
                    "{name} is part of the follow-up, so it cannot have another role.",
                    name=quoted(column.name),
                )
            )
    if declared.weight:
        weight = data.variable(declared.weight)
        if request["fweight"] and data.variable(request["fweight"]).name != weight.name:
            raise InputError(
                msg("stset has weighted the rows by {name} already.", name=quoted(weight.name))
            )
        records.require(weight)
        records.weigh(weight)
    records.note(*data.variables[END].notes)
    if not records.numbers(data.variables[USED]).any():
        raise InputError(sentences(msg("None of these rows has time at risk."), *records.notes))
    records.drop_empty(data.variables[USED], msg("The mark of rows in use"))
    found, rows_before = FollowUp(records, declared), len(records)
    people = found.people().item()
    records.census = Census(people, lambda left: FollowUp(left, declared).people().item())
    records.require(*(data.variables[name] for name in (START, END, EVENT)), *columns)
    require_answers(request, records, *columns)
    if is_split(data) and len(records) < rows_before:
        lost = people - found.people().item()
        records.note(
            note(
                "people-left-out",
                plural(
                    "With the intervals left out went {count} person.",
                    "With the intervals left out went {count} people.",
                    lost,
                ),
            )
        )
    return found
