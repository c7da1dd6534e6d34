"""Runs commands one after another, keeping the data and the results so far."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from epicore.analyses.command import Analysis
from epicore.analyses.registry import ANALYSES
from epicore.data import limits
from epicore.data.dataset import Dataset
from epicore.data.samples import load_sample
from epicore.errors import InputError, listed, quoted, suggestion
from epicore.export import Item
from epicore.project.dofile import Entry, Settings, item_of, settings_of
from epicore.project.input_block import read_input
from epicore.project.lines import Line, logical_lines
from epicore.steps import STEPS, apply_step
from epicore.syntax.declaration import Option, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE
from epicore.syntax.parser import parse
from epicore.syntax.scanner import pieces

_COMMANDS = {
    spelling: name for name, command in ANALYSES.items() for spelling in (name, *command.aliases)
}
_WORDS = re.compile(r"(\w*)(\s+\w+\b)?")
_CONTROLS = ("input", "clear", "preserve", "restore", "sysuse")
# Habits from Stata that have nothing to do here.
_HARMLESS = re.compile(r"set\s+more\s+(off|on)(\s*,\s*perm[a-z]*)?|version\s+[\d.]+")
_SYSUSE = Syntax(
    "sysuse",
    (argument("name", VARIABLE, "The sample's name"),),
    (Option("clear", FLAG, "Replace the open data"),),
)


@dataclass
class Session:
    """When a line fails, the data and the entries stay as the lines before it left them."""

    data: Dataset | None = None
    entries: list[Entry] = field(default_factory=list)
    # Whether only the data are wanted, so that nobody would see the result of an analysis.
    steps_only: bool = False
    _preserved: list[Dataset | None] = field(default_factory=list)
    _item_settings: Settings = field(default_factory=dict)

    def run(self, script: str) -> None:
        if not isinstance(script, str):
            raise InputError(f"A command must be text, not {quoted(script)}.")
        if len(script) > limits.SCRIPT_BYTES:
            raise InputError(
                f"The commands are past the limit of {limits.SCRIPT_BYTES // 1024**2} MB."
            )
        lines = logical_lines(script)
        numbered = "\n" in script.strip() or "\r" in script.strip()
        for line in lines:
            try:
                self._run_line(line, lines)
            except InputError as error:
                if not numbered:
                    raise
                raise InputError(f"Line {line.number}: {error}") from None

    def _run_line(self, line: Line, rest: Iterator[Line]) -> None:
        if line.text.startswith("*"):
            self._item_settings = settings_of(line.text, "item") or self._item_settings
            return
        pieces(line.text)  # refuses what is too long, too deep or unbalanced
        name, text = split_command(line.text)
        if name in ANALYSES:
            self._analyse(name, text)
        elif name in STEPS:
            if self.data is None:
                raise InputError(f"{name} needs data, and none are open.")
            self.data = apply_step(name, text, self.data)
        elif name == "input":
            self.data = read_input(text, _until_end(rest))
        elif name == "sysuse":
            self.data = load_sample(parse(_SYSUSE, text)["name"])
        elif name == "clear" and text.strip() in ("", "all"):
            self.data = None
        elif line.text == "preserve":
            self._preserved.append(self.data)
        elif line.text == "restore":
            if not self._preserved:
                raise InputError("restore has no preserve before it.")
            self.data = self._preserved.pop()
        elif not _HARMLESS.fullmatch(line.text):
            raise _unsupported(name, line.text)

    def _analyse(self, name: str, text: str) -> None:
        if self.steps_only:
            raise InputError(f"{name} is an analysis, not a step. Give it to epicore.run.")
        analysis = ANALYSES[name]
        findings = analysis.run(parse(analysis, text), self.data)
        steps = (
            self.data.steps if self.data is not None and isinstance(analysis, Analysis) else None
        )
        self.entries.append(Entry(item_of(Item(findings), self._item_settings), steps))
        self._item_settings = {}


def split_command(line: str) -> tuple[str, str]:
    """The command's full name, and the text after it."""
    match = _WORDS.match(line)
    assert match is not None
    if match[2] and (pair := " ".join(match[0].split())) in _COMMANDS:
        return _COMMANDS[pair], line[match.end() :]
    name = "generate" if match[1] and "generate".startswith(match[1]) else match[1]
    return _COMMANDS.get(name, name), line[match.end(1) :]


def _until_end(lines: Iterator[Line]) -> list[Line]:
    rows: list[Line] = []
    for line in lines:
        if line.text == "end":
            return rows
        if not line.text.startswith("*"):
            rows.append(line)
    raise InputError("The input block has no line that says end.")


def _unsupported(name: str, line: str) -> InputError:
    if name in ("use", "import", "insheet", "save", "export", "do", "cd", "log"):
        return InputError(
            f"{name} is not supported: commands cannot name files. Open the data on the Data "
            "page, or give them with --data."
        )
    known = [*ANALYSES, *STEPS, *_CONTROLS]
    return InputError(
        f"{quoted(line)} is not a supported command.{suggestion(name.lower(), known)} The commands "
        f"are {listed(known, most=len(known))}."
    )
