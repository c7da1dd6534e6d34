"""Which columns suit a role, and which one is the obvious choice."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from dashboard.widgets.text import shown
from epicore.dataset.binary_coding import evident_yes as evident_yes
from epicore.dataset.categories import Value
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset, loosely
from epicore.dataset.short_names import LONG, differing_parts
from epicore.dataset.suspect_codes import far_codes
from epicore.messages import Text, msg

MOST_VALUES = 200
# A large file is judged by this many rows, spread over it.
_JUDGED = 20_000


class Profile(NamedTuple):
    values: int
    is_number: bool
    is_yes_no: bool
    # Whole numbers, other than a numbering of the rows.
    is_count: bool
    # A long column in which no value comes twice.
    is_identifier: bool
    is_date: bool = False
    # It is known which of its values mean yes, be they one, two or many.
    has_answers: bool = False


@dataclass(frozen=True)
class Role:
    suits: Callable[[Profile], bool]
    # The whole names that make a column's part plain, the plainest first.
    telling: tuple[str, ...] = ()
    is_obvious: Callable[[Profile], bool] = lambda found: True
    # The names that only hint at it. A result that passed one over might be wrong, so we ask.
    hinting: str = "(?!)"


def _is_grouping(found: Profile) -> bool:
    return 0 < found.values <= MOST_VALUES


def _is_number(found: Profile) -> bool:
    return found.is_number


def _has_few(found: Profile) -> bool:
    return 2 <= found.values <= 4


_YES_NO = "( (status|yn|y n|yes no|0 1|1 0|1 yes))?"
_EVENTS = "cases?|deaths?|events?"
_OUTCOMES = (
    f"((is|was|became) )?({_EVENTS}|ill|illness|sick|died|dead|outcome|diseased?){_YES_NO}"
    "|case (or )?control( status)?|vital status"
    "|cas|caso|malade|enfermo|doente|malato|krank|erkrankt|ziek"
)
_EXPOSED = rf"(is )?(exposed|exposure){_YES_NO}|exposed to( \w+)+"
_EXPOSURES = f"(smok(er|ed|es?|ing)|treat(ed|ment)|vaccinat(ed|ion)){_YES_NO}"
_UNIT = "(time|years?|yrs?|months?|weeks?|days?)"
_TIMES = (
    f"(person ?{_UNIT}|p ?(time|years?|yrs?)|py|{_UNIT} (at risk|followed|(of )?follow ?up))"
    f"( at risk)?( (in )?{_UNIT})?|(follow ?up|fu) ?{_UNIT}( (in )?{_UNIT})?"
)
_SETS = "(match(ed|ing)? ?)?(pair|set|match|matched group) ?(id|no|number)?"
_COUNTS = "counts?|freq|frequency|fweight|n"

ANY = Role(lambda found: found.values > 0)
NUMBER = Role(_is_number)
DATE = Role(lambda found: found.is_date)
ANSWER = Role(lambda found: found.has_answers and 0 < found.values <= 12)
GROUPING = Role(_is_grouping, ("group",), _has_few)
OUTCOME = Role(_is_grouping, (_OUTCOMES,), _has_few)
EVENTS = Role(
    lambda found: found.is_number or _is_grouping(found),
    (f"{_OUTCOMES}|(n|no|num|number)( of)? ({_EVENTS})",),
)
EXPOSURE = Role(_is_grouping, (_EXPOSED, _EXPOSURES), _has_few)
# With a row a pair, the exposures of its two members.
CASE = Role(_is_grouping, (r"cases?( (?!id|control)\w+)?|expos\w+ cases?",), _has_few)
CONTROL = Role(_is_grouping, (r"controls?( (?!id|group)\w+)?|expos\w+ controls?",), _has_few)
DOSE = Role(EVENTS.suits, (f"{_EXPOSED}|dose|(dose|exposure) (level|group)", _EXPOSURES))
TIME = Role(_is_number, (_TIMES, "pop|population"), hinting=f"{_UNIT}|follow ?up|{_TIMES}")
FREQUENCY = Role(
    _is_number,
    (_COUNTS,),
    lambda found: found.is_count and not found.is_identifier,
    hinting=f"{_COUNTS}|pop",
)
MATCHED_SET = Role(ANY.suits, (_SETS,))

_profiles: WeakKeyDictionary[Dataset, Mapping[str, Profile]] = WeakKeyDictionary()
_shown: WeakKeyDictionary[Dataset, dict[str, Text]] = WeakKeyDictionary()


def profiles(data: Dataset) -> Mapping[str, Profile]:
    if data not in _profiles:
        step = len(data) // _JUDGED
        judged = data.with_rows(slice(None, None, step)) if step > 1 else data
        _profiles[data] = {
            name: _profile(column if len(answers_of(column)) > 2 else data.variables[name])
            for name, column in judged.variables.items()
        }
    return _profiles[data]


def _profile(column: Column) -> Profile:
    found = column.categories
    is_distinct = len(found) == len(column.cells)
    is_numbering = is_distinct and len(found) > 3 and (np.diff(found.numbers) == 1).all()
    return Profile(
        len(found),
        len(found) > 0 and holds_numbers(column) and column.meaning.kind != "identifier",
        _is_yes_no(column),
        not column.is_text and bool((found.numbers % 1 == 0).all()) and not is_numbering,
        (is_distinct and len(found) > 20) or column.meaning.kind == "identifier",
        column.is_date,
        len(found) <= MOST_VALUES and column.answers is not None,
    )


def holds_numbers(column: Column) -> bool:
    """Text does too, if it is numbers with a stray word, or codes such as 1.5 and 1.50."""
    if not column.is_text or len(column.strays):
        return True
    return not column.is_date and not np.isnan(column.categories.numbers).any()


def kind_of(data: Dataset, column: Column) -> str:
    """What it was said to be, or else how the analyses take it."""
    found = profiles(data)[column.name]
    if column.meaning.kind:
        return column.meaning.kind
    if found.is_yes_no or found.is_date:
        return "yesno" if found.is_yes_no else "date"
    if found.is_identifier and (column.is_text or _named([column.name], r"(\w+ )?(id|key|no)")):
        return "identifier"
    is_labelled = bool(column.value_labels) and found.values <= 2 * len(column.value_labels)
    if found.is_number and not is_labelled:
        return "number"
    return "ordered" if column.categories.ordered and found.values > 2 else "categories"


def _is_yes_no(column: Column) -> bool:
    if column.meaning.has_sides or column.meaning.kind not in ("", "yesno"):
        return column.meaning.has_sides
    return len(answers_of(column)) == 2 and evident(column) is not None


def suitable(data: Dataset, role: Role) -> dict[str, Text]:
    """Their names, and how each is shown in a list."""
    shown = shown_names(data)
    return {name: shown[name] for name, found in profiles(data).items() if role.suits(found)}


def shown_names(data: Dataset) -> dict[str, Text]:
    """A list cuts long names short, so each starts with the part that tells it from the others."""
    if data not in _shown:
        long = [name for name in data.columns if len(name) > LONG]
        parts = dict(zip(long, differing_parts(long), strict=True))
        _shown[data] = {
            name: f"{parts[name]} ({name})"
            if len(parts.get(name, name)) < len(name) - 10
            else with_label(column)
            for name, column in data.variables.items()
        }
    return _shown[data]


def with_label(column: Column) -> Text:
    if loosely(column.name).startswith(loosely(shown(column.label))):
        return column.name
    return msg("{name} ({label})", name=column.name, label=column.label)


def obvious(data: Dataset, role: Role, taken: Collection[str]) -> str | None:
    """The column whose whole name says that it has the role, unless another's says so as well."""
    free = [
        name
        for name, found in profiles(data).items()
        if name not in taken and role.suits(found) and role.is_obvious(found)
    ]
    for pattern in role.telling:
        if named := _named(free, pattern):
            return named[0] if len(named) == 1 else None
    return None


