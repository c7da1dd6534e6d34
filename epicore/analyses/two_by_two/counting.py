"""From a calculator's numbers or from records to the same thing: counts by stratum."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Generic

import numpy as np

from epicore.analyses.common.outcome import (
    code_events,
    code_exposure,
    count_events,
    read_outcome,
    stratifiers,
)
from epicore.dataset.column import Column
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import msg, option, quoted
from epicore.methods.tables import Counts, Floats, Rates, T
from epicore.presentation.group_names import GroupRole, Groups, name_event, name_groups
from epicore.syntax.declaration import Request


@dataclass(frozen=True, eq=False)
class Study(Generic[T]):
    counts: T
    groups: Groups
    # None without by().
    strata: Strata | None = None
    # Each stratum's value of the columns named in standard() and trend(), by option.
    per_stratum: Mapping[str, Floats] = field(default_factory=dict)


def typed_counts(request: Request, noncases: GroupRole = GroupRole.NONCASES) -> Study[Counts]:
    counts = Counts.of(*(request[cell] for cell in "abcd"))
    check_subjects(counts.total.sum())
    return Study(counts, name_groups(request, noncases=noncases))


def typed_rates(request: Request) -> Study[Rates]:
    rates = Rates.of(*(request[cell] for cell in ("a", "b", "n1", "n0")))
    check_subjects(rates.m1.sum())
    return Study(rates, name_groups(request))


def tabulate_counts(
    request: Request, records: Records, noncases: GroupRole = GroupRole.NONCASES
) -> Study[Counts]:
    exposure = records.data.variable(request["exposure"])
    by, needed = stratifiers(request, records)
    extras = _stratum_columns(request, records)
    outcome = read_outcome(request, records, exposure, *needed, *extras.values())
    coding = code_exposure(request, records, exposure)
    strata, exposed = stratify(records, by), coding.is_yes(records)
    if outcome.coding is None:
        (b, a), (n0, n1) = (strata.split_sum(exposed, 2, x) for x in outcome.amounts(records))
        c, d = n1 - a, n0 - b
    else:
        # One pass over small integers, which matters with millions of rows.
        cell = outcome.coding.is_yes(records).view(np.int8) * 2 + exposed
        d, c, b, a = strata.split_sum(cell, 4, records.weights())
    counts = Counts(a, b, c, d)
    check_subjects(counts.total.sum())
    groups = name_groups(request, outcome.coding, coding, noncases)
    return Study(counts, groups, strata if by else None, _per_stratum(records, strata, extras))


def tabulate_rates(request: Request, records: Records) -> Study[Rates]:
    case, exposure, time = (records.data.variable(request[n]) for n in ("case", "exposure", "time"))
    if len({case.name, exposure.name, time.name}) < 3:
        raise InputError(msg("Cases, exposure and person-time must be three different columns."))
    by, needed = stratifiers(request, records)
    extras = _stratum_columns(request, records)
    records.require(case, exposure, time, *needed, *extras.values())
    outcome = code_events(request, records, case)
    coding = code_exposure(request, records, exposure)
    cases = count_events(records, case, outcome)
    strata, exposed = stratify(records, by), coding.is_yes(records)
    b, a = strata.split_sum(exposed, 2, records.weighted(cases))
    n0, n1 = strata.split_sum(
        exposed, 2, records.weighted(records.amounts(time, msg("Person-time")))
    )
    rates = Rates(a, b, n1, n0)
    check_subjects(rates.m1.sum())
    _check_person_time(rates, strata, time)
    groups = name_groups(request, outcome, coding)
    if outcome is None and not case.typed:
        groups = replace(
            groups, cases=replace(name_event(case, None), given_name=groups.cases.given_name)
        )
    return Study(rates, groups, strata if by else None, _per_stratum(records, strata, extras))


def _stratum_columns(request: Request, records: Records) -> dict[str, Column]:
    names = {role: request[role] for role in ("standard", "trend")}
    return {role: records.data.variable(name) for role, name in names.items() if name}


def _per_stratum(records: Records, strata: Strata, columns: dict[str, Column]) -> dict[str, Floats]:
    found = {}
    for name, column in columns.items():
        if name == "standard":
            found[name] = strata.constant(
                records.amounts(column, msg("A standard weight")), column, msg("A standard weight")
            )
            if not found[name].any():
                raise InputError(
                    msg("The standard weights in {name} are all 0.", name=quoted(column.name))
                )
        else:
            found[name] = strata.constant(records.numbers(column), column, option(name))
    return found


def _check_person_time(rates: Rates, strata: Strata, time: Column) -> None:
    for group, cases, amount in (
        (msg("The exposed"), rates.a, rates.n1),
        (msg("The unexposed"), rates.b, rates.n0),
    ):
        if not amount.any():
            raise InputError(
                msg(
                    "{group} have no person-time in {name}, so they have no rate.",
                    group=group,
                    name=quoted(time.name),
                )
            )
        if (timeless := (cases > 0) & (amount == 0)).any():
            raise InputError(
                msg(
                    "{group} have cases but no person-time where {title} is {listing}. Check "
                    "{name}.",
                    group=group,
                    title=strata.title,
                    listing=strata.listing(timeless),
                    name=quoted(time.name),
                )
            )
