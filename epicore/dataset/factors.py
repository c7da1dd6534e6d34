"""The order and the reference category that an unordered factor brings from its file."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from epicore.dataset.answer_words import as_yes_no, is_unsure
from epicore.dataset.categories import folded
from epicore.dataset.column import Column
from epicore.dataset.ordering import as_number


def with_factor_levels(column: Column, levels: Sequence[str]) -> Column:
    """The column with the first of these levels as its reference, and its words in their order.

    Numbers and bands stay in order of size. Levels in the order of the alphabet were chosen by
    nobody, and Yes is often put before No for a table's sake, so neither changes anything.
    """
    keys = [folded(level) for level in levels]
    is_yes_no = all(as_yes_no(level) is not None or is_unsure(level) for level in levels)
    if keys == sorted(keys) or is_yes_no:
        return column
    found, cells = column.categories, column.cells
    if isinstance(cells, pd.Categorical):
        places = {key: at for at, key in reversed(list(enumerate(keys)))}
        exact = {level: at for at, level in enumerate(levels)}

        def place(text: str) -> int:
            return exact.get(text, places.get(folded(text), len(keys)))

        first = min(found.values, key=place, default=None)
        in_order = cells.reorder_categories(sorted(cells.categories, key=place))
        column = replace(column, cells=in_order, keeps_order=True)
    else:
        held = set(found.numbers.tolist())
        first = next((number for number in map(as_number, levels) if number in held), None)
    if first is None or column.is_date or first == column.categories.value(0):
        return column
    return replace(column, meaning=replace(column.meaning, reference=first))
