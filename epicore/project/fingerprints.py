"""What a result was worked out from, so that it is worked out again only if that changes."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.row_checks import row_doubts

_OPEN_ENDED = re.compile(r"[*-]|_all")
_digests: WeakKeyDictionary[Column | Dataset, bytes] = WeakKeyDictionary()


class Watched(Mapping[str, Column]):
    """A data set's columns, which notes those that are looked at."""

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self.columns = columns
        self.used: set[str] = set()

    def __getitem__(self, name: str) -> Column:
        column = self.columns[name]
        self.used.add(name)
        return column

    def __contains__(self, name: object) -> bool:
        return name in self.columns

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)


@dataclass(frozen=True)
class ColumnsRead:
    """It holds digests and no data, so a file that is replaced is let go."""

    command: str
    whole: bytes
    names: tuple[str, ...]
    used: Mapping[str, bytes]

    @classmethod
    def on(cls, command: str, data: Dataset, used: set[str]) -> "ColumnsRead":
        digests = {name: _digest(data.variables[name]) for name in used}
        return cls(command, _digest(data), data.columns, digests)

    def holds_for(self, data: Dataset) -> bool:
        return (
            _digest(data) == self.whole
            and self._finds_the_same_names(data.columns)
            and all(_digest(data.variables[name]) == was for name, was in self.used.items())
        )

    def _finds_the_same_names(self, names: tuple[str, ...]) -> bool:
        """A new column can join a range or a pattern, or make an abbreviation ambiguous."""
        if names == self.names:
            return True
        return (
            not _OPEN_ENDED.search(self.command)
            and not any(_spells(self.command, name) for name in set(names) ^ set(self.names))
            and all(name in names and _spells(self.command, name) for name in self.used)
        )


def _spells(command: str, name: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", command))


def _digest(part: Column | Dataset) -> bytes:
    """Of all that a column holds, or of all that a data set holds beside its columns."""
    if part not in _digests:
        digest = hashlib.sha1(usedforsecurity=False)
        for name in (each.name for each in fields(part) if each.name not in ("variables", "steps")):
            value = getattr(part, name)
            if isinstance(value, pd.Categorical):
                digest.update(repr((value.ordered, value.categories.tolist())).encode())
                value = value.codes
            if isinstance(value, np.ndarray):
                digest.update(np.ascontiguousarray(value).data)
                value = value.dtype
            digest.update(repr(value).encode())
        if isinstance(part, Dataset):
            # Any column can make or unmake a duplicate, and every result warns of those.
            digest.update(repr(row_doubts(part)).encode(errors="replace"))
        _digests[part] = digest.digest()
    return _digests[part]
