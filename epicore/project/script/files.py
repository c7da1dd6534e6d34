"""use, import and save. A file is touched only where the script is run from a terminal."""

import re
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from epicore.data.dataset import Dataset
from epicore.data.reading import read
from epicore.data.samples import catalogue, load_sample
from epicore.errors import InputError, listed, quoted
from epicore.syntax.scanner import pieces, split_at_comma, unquote, words

OPENERS = ("use", "import", "insheet", "webuse")
_SUFFIXES = {"delim": ".csv", "exc": ".xlsx", "spss": ".sav", "sas": ".sas7bdat"}
# What these ask for is detected, or makes no difference to how a name is found.
_DETECTED = ("clear", "firstrow", "names", "comma", "tab", "case", "delimiters", "asdouble")


class _Named(NamedTuple):
    path: str
    suffix: str
    reading: dict[str, Any]

    @property
    def identity(self) -> str:
        path = self.path if PureWindowsPath(self.path).suffix else self.path + self.suffix
        return f"{PureWindowsPath(path)} {self.reading.get('sheet', '')}".casefold()


@dataclass
class Files:
    # The data that the script was started on, which stand in for the first file that it names.
    given: Dataset | None
    # Where to look for a file if no data were given. In the browser there is no such place.
    folders: tuple[Path, ...] = ()
    _known: dict[str, Dataset] = field(default_factory=dict)
    _stands_for: str = ""

    def save(self, text: str, data: Dataset | None) -> None:
        """Nothing is written, but a later use of the name finds these data."""
        path = unquote(split_at_comma(text)[0].strip())
        identity = _Named(path, ".dta", {}).identity if path else next(iter(self._known), "")
        if data is not None:
            self._known[identity] = data

    def open(self, command: str, text: str) -> tuple[Dataset, str]:
        """The data, and a note on where they came from."""
        named = _named(command, text)
        if named.identity in self._known:
            return self._known[named.identity], ""
        if self.given is not None:
            data, note = self.given, self._stand_in(command, named)
        elif command == "webuse" and named.path in catalogue():
            data, note = load_sample(named.path), ""
        else:
            path = self._find(command, named)
            data, note = read(path, **named.reading), f"{command} opened {path}."
        self._known[named.identity] = data
        return data, note

    def _stand_in(self, command: str, named: _Named) -> str:
        assert self.given is not None
        if self._stands_for:
            raise InputError(
                f"{quoted(named.path)} is a second file, and the open data already stand in for "
                f"{quoted(self._stands_for)}. Run the commands for each file apart."
            )
        sheet = str(named.reading.get("sheet", ""))
        if sheet.casefold() in map(str.casefold, self.given.other_sheets):
            raise InputError(
                f"This names the sheet {quoted(sheet)}, but another sheet of {self.given.name} is "
                "open. Choose that sheet on the Data page, or run the do-file without --data."
            )
        self._stands_for = named.path
        unapplied = f" Its choice of {listed(named.reading)} was not applied." * bool(named.reading)
        return (
            f"{command} took the data that were open ({self.given.name}) in place of "
            f"{quoted(named.path)}.{unapplied}"
        )

    def _find(self, command: str, named: _Named) -> Path:
        if not self.folders:
            raise InputError(
                f"{command} takes the data that are open, as commands here cannot name files. Open "
                "the data on the Data page, or give them with --data."
            )
        written = named.path.replace("\\", "/")
        # A do-file from another computer has that computer's folders in its paths.
        names = (written, PureWindowsPath(written).name)
        for name in names:
            for folder in self.folders:
                path = folder / (name if PureWindowsPath(name).suffix else name + named.suffix)
                if _is_file(path):
                    return path
        raise InputError(
            f"There is no file {quoted(named.path, 200)} in this folder or the do-file's. Give the "
            "data with --data."
        )


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def _named(command: str, text: str) -> _Named:
    head, tail = split_at_comma(text)
    left, suffix = words(head), ".csv" if command == "insheet" else ".dta"
    if command == "import":
        kind = left.pop(0) if left else ""
        suffix = next((end for start, end in _SUFFIXES.items() if kind.startswith(start)), "")
    left = left[1:] if left[:1] == ["using"] else left
    if len(left) != 1 or not suffix:
        raise InputError(
            'The form is: use "study.dta", clear, or import delimited "study.csv", clear. Choose '
            "rows and columns with keep, on the next line."
        )
    return _Named(unquote(left[0]), suffix, _reading(command, tail))


def _reading(command: str, options: str) -> dict[str, Any]:
    """As arguments of `read`."""
    reading: dict[str, Any] = {}
    for word in words(options):
        name, *brackets = pieces(word)
        value = unquote(brackets[0].content.strip()) if brackets else ""
        if name.content in ("sh", "sheet") and value:
            reading["sheet"] = value
        elif name.content in ("enc", "encoding") and value:
            reading["encoding"] = value
        elif name.content.startswith("varn") and re.fullmatch("[0-9]{1,4}|nonames", value):
            reading |= {} if value == "1" else {"header": 0 if value == "nonames" else int(value)}
        elif len(name.content) < 3 or not any(each.startswith(name.content) for each in _DETECTED):
            raise InputError(f"{command} cannot carry out the option {quoted(word)}. Leave it out.")
    return reading
