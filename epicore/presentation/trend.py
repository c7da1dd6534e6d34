"""What a trend over the levels of an exposure is measured in, and when it means little."""

import numpy as np

from epicore.dataset.categories import plain
from epicore.dataset.levels import Levels
from epicore.dataset.notes import Caution
from epicore.errors import listed, quoted
from epicore.presentation.speech import spoken


def trend_unit(levels: Levels) -> str:
    """What one unit of the scores is, as in "year of age", to follow "per" or "for each"."""
    column, scores = levels.column, levels.scores
    name = spoken(column.title)
    if scores is None:
        return f"category of {name}"
    numbers = column.categories.numbers[levels.members]
    if [column.scores.get(number, number) for number in numbers] == list(scores) and (
        column.unit or not column.value_labels
    ):
        return f"{column.unit or 'unit'} of {name}"
    if (np.diff(scores) == 1).all():
        return f"category of {name}"
    return f"unit of the score of {name} (scored {listed(map(plain, scores))})"


def order_notes(levels: Levels) -> list[str]:
    """Says why a trend that was computed is not in the paper table."""
    if levels.scores is None or levels.is_order_known or len(levels) < 3:
        return []
    return [
        f"The categories of {quoted(levels.column.name)} are in no known order, so the paper "
        "table leaves out the trend over their codes. To show it, declare the column ordered."
    ]


def order_cautions(levels: Levels) -> list[str]:
    """For a result that is nothing but the trend, and so cannot leave it out."""
    if levels.scores is None or levels.is_order_known:
        return []
    return [
        Caution(
            f"The categories of {quoted(levels.column.name)} are in no known order, and this trend "
            "runs over their codes. Declare the column ordered, or compare two of its categories."
        )
    ]
