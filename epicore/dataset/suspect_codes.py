"""Numbers such as 99 that stand far from a column's other values, and so may mean unknown."""

import numpy as np

from epicore.dataset.column import Column

# For each code, the share of the range of the other values by which it must lie beyond them.
# Those that are often true values need the wider gap.
_GAPS = {
    **dict.fromkeys((8, 9), 0.5),
    **dict.fromkeys((77, 88, 777, 888), 0.25),
    **dict.fromkeys((97, 98, 99, 997, 998, 999, 9998, 9999), 0.07),
}
_LEAST_GAP = 4
_CODES = (-9999, -999, -99, -9, -1, *_GAPS)


def far_places(column: Column) -> list[int]:
    """Among the categories of a column of numbers, which may hold a few words such as <1.

    How often a value occurs plays no part. Duplicates and weights thus change nothing, and
    excluding rows can only widen a gap.
    """
    if not column.is_text and not _ends_in_a_code(column):
        return []
    found = column.categories
    order = np.argsort(found.numbers)[: np.count_nonzero(~np.isnan(found.numbers))]
    numbers = found.numbers[order]
    is_code = np.isin(numbers, _CODES)
    if column.value_labels:
        # A code with a label of its own, such as 9 = Other, is an answer.
        is_code &= ~np.isin(numbers, list(column.value_labels)) | np.isin(order, found.unknown)
    if len(plain := np.flatnonzero(~is_code)) < 2:
        return []
    low, high = numbers[plain[0]], numbers[plain[-1]]
    far = [at for at in range(plain[0]) if numbers[at] < 0 <= low and numbers[at] != -1]
    far += [at for at in range(plain[0]) if numbers[at] == -1 and low >= 0 and len(plain) > 2]
    for at in range(plain[-1] + 1, len(numbers)):
        if numbers[at] - high >= max(_LEAST_GAP, _GAPS.get(numbers[at], 0.5) * (high - low)):
            far.append(at)
        else:
            high = numbers[at]
    return [int(order[at]) for at in far if order[at] not in column.unsure]


def _ends_in_a_code(column: Column) -> bool:
    """Sorting a long column of measurements is slow, and most hold no code at all."""
    cells = np.asarray(column.cells)
    return len(cells) > 0 and (np.fmax.reduce(cells) in _CODES or np.fmin.reduce(cells) in _CODES)


def far_codes(column: Column) -> list[float]:
    if column.is_text or column.typed:
        return []
    return [float(column.categories.numbers[at]) for at in far_places(column)]
