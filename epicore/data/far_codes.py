"""Numbers such as 99 that stand far from a column's other values, and so may mean unknown."""

import numpy as np

from epicore.data.dataset import Column

_CODES = (-9999, -999, -99, -9, -1, 8, 9, 77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9998, 9999)


def far_places(column: Column) -> list[int]:
    """Among the categories of a column of numbers, which may hold a few words such as <1."""
    found = column.categories
    order = np.argsort(found.numbers)[: np.count_nonzero(~np.isnan(found.numbers))]
    numbers, counts = found.numbers[order], found.frequencies[order]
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
        gap = numbers[at] - high
        is_heaped = gap >= max(4, 0.1 * (high - low)) and counts[at] >= 3 * counts[plain].mean()
        is_repeated = counts[at] >= 3 and gap >= max(10, 0.25 * (high - low))
        if is_heaped or is_repeated or gap >= max(4, 0.5 * (high - low)):
            far.append(at)
        else:
            high = numbers[at]
    return [int(order[at]) for at in far if order[at] not in column.unsure]


def far_codes(column: Column) -> list[float]:
    # Sorting a long column of measurements is slow, and most hold no code at all.
    if column.is_text or column.typed or not np.isin(column.cells, _CODES).any():
        return []
    return [float(column.categories.numbers[at]) for at in far_places(column)]
