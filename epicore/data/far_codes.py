"""Numbers such as 99 that stand far from a column's other values, and so may mean unknown."""

import re

import numpy as np

from epicore.data.categories import plain
from epicore.data.dataset import Column

_CODE = re.compile(r"-?(9+|9+[78]|88+|77+)|-[1-8]")


def far_codes(column: Column) -> list[float]:
    if column.is_text or not len(found := column.categories):
        return []
    numbers = found.numbers
    ends = np.unique(np.r_[0 : min(3, len(found)), max(len(found) - 4, 0) : len(found)])
    codes = [at for at in ends.tolist() if _CODE.fullmatch(plain(numbers[at]))]
    rest, counts = np.delete(numbers, codes), np.delete(found.frequencies, codes)
    if len(rest) < 2:
        return []
    span, step = rest[-1] - rest[0], float(np.median(np.diff(rest)))

    def is_far(at: int) -> bool:
        gap = max(numbers[at] - rest[-1], rest[0] - numbers[at])
        # A code draws more rows than the values at the end of the range do.
        is_heaped = found.frequencies[at] >= 3 * counts[-3:].mean() and gap > 2 * step
        return bool(gap > max(span / 4, 2 * step) or is_heaped)

    return [float(numbers[at]) for at in codes if is_far(at)]
