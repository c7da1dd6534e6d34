"""Reading sampling weights, and noticing those that are given as frequencies."""

import re

from epicore.dataset.column import Column
from epicore.dataset.exclusions import EXCLUDED
from epicore.dataset.records import Records
from epicore.messages import Note, msg, person_count, quoted, row_count, warning
from epicore.methods.tables import Floats

_NAME = re.compile(
    r"(?i)(?<![a-z])(p?w(ei)?g?h?ts?|(sampl\w*|s|p)weights?|pesos?|pond\w*|poids|h?v005)(?![a-z])|^wt"
)
_MANY_ROWS, _LARGE = 300, 10


def sampling_weights(records: Records, column: Column) -> Floats:
    """For every row of the data. Rows with none, or with zero, are left out and counted."""
    records.require(column)
    is_zero = records.amounts(column, msg("A sampling weight")) == 0
    records.leave_out(
        records.spread(is_zero),
        msg("Left out: {rows} with a sampling weight of zero.", rows=EXCLUDED),
    )
    return column.as_numbers()


def frequency_doubts(records: Records, column: Column) -> list[Note]:
    """A table of counts has few rows. A long list whose rows all count many times is a survey."""
    weights = records.numbers(column)
    names = [column.name, *records.data.review.made_from.get(column.name, ())]
    is_named = (
        any(map(_NAME.search, names)) and len(weights) >= _MANY_ROWS / 10 and weights.max() > 1
    )
    if column.typed or not (is_named or (len(weights) >= _MANY_ROWS and weights.min() >= _LARGE)):
        return []
    return [
        warning(
            "sampling-weight",
            msg(
                "{name} looks like a sampling weight. As a frequency it makes {rows} count as "
                "{people}, so the confidence intervals would be far too narrow. If it is one, use "
                "the Survey page (svyset).",
                name=quoted(column.name),
                rows=row_count(len(weights)),
                people=person_count(weights.sum()),
            ),
        )
    ]
