"""Learning which columns a command names, whatever its arguments, options and conditions."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset


@dataclass(frozen=True, eq=False, repr=False)
class Consulted(Dataset):
    """A data set that lists the columns looked up in it, or in any that is made from it."""

    consulted: dict[str, None] = field(default_factory=dict)

    @classmethod
    def of(cls, data: Dataset) -> "Consulted":
        return cls(**_parts(data))

    def variable(self, name: str) -> Column:
        column = super().variable(name)
        self.consulted[column.name] = None
        return column

    def expand(self, names: Iterable[str]) -> list[Column]:
        columns = super().expand(names)
        self.consulted.update(dict.fromkeys(column.name for column in columns))
        return columns


def unwatched(data: Dataset) -> Dataset:
    return Dataset(**_parts(data))


def _parts(data: Dataset) -> dict[str, Any]:
    return {each.name: getattr(data, each.name) for each in fields(Dataset)}
