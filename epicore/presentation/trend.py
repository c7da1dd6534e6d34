"""What a trend over the levels of an exposure is measured in, and when it means little."""

from typing import NamedTuple

import numpy as np

from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.levels import Levels
from epicore.dataset.side_names import column_name
from epicore.messages import Message, Note, listed, msg, note, quoted, warning

_UNITS = {
    "": msg("unit"),
    "year": msg("year"),
    "month": msg("month"),
    "week": msg("week"),
    "day": msg("day"),
}


class TrendUnit(NamedTuple):
    # For a table: "per year of age".
    label: Message
    # For a sentence, after "for each increase of": "one year in age".
    increase: Message


def trend_unit(levels: Levels) -> TrendUnit:
    """What one unit of the scores is."""
    column, scores = levels.column, levels.scores
    name = column_name(column)
    if scores is not None:
        numbers = column.categories.numbers[levels.members]
        are_own = [column.scores.get(number, number) for number in numbers] == list(scores)
        if are_own and (column.unit or not column.value_labels):
            return unit_of(column)
        if (np.diff(scores) != 1).any():
            said = {"name": name, "scores": listed(map(plain, scores))}
            return TrendUnit(
                msg("per unit of the score of {name} (scored {scores})", **said),
                msg("one in the score of {name} (scored {scores})", **said),
            )
    return TrendUnit(
        msg("per category of {name}", name=name), msg("one category in {name}", name=name)
    )


def unit_of(column: Column) -> TrendUnit:
    """One unit of a column's own numbers."""
    unit = _UNITS[column.unit]
    said = {"unit": unit, "name": column_name(column)}
    return TrendUnit(msg("per {unit} of {name}", **said), msg("one {unit} in {name}", **said))


def order_notes(levels: Levels) -> list[Note]:
    """Says why a trend that was computed is not in the paper table."""
    if levels.scores is None or levels.is_order_known or len(levels) < 3:
        return []
    return [
        note(
            "no-order",
            msg(
                "The categories of {name} are in no known order, so the paper table leaves out "
                "the trend over their codes. To show it, declare the column ordered.",
                name=quoted(levels.column.name),
            ),
        )
    ]


def order_cautions(levels: Levels) -> list[Note]:
    """For a result that is nothing but the trend, and so cannot leave it out."""
    if levels.scores is None or levels.is_order_known:
        return []
    return [
        warning(
            "no-order",
            msg(
                "The categories of {name} are in no known order, and this trend runs over their "
                "codes. Declare the column ordered, or compare two of its categories.",
                name=quoted(levels.column.name),
            ),
        )
    ]
