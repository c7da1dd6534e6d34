"""Which columns suit a role, and which one is the obvious choice."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from epicore.data.categories import Value
from epicore.data.coding import evident_yes
from epicore.data.dataset import Column, Dataset

MOST_VALUES = 200
# A large file is judged by this many rows, spread over it.
_JUDGED = 20_000


class Profile(NamedTuple):
    values: int
    is_number: bool
    is_yes_no: bool
    # Whole numbers, other than a numbering of the rows.
    is_count: bool


@dataclass(frozen=True)
class Role:
    suits: Callable[[Profile], bool]
    # The words that give a column's part away.
    telling: str = "(?!)"
    is_obvious: Callable[[Profile], bool] = lambda found: True


def _is_grouping(found: Profile) -> bool:
    return 0 < found.values <= MOST_VALUES


def _is_number(found: Profile) -> bool:
    return found.is_number


def _has_few(found: Profile) -> bool:
    return 2 <= found.values <= 4


_OUTCOMES = "cases?|ill|sick|died|dead|deaths?|outcome|disease|diseased|status|events?"
_EXPOSURES = r"expos\w*|smok\w*|treat\w*|vaccin\w*"
ANY = Role(lambda found: found.values > 0)
NUMBER = Role(_is_number)
GROUPING = Role(_is_grouping, "group|sex|gender", _has_few)
OUTCOME = Role(_is_grouping, _OUTCOMES, _has_few)
EVENTS = Role(lambda found: found.is_number or _is_grouping(found), _OUTCOMES)
EXPOSURE = Role(_is_grouping, _EXPOSURES, _has_few)
CONTROL = Role(_is_grouping, "controls?", _has_few)
DOSE = Role(EVENTS.suits, f"{_EXPOSURES}|dose|level")
TIME = Role(_is_number, r"time|p?years|pyrs?|py|months|days|follow\w*|pop|population")
FREQUENCY = Role(_is_number, "^(counts?|freq|frequency|fweight|pop|n)$", lambda f: f.is_count)
MATCHED_SET = Role(ANY.suits, r"pair\w*|set|setid|match\w*")

_profiles: WeakKeyDictionary[Dataset, Mapping[str, Profile]] = WeakKeyDictionary()


def profiles(data: Dataset) -> Mapping[str, Profile]:
    if data not in _profiles:
        step = len(data) // _JUDGED
        judged = data.with_rows(slice(None, None, step)) if step > 1 else data
        _profiles[data] = {
            name: _profile(column if len(column.categories) > 2 else data.variables[name])
            for name, column in judged.variables.items()
        }
    return _profiles[data]


def _profile(column: Column) -> Profile:
    found = column.categories
    is_numbering = len(found) == len(column.cells) > 3 and (np.diff(found.numbers) == 1).all()
    return Profile(
        len(found),
        len(found) > 0 and (not column.is_text or len(column.strays) > 0),
        len(found) == 2 and evident(column) is not None,
        not column.is_text and bool((found.numbers % 1 == 0).all()) and not is_numbering,
    )


def suitable(data: Dataset, role: Role) -> dict[str, str]:
    """Their names, and how each is shown in a list."""
    return {
        name: f"{name} ({label})" if (label := data.variables[name].label) else name
        for name, found in profiles(data).items()
        if role.suits(found)
    }


def obvious(data: Dataset, role: Role, taken: Collection[str]) -> str | None:
    """The first column whose name tells, or for an exposure the only one left with two values."""
    free = {
        name: found
        for name, found in profiles(data).items()
        if name not in taken and role.suits(found) and role.is_obvious(found)
    }
    for name in free:
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", name).lower().strip()
        if re.search(rf"\b({role.telling})\b", words) and not re.search(r"\b(id|date)\b", words):
            return name
    pairs = [name for name, found in free.items() if found.values == 2]
    return pairs[0] if role is EXPOSURE and taken and len(pairs) == 1 else None


def values_of(column: Column) -> dict[Value, str]:
    found = column.categories
    return {found.value(at): found.described(at) for at in range(min(len(found), 5 * MOST_VALUES))}


def evident(column: Column) -> list[Value] | None:
    """The values that mean yes, where that goes without saying."""
    found = column.categories
    chosen = evident_yes(found, np.arange(len(found))) if len(found) else None
    return None if chosen is None else [found.value(int(at)) for at in chosen]
