"""One uploaded file of a project, with how to read it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Self

from epicore.dataset.dataset import Dataset
from epicore.io.read_options import ReadOptions

_serials = count(1)


@dataclass(frozen=True, eq=False)
class File:
    """In a project saved without its records, the content is empty."""

    name: str
    content: bytes = field(repr=False)
    options: ReadOptions = field(default_factory=ReadOptions)
    # The same for each reading of one content.
    serial: int = field(default_factory=lambda: next(_serials))
    columns: tuple[str, ...] = ()
    # In a workbook, the sheets but for the one that is read.
    other_sheets: tuple[str, ...] = ()

    def described_by(self, data: Dataset) -> Self:
        return replace(self, columns=data.columns, other_sheets=data.other_sheets)

    def is_like(self, columns: Iterable[str]) -> bool:
        """Whether data with these columns could be a newer version of this file."""
        old, new = (
            {"".join(filter(str.isalnum, name.casefold())) for name in names}
            for names in (self.columns, columns)
        )
        return 2 * len(old & new) > len(old)
