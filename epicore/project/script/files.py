"""use, import and save. A file is touched only where the script is run from a terminal."""

import ntpath
import os
import re
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.reader import read
from epicore.io.samples import catalogue, load_sample
from epicore.messages import Message, Note, listed, msg, note, quoted, sentences
from epicore.project.tables import Tables, split_table_name
from epicore.syntax.parser import split_qualifiers
from epicore.syntax.scanner import QUOTED, pieces, split_at_comma, unquote, words

OPENERS = ("use", "import", "insheet", "webuse")
_SUFFIXES = {"delim": ".csv", "exc": ".xlsx", "spss": ".sav", "sas": ".sas7bdat"}
# What these ask for is detected, or makes no difference to how a name is found.
_DETECTED = (
    "clear",
    "replace",
    "firstrow",
    "names",
    "comma",
    "tab",
    "case",
    "delimiters",
    "asdouble",
)
_WRITTEN = re.compile(rf"(?:^\w+\s+(?!.*\busing\b)|\busing\s*)({QUOTED}|[^\s,]+)")
_USING = "using"


class _Named(NamedTuple):
    path: str
    suffix: str
    reading: dict[str, Any]

    @property
    def with_suffix(self) -> str:
        return self.path if PureWindowsPath(self.path).suffix else self.path + self.suffix

    def identity(self, folder: str) -> str:
        return f"{_within(folder, self.with_suffix)} {self.reading.get('sheet', '')}".casefold()


