"""The parts of a formula that make a whole column: text functions, and x[_n-1]."""

from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
import pandas as pd

from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.row_groups import positions
from epicore.dataset.stacking import stacked, taken
from epicore.dataset.variable_settings import Meaning
from epicore.errors import InputError
from epicore.expressions.nodes import Node
from epicore.messages import msg
from epicore.methods.tables import Floats


@dataclass(frozen=True, eq=False)
class DerivedText(Column):
    """What a text function gave. It is compared letter by letter, as codes such as C34 need."""


def _part(text: str, start: float, length: float) -> str:
    """From 1, or from the end if negative. A missing length takes the rest."""
    first = int(start) - 1 if start > 0 else len(text) + int(start)
    return (
        text[first : None if np.isnan(length) else first + max(int(length), 0)]
        if first >= 0
        else ""
    )


# Each function with the types of the values that follow the column.
TEXT_FUNCTIONS: dict[str, Any] = {
    **dict.fromkeys(("lower", "strlower", "ustrlower"), (str.lower, ())),
    **dict.fromkeys(("upper", "strupper", "ustrupper"), (str.upper, ())),
    **dict.fromkeys(("trim", "strtrim"), (str.strip, ())),
    **dict.fromkeys(("substr", "usubstr"), (_part, (float, float))),
    "strpos": (lambda text, part: text.find(part) + 1 if part else 0, (str,)),
    **dict.fromkeys(("length", "strlen"), (len, ())),
}


def of_text(function: str, column: Column, given: tuple[Node, ...]) -> Column:
    """Worked out once for each different text."""
    work, kinds = TEXT_FUNCTIONS[function]
    if not all(map(isinstance, given, kinds)) or (
        work is _part and np.isnan(cast(float, given[0]))
    ):
        raise InputError(msg('Write as in substr(code, 1, 3) or strpos(code, "J4").'))
    found = replace(column, value_labels={}).categories
    results = [work(text, *given) for text in found.labels()]
    values = (plain(each) for each in given if isinstance(each, str | float))
    name = f"{function}({', '.join([column.name, *values])})"
    if function in ("strpos", "length", "strlen"):
        return Column(name, np.array([*results, np.nan], dtype=np.float64)[found.codes])
    places, texts = pd.factorize(np.array([text or None for text in results], dtype=object))
    cells = pd.Categorical.from_codes(
        np.append(places, -1)[found.codes], pd.Index(texts, dtype="str")
    )
    return DerivedText(name, cells, keeps_spellings=True, meaning=Meaning("categories"))


def subscripted(data: Dataset, column: Column, places: Floats, replaced: Column | None) -> Column:
    """The value at these places within each row's group. Outside the group it is missing.

    Stata replaces row by row, so an earlier row of the column that is being `replaced` is new.
    """
    own, sizes = positions(data)
    is_inside = (places >= 1) & (places < sizes + 1)
    rows = np.arange(len(data))
    wanted = np.where(is_inside, rows - own + np.where(is_inside, places, 0).astype(np.intp), -1)
    if replaced is None or replaced.name != column.name:
        return taken(column, wanted)
    return taken(stacked([column, replaced]), wanted + len(data) * (is_inside & (wanted < rows)))
