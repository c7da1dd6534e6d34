"""Records to a table of counts, by the categories of one column or of two."""

from dataclasses import dataclass

from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.column import Column
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import msg, quoted
from epicore.methods.tables import Floats

MOST_ROWS, MOST_COLUMNS = 12_000, 80


@dataclass(frozen=True, eq=False)
class TwoWay:
    counts: Floats
    rows: Strata
    # With no column of its own, in a one-way table.
    columns: Strata


def cross(records: Records, down: Column, across: Column | None, *, with_missing: bool) -> TwoWay:
    """Only the categories that somebody has."""
    if down is across:
        raise InputError(msg("The rows and the columns must be two different columns of the data."))
    for column in filter(None, (down, across)):
        records.note(*column.notes)
    if not with_missing:
        records.require(*filter(None, (down, across)))
        for column in filter(None, (down, across)):
            leave_out_unsure(records, column)
    rows, columns = stratify(records, [down]), stratify(records, [across] if across else [])
    for side, most in ((rows, MOST_ROWS), (columns, MOST_COLUMNS)):
        if side.count > most:
            raise InputError(
                msg(
                    "{name} has {number} categories, past the limit of {most}. Cut it into bands "
                    "first.",
                    name=quoted(side.columns[0].name),
                    number=side.count,
                    most=most,
                )
            )
    counts = rows.split_sum(columns.codes, columns.count, records.weights()).T
    check_subjects(counts.sum())
    return TwoWay(counts, rows, columns)
