"""The values of each column to be described, by group, with those that are not known."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from epicore.analyses.common.level_counts import categories_in_use
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.column import Column
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import MISSING_STRATUM
from epicore.errors import InputError
from epicore.messages import as_label, msg, note, quoted, row_count, sentences
from epicore.methods.tables import Floats, Mask, floats
from epicore.syntax.declaration import Request
from epicore.syntax.terms import Part

Indices = NDArray[np.intp]

_MOST_GROUPS = 20


@dataclass(frozen=True, eq=False)
class Grouping:
    """With no column, everyone is in one group."""

    column: Column | None
    labels: list[str]
    # For every row of the data, in use or not.
    codes: Indices
    sizes: Floats
    # The groups but for that of missing values, which comes last.
    known: int


@dataclass(frozen=True, eq=False)
class Described:
    """The rows in which a column is known. Its values are numbers, or places among `labels`."""

    column: Column
    labels: list[str] | None
    values: Floats
    groups: Indices
    weights: Floats
    # In each group.
    missing: Floats
    # Which rows of the data these are.
    rows: Mask

    @property
    def counts(self) -> Floats:
        """A row for each category, and a column for each group."""
        shape = len(self.labels or ()), len(self.missing)
        cells = self.values.astype(np.intp) * shape[1] + self.groups
        return floats(np.bincount(cells, self.weights, shape[0] * shape[1])).reshape(shape)


def read_groups(request: Request, records: Records, *, keep_missing: bool) -> Grouping:
    codes, labels, column = (
        np.zeros(len(records.data), dtype=np.intp),
        [as_label(msg("Total"))],
        None,
    )
    known = 1
    if request["by"]:
        column = records.data.variable(request["by"])
        records.note(*column.notes, *column.spelling_notes)
        if not keep_missing:
            records.require(column)
            leave_out_unsure(records, column)
        elif not request["missing"]:
            records.note(*column.unsure_notes)
            column = column.without_unsure()
        answered = records.fork()
        answered.require(column)
        if (count := len(answered.present(column))) > _MOST_GROUPS:
            raise InputError(
                msg(
                    "{name} would make {number} groups, past the limit of {most_groups}. Cut it "
                    "into bands first.",
                    name=quoted(column.name),
                    number=count,
                    most_groups=_MOST_GROUPS,
                )
            )
        levels = categories_in_use(answered, column)
        codes = np.append(levels.lookup, len(levels))[column.categories.codes]
        labels = [*levels.labels, *[MISSING_STRATUM] * (len(answered) < len(records))]
        known = len(levels)
    sizes = floats(np.bincount(records.take(codes), records.weights(), len(labels)))
    check_subjects(sizes.sum())
    return Grouping(column, labels, codes, sizes, known)


def describe(records: Records, column: Column, part: Part, grouping: Grouping) -> Described:
    """Each column rests on its own known values, so no row is left out of the others."""
    records.note(*column.notes, *column.spelling_notes)
    has_categories = _has_categories(records, column, part)
    unknown = column.missing
    has_words = column.is_text or column.value_labels
    unsure = column.unsure if has_categories or not has_words else column.categories.unknown
    if len(unsure) and (count := records.take(np.isin(column.categories.codes, unsure)).sum()):
        unknown = unknown | np.isin(column.categories.codes, unsure)
        records.note(
            note(
                "unsure-answers",
                msg(
                    "In {name}, {rows} with an unsure answer counted as missing: {values}.",
                    rows=row_count(count),
                    name=quoted(column.name),
                    values=column.categories.listing(unsure, "or"),
                ),
            )
        )
    if records.take(unknown).all():
        none = np.empty(0)
        return Described(
            column,
            [],
            none,
            none.astype(np.intp),
            none,
            grouping.sizes,
            np.zeros(len(unknown), dtype=np.bool_),
        )
    own = records.fork()
    own.leave_out(unknown, sentences())
    own.refuse_strays(column)
    levels = categories_in_use(own, column) if has_categories else None
    values = own.numbers(column) if levels is None else floats(levels.codes(own))
    groups, weights = own.take(grouping.codes), own.weighted(np.ones(len(own)))
    missing = grouping.sizes - np.bincount(groups, weights, len(grouping.sizes))
    return Described(
        column,
        None if levels is None else levels.labels,
        values,
        groups,
        weights,
        missing,
        own.spread(np.ones(len(own), dtype=np.bool_)),
    )


def _has_categories(records: Records, column: Column, part: Part) -> bool:
    if part.prefix:
        return part.prefix == "i"
    if column.meaning.kind:
        return column.meaning.kind != "number"
    if column.is_text:
        found = column.categories
        return not len(column.strays) and bool(np.isnan(found.numbers).any())
    labelled = column.value_labels
    if labelled and np.isin(column.categories.numbers, list(labelled)).all():
        records.note(
            note(
                "labelled-categories",
                msg(
                    "Every value of {name} has a label, so they are categories.",
                    name=quoted(column.name),
                ),
            )
        )
        return True
    return False
