"""The other tables of a project: the sheets of its workbook, and the files that were added."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.read_options import Reading, ReadOptions
from epicore.io.reader import read_bytes
from epicore.messages import msg, quoted
from epicore.project.data_file import File


def split_table_name(name: str) -> tuple[str, str]:
    """A file and its sheet, from a name such as "lab.xlsx [Results]"."""
    found = re.fullmatch(r"(.+\.\w+) \[(.+)\]", name)
    return (found[1], found[2]) if found else (name, "")


@dataclass
class Tables:
    """Each is read when it is first named. Nothing here touches the disk."""

    workbook: File | None = None
    files: Mapping[str, File] = field(default_factory=dict)
    _read: dict[tuple[int, object], Reading] = field(default_factory=dict)

    def reading(self, file: File, sheet: str = "") -> Reading:
        if not file.content:
            raise InputError(
                msg(
                    "The project was saved without {name}. Give it the data.",
                    name=quoted(file.name),
                )
            )
        if (file.serial, sheet) not in self._read:
            options = ReadOptions(sheet=sheet) if sheet else file.options
            self._read[file.serial, sheet] = read_bytes(file.content, file.name, options)
        return self._read[file.serial, sheet]

    def names(self) -> list[str]:
        return list(self._places())

    def _places(self) -> dict[str, tuple[File, str]]:
        places = (
            {sheet: (self.workbook, sheet) for sheet in self.workbook.other_sheets}
            if self.workbook
            else {}
        )
        for name, file in self.files.items():
            places |= {name: (file, "")} | {
                f"{name} [{sheet}]": (file, sheet) for sheet in file.other_sheets
            }
        return places

    def find(self, name: str, sheet: str = "") -> Dataset | None:
        """A do-file may name it with the folders of another computer, or without its ending."""
        places, wanted = self._places(), PureWindowsPath(name).name.casefold()
        if self.workbook and sheet and wanted == self.workbook.name.casefold():
            places[name] = (self.workbook, sheet)
        alike = [
            known
            for known in places
            if wanted in (known.casefold(), PureWindowsPath(known).stem.casefold())
        ]
        if name not in places and len(alike) != 1:
            return None
        file, own_sheet = places[name if name in places else alike[0]]
        return replace(self.reading(file, sheet or own_sheet).dataset, name=name)
