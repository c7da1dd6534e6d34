"""The functions of a formula that take numbers and give numbers."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from epicore.dates import calendar
from epicore.expressions.derived_columns import TEXT_FUNCTIONS
from epicore.methods.tables import Floats


def _round(number: Floats, unit: Any = 1.0) -> Floats:
    """A half goes up, as in Stata. Dividing by 10 gives 0.3 where multiplying by 0.1 does not."""
    count, per_one = np.floor(number / unit + 0.5), np.divide(1, unit)
    rounded = np.where(per_one % 1 == 0, count / per_one, count * unit)
    return np.where(unit == 0, number, rounded)


# These take a date first, and give a number.
OF_A_DATE: dict[str, Callable[..., Any]] = {
    "year": lambda days: calendar.parts(days)[0],
    "quarter": lambda days: (calendar.parts(days)[1] + 2) // 3,
    "month": lambda days: calendar.parts(days)[1],
    "day": lambda days: calendar.parts(days)[2],
    "dow": calendar.day_of_week,
    "doy": calendar.day_of_year,
    # Stata's weeks start on 1 January, and the last is long.
    "week": lambda days: np.minimum((calendar.day_of_year(days) + 6) // 7, 52),
    "isoweek": calendar.iso_week,
    "isoyear": calendar.iso_year,
    "mmwrweek": lambda days: calendar.iso_week(days, calendar.SUNDAY),
    "mmwryear": lambda days: calendar.iso_year(days, calendar.SUNDAY),
    "age": calendar.age,
}
NUMERIC: dict[str, Callable[..., Any]] = {
    **OF_A_DATE,
    "-": np.negative,
    "abs": np.abs,
    "ceil": np.ceil,
    "dofc": np.floor,
    "exp": np.exp,
    "floor": np.floor,
    "hours": lambda days: np.round(days * 86_400_000) / 3_600_000,
    "int": lambda number: np.trunc(number) + 0.0,
    "ln": np.log,
    "log": np.log,
    "log10": np.log10,
    "max": lambda *numbers: reduce(np.fmax, numbers),
    "mdy": lambda month, day, year: calendar.from_parts(year, month, day),
    "min": lambda *numbers: reduce(np.fmin, numbers),
    "mod": lambda number, by: np.where(by > 0, np.mod(number, by), np.nan),
    "round": _round,
    "sqrt": np.sqrt,
}
_MANY = 1000
# The least and the most arguments of every function.
FUNCTIONS = {name: (1, 1) for name in (*NUMERIC, "td", "tc") if name != "-"} | {
    **dict.fromkeys(("all", "any", "mi", "missing"), (1, _MANY)),
    **dict.fromkeys(("atleast", "inlist", "max", "min"), (2, _MANY)),
    **dict.fromkeys(("age", "datetime", "mod"), (2, 2)),
    **dict.fromkeys(("cond", "inrange", "mdy"), (3, 3)),
    **dict.fromkeys(("clock", "date", "period"), (2, 3)),
    "round": (1, 2),
    **{name: (1 + len(kinds),) * 2 for name, (_, kinds) in TEXT_FUNCTIONS.items()},
}