def doubtful(data: Dataset, role: Role, taken: Collection[str]) -> list[str]:
    """The columns that may have the role, going by their names."""
    free = [
        name
        for name, found in profiles(data).items()
        if name not in taken and role.suits(found) and (found.is_count or role is not FREQUENCY)
    ]
    return _named(free, "|".join((*role.telling, role.hinting)))


def _named(names: list[str], pattern: str) -> list[str]:
    spelt = (re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", name).lower().strip() for name in names)
    return [name for name, words in zip(names, spelt, strict=True) if re.fullmatch(pattern, words)]


def answers_of(column: Column) -> NDArray[np.intp]:
    """Its categories, less the unsure answers of a yes/no column."""
    if column.meaning.has_sides and column.answers is not None:
        return np.flatnonzero(~np.isnan(column.answers))
    return np.delete(np.arange(len(column.categories)), column.unsure)


def is_pair(data: Dataset, column: Column) -> bool:
    """Whether it makes two groups at most, so that all there is to say is which is exposed."""
    found = profiles(data)[column.name]
    return found.is_yes_no or (found.values <= MOST_VALUES and len(answers_of(column)) <= 2)


def values_of(column: Column, *, with_unsure: bool = True) -> dict[Value, Text]:
    """Unsure answers come last, so that none is offered as the reference."""
    found = column.categories
    sure = np.delete(np.arange(len(found)), column.unsure)
    indices = [*sure[: 5 * MOST_VALUES], *(column.unsure if with_unsure else ())]
    return {found.value(at): found.described(at) for at in indices}


def evident(column: Column) -> list[Value] | None:
    """The values that mean yes, where that has been said or goes without saying."""
    found = column.categories
    if column.meaning.has_sides and column.answers is not None:
        return [found.value(int(at)) for at in np.flatnonzero(column.answers == 1)]
    # Zero means no, but a 9 beside 0 and 1 does not mean yes without saying.
    is_clear = len(found) and not far_codes(column)
    chosen = evident_yes(found, np.arange(len(found))) if is_clear else None
    return None if chosen is None else [found.value(int(at)) for at in chosen]
