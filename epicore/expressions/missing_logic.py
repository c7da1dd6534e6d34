"""Arithmetic and logic on values that may be missing.

A comparison with a missing value is false. So that a note can say where that mattered, each
operation also follows three-valued logic, and works out what Stata would get.
"""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from epicore.dataset.categories import Codes, looked_up
from epicore.messages import Message, Note, listed, msg, note, quoted, row_count, sentences
from epicore.methods.tables import Floats, Mask, floats

NOWHERE: Mask = np.zeros((), dtype=np.bool_)
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Worked(NamedTuple):
    """What an expression comes to, in one number or in one for each row."""

    values: Floats
    # The same array as `values`, until a missing value is compared.
    in_stata: Floats
    # Where the value might be another, were the missing values known.
    doubtful: Mask


def certain(values: Any) -> Worked:
    values = floats(values)
    return Worked(values, values, NOWHERE)


def by_category(holds: Mask, codes: Codes, missing: Mask, in_stata: bool) -> Worked:
    """A comparison that was made once for each category. `in_stata` is for the missing rows.

    Its truths take a byte a row, and must be `widened` for arithmetic.
    """
    values: Any = looked_up(np.append(holds, False).astype(np.int8), codes)
    if not missing.any():
        return Worked(values, values, NOWHERE)
    return Worked(values, np.where(missing, in_stata, values), missing)


def widened(worked: Worked) -> Worked:
    values = floats(worked.values)
    in_stata = values if worked.in_stata is worked.values else floats(worked.in_stata)
    return Worked(values, in_stata, worked.doubtful)


def calculated(function: Callable[..., Any], *operands: Worked) -> Worked:
    values = _finite(function(*(each.values for each in operands)))
    if not any(each.doubtful.any() for each in operands):
        return certain(values)
    doubtful = reduce(operator.or_, (each.doubtful for each in operands))
    for each in operands:
        settles = np.isnan(each.values) | ((each.values == 0) & (function is np.multiply))
        doubtful = doubtful & ~(settles & ~each.doubtful)
    return Worked(values, _finite(function(*(each.in_stata for each in operands))), doubtful)


def compared(left: Worked, sign: str, right: Worked) -> Worked:
    test = COMPARISONS[sign]
    lacking = np.isnan(left.values) | np.isnan(right.values)
    doubtful = lacking | left.doubtful | right.doubtful
    if not doubtful.any():
        return certain(test(left.values, right.values))
    # To Stata, missing is larger than any number.
    in_stata = test(*(np.nan_to_num(each.in_stata, nan=np.inf) for each in (left, right)))
    return Worked(floats(test(left.values, right.values) & ~lacking), floats(in_stata), doubtful)


def mirrored(sign: str) -> str:
    """The sign that says the same with its two sides changed over."""
    return sign.translate(str.maketrans("<>", "><"))


def at_least(count: Floats, truths: Sequence[Worked]) -> Worked:
    """1 where enough of them surely hold, 0 where too few can, and missing in the other rows."""
    sure = sum((each.values != 0) & ~each.doubtful for each in truths)
    possible = sum((each.values != 0) | each.doubtful for each in truths)
    return certain(np.where(sure >= count, 1, np.where(possible < count, 0, np.nan)))


def as_truth(operand: Worked) -> Worked:
    return compared(operand, "!=", certain(0.0))


def negated(operand: Worked) -> Worked:
    return compared(operand, "==", certain(0.0))


def joined(left: Worked, sign: str, right: Worked) -> Worked:
    """Two truths joined by & or |. One that is sure to be false settles &, and a true one |."""
    join, settling = (np.minimum, 0) if sign == "&" else (np.maximum, 1)
    values, doubtful = join(left.values, right.values), left.doubtful | right.doubtful
    if not doubtful.any():
        return Worked(values, values, NOWHERE)
    for each in (left, right):
        doubtful = doubtful & (each.doubtful | (each.values != settling))
    return Worked(values, join(left.in_stata, right.in_stata), doubtful)


def chosen(test: Worked, yes: Worked, no: Worked) -> Worked:
    """`yes` where the test holds, `no` where it does not, and missing where the test is."""
    lacking, holds = np.isnan(test.values), test.values != 0
    values = np.where(lacking, np.nan, np.where(holds, yes.values, no.values))
    matters = yes.doubtful | no.doubtful | differ(yes.values, values) | differ(no.values, values)
    doubtful = np.where(
        test.doubtful | lacking, matters, np.where(holds, yes.doubtful, no.doubtful)
    )
    return Worked(values, np.where(test.in_stata != 0, yes.in_stata, no.in_stata), doubtful)


def differ(first: Floats, second: Floats) -> Mask:
    return np.asarray((first != second) & ~(np.isnan(first) & np.isnan(second)))


def decision_note(
    command: str, names: Sequence[str], rows: int, fate: Message, unlike: int
) -> Note:
    """Says that missing values decided some rows, of which Stata would treat `unlike` otherwise."""
    said = {"command": quoted(" ".join(command.split()), 200), "rows": row_count(rows)}
    decided = msg("In {command}, a missing value decided {rows}.", **said)
    if names:
        decided = msg(
            "In {command}, a missing value of {names} decided {rows}.",
            **said,
            names=listed(map(quoted, names), joiner="or"),
        )
    stata = (
        msg("Stata has no such rule, and would differ in {rows}.", rows=row_count(unlike))
        if unlike
        else msg("Stata would do the same.")
    )
    rule = msg("A comparison with a missing value is false.")
    return note("decided-by-missing", sentences(decided, fate, rule, stata))


def _finite(result: Any) -> Floats:
    values = floats(result)
    return np.where(np.isfinite(values), values, np.nan)
