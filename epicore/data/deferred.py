"""Columns that are built when first used, so that a large file's other columns cost nothing."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, TypeVar

Item = TypeVar("Item")


class Deferred(Mapping[str, Item]):
    """The names are free to list and to test for. Each item is built once, on being looked up."""

    def __init__(self, builders: Mapping[str, Callable[[], Item]]) -> None:
        self._builders = dict(builders)
        self._built: dict[str, Item] = {}

    def __getitem__(self, name: str) -> Item:
        if name not in self._built:
            self._built.setdefault(name, self._builders[name]())
        return self._built[name]

    def __contains__(self, name: object) -> bool:
        return name in self._builders

    def __iter__(self) -> Iterator[str]:
        return iter(self._builders)

    def __len__(self) -> int:
        return len(self._builders)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def _getter(self, name: str) -> Callable[[], Item]:
        if name not in self._built:
            return partial(self.__getitem__, name)
        item = self._built[name]
        return lambda: item

    def _getters(self) -> dict[str, Callable[[], Item]]:
        return {name: self._getter(name) for name in self}


def with_column(columns: Mapping[str, Item], column: Item) -> Mapping[str, Item]:
    """With one more column, or another in the place of its namesake."""
    name = column.name  # type: ignore[attr-defined]
    if not isinstance(columns, Deferred):
        return {**columns, name: column}
    return Deferred({**columns._getters(), name: lambda: column})


def mapped(columns: Mapping[str, Item], change: Callable[[Item], Item]) -> Mapping[str, Item]:
    """With the same change to every column."""
    if not isinstance(columns, Deferred):
        return {name: change(column) for name, column in columns.items()}

    def changed(get: Callable[[], Item]) -> Item:
        return change(get())

    return Deferred({name: partial(changed, get) for name, get in columns._getters().items()})


def chosen(columns: Mapping[str, Item], names: Mapping[str, str]) -> Mapping[str, Item]:
    """Some of the columns, in a new order. `names` gives each one's key by the key that it had."""
    if not isinstance(columns, Deferred):
        return {new: columns[old] for old, new in names.items()}
    return Deferred({new: columns._getter(old) for old, new in names.items()})
