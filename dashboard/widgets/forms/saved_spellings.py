"""Values that a form has stored, in the spelling of the levels that they name."""

from collections.abc import Sequence
from contextlib import suppress

from dashboard.widgets.fields import Fields
from epicore.dataset.categories import Value
from epicore.dataset.column import Column
from epicore.errors import InputError


def as_levels(values: Sequence[Value], columns: Sequence[Column]) -> list[Value]:
    """The levels that these values name, each once: Yes for both Y and YES."""
    levels: list[Value] = []
    for value in values:
        named = [level for column in columns if (level := _level(value, column)) is not None]
        levels += named if named and value not in named else [value]
    return list(dict.fromkeys(levels))


def _level(value: Value, column: Column) -> Value | None:
    found = column.categories
    if isinstance(value, str) and column.is_text and found.holds_answers:
        # Among spellings that were kept apart, a value may be too loose to name any one.
        with suppress(InputError):
            return next(map(found.value, found.find(value)), None)
    return None


def respell(fields: Fields, name: str, *columns: Column) -> None:
    """Call before drawing a field of values, as a list drops any that it does not offer."""
    stored: Value | Sequence[Value] | None = fields.get(name, None)
    if isinstance(stored, str):
        fields.put(name, as_levels([stored], columns)[0])
    elif isinstance(stored, list | tuple):
        fields.put(name, as_levels(stored, columns))
