"""A project: a file, how to prepare it, and the analyses of its report. An edit makes a new one.

It holds commands and never results. `epicore.project.result_cache` works those out.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate, count
from typing import Any, Self

from epicore.export.document import Passage
from epicore.presentation.rounding import Display
from epicore.project.data_file import File
from epicore.project.dofile import DEFAULT_TITLE, Settings
from epicore.project.preparation import Preparation

# Among the sources of data, the user's own file. The others go by a sample's name.
OWN = "own file"
MOST_TABLES = 20

_serials = count(1)


@dataclass(frozen=True)
class ReportItem:
    command: str
    # OWN, a sample's name, or nothing if it needs no data or its own steps type them in.
    source: str = ""
    # Run after those of its source, for this item alone.
    steps: tuple[str, ...] = ()
    # From a do-file that prepared the data in another way, so that its own steps are all it has.
    skips_preparation: bool = False
    # Its title and the styles of its figures, as a do-file has them.
    look: Settings = field(default_factory=dict)
    # The page that made it and what its form held, to open it there again.
    page: str = ""
    form: Mapping[str, Any] = field(default_factory=dict)
    # An item with no command is a paragraph or a heading of the user's own.
    text: str = ""
    is_heading: bool = False
    serial: int = field(default_factory=lambda: next(_serials), compare=False)


@dataclass(frozen=True, eq=False)
class Project:
    file: File | None = None
    # By source.
    preparations: Mapping[str, Preparation] = field(default_factory=dict)
    items: tuple[ReportItem, ...] = ()
    title: str = DEFAULT_TITLE
    display: Display = field(default_factory=Display)
    # What the dashboard's forms held when it was saved. The library only keeps it.
    forms: Mapping[str, Any] = field(default_factory=dict)
    # The other files, by the names that steps give them. A newer version keeps the name.
    tables: Mapping[str, File] = field(default_factory=dict)

    @property
    def has_work(self) -> bool:
        return bool(
            self.file
            or self.tables
            or self.items
            or any(p.commands for p in self.preparations.values())
        )

    @property
    def passages(self) -> tuple[Passage, ...]:
        """The user's own text, each with the number of results before it."""
        places = accumulate(bool(item.command) for item in self.items)
        return tuple(
            Passage(at, item.text, item.is_heading)
            for at, item in zip(places, self.items, strict=True)
            if not item.command
        )

    def preparation(self, source: str) -> Preparation:
        return self.preparations.get(source, Preparation())

    def prepared_by(self, source: str, preparation: Preparation) -> Self:
        return replace(self, preparations={**self.preparations, source: preparation})

    def with_item(self, item: ReportItem) -> Self:
        """In place of the item with its serial number, or else at the end."""
        items = {each.serial: each for each in (*self.items, item)}
        return replace(self, items=tuple(items.values()))

    def without_records(self) -> Self:
        tables = {name: replace(file, content=b"") for name, file in self.tables.items()}
        return replace(self, file=self.file and replace(self.file, content=b""), tables=tables)

    def without_work_on_file(self) -> Self:
        items = tuple(item for item in self.items if item.source != OWN)
        return replace(self, items=items).prepared_by(OWN, Preparation())
