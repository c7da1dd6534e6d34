"""The spells of declared follow-up, their groups, and what every result must say of them."""

from collections.abc import Sequence

import numpy as np

from epicore.analyses.common.group_labels import group_labels
from epicore.analyses.follow_up.person_time import FollowUp
from epicore.dataset.column import Column
from epicore.dataset.follow_up import END, START, source_rows
from epicore.dataset.records import Records
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, listed, msg, quoted, warning
from epicore.methods.regression.matrix import Indices
from epicore.methods.survival import Spells
from epicore.methods.tables import Mask
from epicore.presentation.findings import Kind, Quantity

MOST_GROUPS = 20
_TIME_TITLES = {
    "years": msg("Years"),
    "months": msg("Months"),
    "weeks": msg("Weeks"),
    "days": msg("Days"),
}
_DURATIONS = {
    "years": msg("{time} years"),
    "months": msg("{time} months"),
    "weeks": msg("{time} weeks"),
    "days": msg("{time} days"),
}


def read_spells(study: FollowUp) -> Spells:
    """Ask once the rows are settled."""
    records, columns = study.records, study.records.data.variables
    is_event = study.amounts()[0] > 0
    records.note(*_other_exits(study, is_event))
    if is_event.any() and np.bincount(people_of(study)[is_event]).max() > 1:
        records.note(
            warning(
                "recurrent-events",
                msg(
                    "Some people have several events. A survival curve is then no share of "
                    "people, and a Cox model needs a robust variance."
                ),
            )
        )
    return Spells(
        records.numbers(columns[START]),
        records.numbers(columns[END]),
        is_event,
        records.weighted(np.ones(len(records))),
    )


def people_of(study: FollowUp) -> Indices:
    return study.declared.people[study.records.take(source_rows(study.records.data))]


def _other_exits(study: FollowUp, is_event: Mask) -> list[Note]:
    """One value that is no event means alive, so a second must be another way to leave."""
    records, name = study.records, study.declared.event
    if not (name and records.data.has(name)):
        return []
    column = records.data.variable(name)
    codes = records.codes(column)
    others = np.setdiff1d(
        codes[codes >= 0], np.r_[codes[is_event], column.unsure, column.categories.unknown]
    ).astype(np.intp)
    if len(others) < 2 or not is_event.any():
        return []
    return [
        warning(
            "competing-events",
            msg(
                "In {name}, {values} were all taken as censored. If one of them is an event that "
                "prevents this one, such as death from another cause, then 1 − survival "
                "overstates the risk.",
                name=quoted(column.name),
                values=column.categories.listing(others),
            ),
        )
    ]


def read_groups(records: Records, columns: Sequence[Column]) -> tuple[Indices, list[Text]]:
    """Each row's group, and their labels. With no columns, all are in one."""
    groups = stratify(records, columns)
    if groups.count > MOST_GROUPS:
        raise InputError(
            msg(
                "{name} would make {number} groups, past the limit of {most_groups}. Cut it into "
                "bands first.",
                name=listed(quoted(each.name) for each in columns),
                number=groups.count,
                most_groups=MOST_GROUPS,
            )
        )
    return groups.codes.astype(np.intp), group_labels(groups)


def time_title(study: FollowUp) -> Message:
    return _TIME_TITLES.get(study.declared.unit, msg("Time"))


def duration(study: FollowUp, time: float) -> Message:
    wording = _DURATIONS.get(study.declared.unit, msg("{time} units of time"))
    return wording.with_values(time=Quantity(time, Kind.AMOUNT))
