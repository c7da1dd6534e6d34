"""Cases and populations by group and stratum, with the weights or rates to standardize them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from epicore.analyses.common.outcome import code_events, count_events, stratifiers
from epicore.analyses.standardized.standard_populations import STANDARDS, Standard, match_ages
from epicore.dataset import limits
from epicore.dataset.categories import Value, plain
from epicore.dataset.coding import leave_out_unsure, locate
from epicore.dataset.column import Column
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Text,
    as_label,
    listed,
    msg,
    option,
    plural,
    quoted,
    row_count,
    warning,
)
from epicore.methods.tables import Floats, Mask
from epicore.syntax.declaration import Request


@dataclass(frozen=True, eq=False)
class Populations:
    """`cases` and `sizes` have a row for each group and a column for each stratum."""

    groups: Strata
    # Of the groups that have a population, and so a row.
    group_labels: list[str]
    strata_title: Text
    # The same for a sentence.
    strata_names: Text
    strata_labels: list[str]
    cases: Floats
    sizes: Floats
    weights: Floats
    # Completes "standardized to …".
    standard: Message
    # The ages of a truncated rate, such as "35–64".
    truncated_to: str = ""

    def cells(self, chosen: Mask) -> Text:
        """The first few of some groups' strata, as prose."""

        def name(group: int, stratum: int) -> Message:
            own = quoted(self.strata_labels[stratum])
            return (
                msg("{stratum} of {group}", stratum=own, group=quoted(self.group_labels[group]))
                if self.groups.columns
                else own
            )

        named = (name(*place) for place in np.argwhere(chosen))
        return listed(named)


def cases_and_sizes(
    request: Request, records: Records, size: Column, *others: Column
) -> tuple[Floats, Floats]:
    """Each row's cases and its population or time, in the rows that have them and the others."""
    case = records.data.variable(request["case"])
    names = [column.name for column in (case, size, *others)]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(
            msg("{twice} cannot have two roles. Choose another column.", twice=quoted(twice[0]))
        )
    records.require(case, size, *others)
    coding = code_events(request, records, case)
    cases = records.weighted(count_events(records, case, coding))
    check_subjects(cases.sum())
    return cases, records.weighted(records.amounts(size, msg("A population or person-time")))


def tabulate_populations(request: Request, records: Records) -> Populations:
    data, (by, needed) = records.data, stratifiers(request, records)
    columns, size = data.expand(request["strata"]), data.variable(request["population"])
    for column in columns:
        leave_out_unsure(records, column)
    amounts = cases_and_sizes(request, records, size, *columns, *needed)
    groups, strata = stratify(records, by), stratify(records, columns)
    if groups.count * strata.count > limits.STRATA:
        raise InputError(
            plural(
                "{count} group of {number} strata are past the limit of {strata} strata in all.",
                "{count} groups of {number} strata are past the limit of {strata} strata in all.",
                groups.count,
                number=strata.count,
                strata=limits.STRATA,
            )
        )
    cases, sizes = (strata.split_sum(groups.codes, groups.count, each) for each in amounts)
    pooled = (
        msg("the population of all groups together") if by else msg("the group's own population")
    )
    names = groups.labels if groups.columns else [as_label(msg("All"))]
    found = Populations(
        groups, names, strata.title, strata.names, strata.labels, cases, sizes, sizes.sum(0), pooled
    )
    if (unpeopled := (cases > 0) & (sizes == 0)).any():
        raise InputError(
            msg(
                "There are cases but no population in {cells}. Check {name}.",
                cells=found.cells(unpeopled),
                name=quoted(size.name),
            )
        )
    if not sizes.any():
        raise InputError(
            msg("There is no population, so no rate. Check {name}.", name=quoted(size.name))
        )
    found = _without_empty_groups(records, _with_standard(request, records, found, strata))
    if (lacking := (found.sizes == 0) & (found.weights > 0)).any():
        records.note(
            warning(
                "stratum-unpeopled",
                msg(
                    "There is no population in {cells}, or its row lacks a value such as the "
                    "cases. The weights were not rescaled, so the standardized rate is too low.",
                    cells=found.cells(lacking),
                ),
            )
        )
    if (unweighted := (found.weights == 0) & found.sizes.any(axis=0)).any():
        labels = listed(quoted(found.strata_labels[at]) for at in np.flatnonzero(unweighted))
        records.note(
            warning(
                "stratum-unweighted",
                msg("The standard gives no weight to {labels}, which adds nothing.", labels=labels),
            )
        )
    return found