@dataclass
class Files:
    # The data that the script was started on, which stand in for the first file that it names.
    given: Dataset | None
    # Where to look for a file if no data were given. In the browser there is no such place.
    folders: tuple[Path, ...] = ()
    # The other tables of a project, which are all that a browser can name.
    tables: Tables = field(default_factory=Tables)
    _known: dict[str, Dataset] = field(default_factory=dict)
    _stands_for: str = ""
    # Where cd has led, from the folder in which the script began.
    _folder: str = ""
    # The same, but for each cd to a folder that this computer lacks.
    _reached: str = ""
    _exported: set[str] = field(default_factory=set)
    # For each file opened: the path that was meant, and whether the file was found there.
    _taken_for: dict[Path, tuple[str, bool]] = field(default_factory=dict)

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The file of the data that were given, and every file opened since."""
        return (*(() if self.given is None else self.given.files), *self._taken_for)

    def pass_over(self, command: str, text: str) -> bool:
        """Some commands change what a later name means. False for a cd that was followed."""
        head = text.strip()
        if command == "cd":
            target = head.strip("\"“”`'")
            self._folder, tried = _within(self._folder, target), _within(self._reached, target)
            is_followed = self.given is None and any(map(os.path.isdir, self._places(tried)))
            self._reached = tried if is_followed else self._reached
            return not is_followed
        if command in ("export", "outsheet") and (written := _WRITTEN.search(head)):
            self._exported.add(self._stem(unquote(written[1])))
        return True

    def save(self, text: str, data: Dataset | None) -> None:
        """Nothing is written, but a later use of the name finds these data."""
        path = unquote(split_at_comma(text)[0].strip())
        own = _Named(path, ".dta", {}).identity(self._folder)
        if data is not None:
            self._known[own if path else next(iter(self._known), "")] = data

    def open(self, command: str, text: str) -> tuple[Dataset, Note | None]:
        """The data, and a note on where they came from."""
        named = _named(command, text)
        identity = named.identity(self._folder)
        if named.suffix != ".dta" and self._stem(named.path) in self._exported:
            raise InputError(
                msg(
                    "{path} was to be exported above, and that was passed over. To come back to "
                    "data, use save and use, or preserve and restore.",
                    path=quoted(named.path),
                )
            )
        if identity in self._known:
            return self._known[identity], None
        said = None
        if self.given is not None:
            data, said = self.given, self._stand_in(command, named)
        elif command == "webuse" and named.path in catalogue():
            data = load_sample(named.path)
        else:
            path = self._find(command, named)
            data, said = (
                read(path, **named.reading),
                msg("{command} opened {path}.", command=command, path=str(path)),
            )
        self._known[identity] = data
        return data, note("file-opened", said) if said else None

    def using(self, name: str, sheet: str) -> Dataset:
        """The table that merge or append names. It never stands in for the open data."""
        named = _Named(name, ".dta", {"sheet": sheet} if sheet else {})
        if (identity := named.identity(self._folder)) in self._known:
            return self._known[identity]
        found = self.tables.find(name, sheet) or self._other_sheet(name)
        if found is None and not self.folders:
            known = self.tables.names()
            raise InputError(
                sentences(
                    msg(
                        "There is no table named {name}. Add it on the Data page.",
                        name=quoted(name),
                    ),
                    (known and msg("The tables are {names}.", names=listed(map(quoted, known))))
                    or "",
                )
            )
        if found is None:
            file, sheet = split_table_name(name) if not sheet else (name, sheet)
            found = read(self._find(_USING, named._replace(path=file)), sheet=sheet or None)
        self._known[identity] = found
        return found

    def _other_sheet(self, name: str) -> Dataset | None:
        """Of a workbook that was opened from this computer's files."""
        for data in filter(None, [self.given, *self._known.values()]):
            if data.files and name in data.other_sheets:
                return read(data.files[0], sheet=name)
        return None

    def _places(self, written: str) -> list[Path]:
        return [folder / written.replace("\\", "/") for folder in self.folders]

    def _stem(self, path: str) -> str:
        return ntpath.splitext(_within(self._folder, path))[0].casefold()

    def _stand_in(self, command: str, named: _Named) -> Message:
        assert self.given is not None
        if self._stands_for:
            raise InputError(
                msg(
                    "{path} is a second file, and the open data already stand in for "
                    "{stands_for}. Run the commands for each file apart.",
                    path=quoted(named.path),
                    stands_for=quoted(self._stands_for),
                )
            )
        sheet = str(named.reading.get("sheet", ""))
        if sheet.casefold() in map(str.casefold, self.given.other_sheets):
            raise InputError(
                msg(
                    "This names the sheet {sheet}, but another sheet of {name} is open. Choose "
                    "that sheet on the Data page, or run the do-file without --data.",
                    sheet=quoted(sheet),
                    name=self.given.name,
                )
            )
        self._stands_for = named.path
        unapplied = (
            msg("Its choice of {options} was not applied.", options=listed(named.reading))
            if named.reading
            else ""
        )
        return sentences(
            msg(
                "{command} took the data that were open ({name}) in place of {path}.",
                command=command,
                name=self.given.name,
                path=quoted(named.path),
            ),
            unapplied,
        )

    def _find(self, command: str, named: _Named) -> Path:
        if not self.folders:
            raise InputError(
                msg(
                    "{command} takes the data that are open, as commands here cannot name files. "
                    "Open the data on the Data page, or give them with --data.",
                    command=command,
                )
            )
        name = named.with_suffix
        meant = _within(self._folder, name)
        # A do-file from another computer has that computer's folders in its paths.
        starts = [self._reached] + [""] * (self._reached != self._folder)
        guesses = (_within(at, end) for at in starts for end in (name, PureWindowsPath(name).name))
        for written in (meant, *guesses):
            if path := next(filter(_is_file, self._places(written)), None):
                self._check_one_use(path, meant, is_as_named=written == meant)
                return path
        raise InputError(
            msg(
                "There is no file {path} in this folder or the do-file's. Give the data with "
                "--data.",
                path=quoted(named.path, 200),
            )
        )

    def _check_one_use(self, path: Path, meant: str, *, is_as_named: bool) -> None:
        first, was_as_named = self._taken_for.setdefault(path.resolve(), (meant, is_as_named))
        if first.casefold() != meant.casefold() and not (is_as_named and was_as_named):
            raise InputError(
                msg(
                    "{first} and {meant} would both be taken as {path}. Correct the folders in "
                    "their names.",
                    first=quoted(first, 200),
                    meant=quoted(meant, 200),
                    path=path,
                )
            )


def _within(folder: str, path: str) -> str:
    return ntpath.normpath(ntpath.join(folder, path))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def split_selection(text: str) -> tuple[str, list[str]]:
    """The text of a use with only its file, and the steps that choose its rows and columns."""
    head, options = split_at_comma(text)
    mark = next((piece for piece in pieces(head) if piece.is_word(_USING)), None)
    before, after = (head[: mark.start], head[mark.end :]) if mark else ("", head)
    (columns, first), (path, second) = split_qualifiers(before), split_qualifiers(after)
    rows = " ".join(f"{word} {value}" for word, value in (first | second).items())
    return f"{path}, {options}", [each for each in (rows, columns.strip()) if each]


def _named(command: str, text: str) -> _Named:
    head, tail = split_at_comma(text)
    left, suffix = words(head), ".csv" if command == "insheet" else ".dta"
    if command == "import":
        kind = left.pop(0) if left else ""
        suffix = next((end for start, end in _SUFFIXES.items() if kind.startswith(start)), "")
    left = left[1:] if left[:1] == ["using"] else left
    if len(left) != 1 or not suffix:
        raise InputError(
            msg('The form is: use "study.dta", clear, or import delimited "study.csv", clear.')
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
            raise InputError(
                msg(
                    "{command} cannot carry out the option {word}. Leave it out.",
                    command=command,
                    word=quoted(word),
                )
            )
    return reading