def _without_empty_groups(records: Records, found: Populations) -> Populations:
    kept = found.sizes.sum(axis=1) > 0
    if kept.all():
        return found
    records.note(
        warning(
            "group-unpeopled",
            msg(
                "There is no population in {listing}, so no rate is given for it.",
                listing=found.groups.listing(~kept),
            ),
        )
    )
    labels = [found.group_labels[at] for at in np.flatnonzero(kept)]
    return replace(found, group_labels=labels, cases=found.cases[kept], sizes=found.sizes[kept])


def _with_standard(
    request: Request, records: Records, found: Populations, strata: Strata
) -> Populations:
    if request["base"]:
        base = group_named(found.groups, request["base"])
        if not found.sizes[base].any():
            raise InputError(
                msg(
                    "There is no population in {group_labels}, so it cannot be the standard. "
                    "Choose another group.",
                    group_labels=quoted(found.group_labels[base]),
                )
            )
        standard = msg(
            "the population of {group_labels}", group_labels=quoted(found.group_labels[base])
        )
        return replace(found, weights=found.sizes[base], standard=standard)
    if not (name := request["standard"]):
        return found
    if name.lower() in STANDARDS and name not in records.data.variables:
        return _by_age(records, found, strata, STANDARDS[name.lower()])
    try:
        column = records.data.variable(name)
    except InputError as error:
        raise InputError(
            msg(
                "{error} The built-in standards are {standards}.",
                error=error.message,
                standards=listed(STANDARDS),
            )
        ) from None
    if (missing := records.take(column.missing)).any():
        raise InputError(
            msg(
                "{name} has no standard weight where {title} is {listing}. Give every stratum its "
                "weight.",
                name=quoted(column.name),
                title=strata.title,
                listing=strata.listing(strata.sum(missing) > 0),
            )
        )
    records.note(*column.notes)
    role = msg("A standard weight")
    weights = strata.constant(records.amounts(column, role), column, role)
    if not weights.any():
        raise InputError(msg("The standard weights in {name} are all 0.", name=quoted(column.name)))
    standard = (
        msg("the standard given")
        if column.typed
        else msg("the weights in {title}", title=quoted(column.title))
    )
    return replace(found, weights=weights, standard=standard)


def group_named(groups: Strata, values: Sequence[Value]) -> int:
    if len(values) != len(groups.columns):
        raise InputError(
            msg(
                "{base_option} takes one value for each column of {by_option}: {title}.",
                base_option=option("base"),
                by_option=option("by"),
                title=groups.title,
            )
        )
    matches = [
        np.isin(part, locate(column, value, "base"))
        for column, part, value in zip(groups.columns, groups.parts, values, strict=True)
    ]
    if len(places := np.flatnonzero(np.all(matches, axis=0))) != 1:
        named = listed(quoted(plain(value)) for value in values)
        raise InputError(
            msg(
                "{base_option} names {named}, which is not one of the groups in use.",
                base_option=option("base"),
                named=named,
            )
        )
    return int(places[0])


def _by_age(
    records: Records, found: Populations, strata: Strata, standard: Standard
) -> Populations:
    if len(strata.columns) > 1:
        raise InputError(
            msg(
                "The standard has weights for age alone. Give one column of age bands as the "
                "strata, and put any other among the groups."
            )
        )
    matched = match_ages(strata.labels, standard)
    records.note(*matched.notes)
    pooling = np.eye(len(matched.labels))[matched.places]
    return replace(
        found,
        strata_labels=matched.labels,
        cases=found.cases @ pooling,
        sizes=found.sizes @ pooling,
        weights=matched.weights,
        standard=standard.name,
        truncated_to=matched.truncated_to,
    )


def reference_rates(records: Records, column: Column) -> Floats:
    """A row without one is refused: to leave it out would lose its cases too."""
    if (missing := records.take(column.missing)).any():
        first = records.data.source_rows[int(np.argmax(records.spread(missing)))]
        raise InputError(
            msg(
                "{name} has no reference rate in {rows}, first in row {first:d}. Give every row "
                "its rate.",
                rows=row_count(missing.sum()),
                name=quoted(column.name),
                first=first,
            )
        )
    records.note(*column.notes)
    return records.amounts(column, msg("A reference rate"))
