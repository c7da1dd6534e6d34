"""Runs commands one after another, keeping the data and the results so far."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from epicore.analyses.command import Analysis
from epicore.analyses.registry import AFTER_MODEL, ANALYSES
from epicore.dataset import limits
from epicore.dataset.dataset import Dataset, NamingError
from epicore.errors import InputError
from epicore.export import Item
from epicore.io.samples import load_sample
from epicore.messages import (
    Note,
    Text,
    as_label,
    listed,
    msg,
    note,
    quoted,
    sentences,
    suggestion,
    warning,
)
from epicore.project.dofile import Entry, Settings, item_of, settings_of
from epicore.project.input_block import read_input
from epicore.project.lines import Line, LineError, block_of, logical_lines, rows_of_input
from epicore.project.script import loops
from epicore.project.script.files import OPENERS, Files, split_selection
from epicore.project.script.housekeeping import is_passed_over
from epicore.project.script.macros import Macros, refuse_undefined
from epicore.project.script.models import StoredModels
from epicore.project.script.names import split_command
from epicore.project.tables import Tables
from epicore.steps.registry import BY_GROUP, STEPS, By, apply_step
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE
from epicore.syntax.options import LEVEL
from epicore.syntax.parser import parse
from epicore.syntax.scanner import check_nesting, pieces, split_at_comma

__all__ = ["Session", "split_command"]

_SYSUSE = Syntax(
    "sysuse",
    (argument("name", VARIABLE, msg("The sample's name")),),
    (Option("clear", FLAG, msg("Replace the open data")),),
)
_OTHER_COMMANDS = ("input", "clear", "preserve", "restore", "sysuse", "foreach", "forvalues")
_HARMLESS = ("label", "order", "rename")


class _Halt(InputError):
    """What even capture does not pass over, because Stata would have gone another way."""


class _Exit(Exception):
    pass


@dataclass
class Session:
    """When a line fails, the data and the entries stay as the lines before it left them."""

    data: Dataset | None = None
    entries: list[Entry] = field(default_factory=list)
    # Whether only the data are wanted, so that nobody would see the result of an analysis.
    steps_only: bool = False
    # Where use and import may look for files. Never give any for what is typed in a browser.
    folders: tuple[Path, ...] = ()
    tables: Tables = field(default_factory=Tables)
    # What the last script passed over or took as meant. Its last result has these notes too.

    remarks: list[Note] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._files, self._macros = Files(self.data, self.folders, self.tables), Macros()
        self._models = StoredModels()
        self._preserved: list[Dataset | None] = []
        self._item_settings: Settings = {}
        self._level: float | None = None

    @property
    def input_files(self) -> tuple[Path, ...]:
        return self._files.inputs

    def run(self, script: str) -> None:
        if not isinstance(script, str):
            raise InputError(msg("A command must be text, not {script}.", script=quoted(script)))
        if len(script) > limits.SCRIPT_BYTES:
            raise InputError(
                msg(
                    "The commands are past the limit of {script_bytes} MB.",
                    script_bytes=limits.SCRIPT_BYTES // 1024**2,
                )
            )
        self.remarks, before = [], len(self.entries)
        self._passed: dict[str, None] = {}
        self._unshown: Entry | None = None
        self._line = self._passes = self._repeated = self._depth = 0
        self._is_quiet, self._has_begun = False, False
        try:
            self._run_lines(logical_lines(script))
        except _Exit:
            pass
        except InputError as error:
            is_numbered = self._line and re.search("[\r\n]", script.strip())
            if is_numbered and not isinstance(error, LineError):
                raise InputError(LineError(self._line, error.message).message) from None
            raise InputError(error.message) from None
        finally:
            self._finish(before)

    def _finish(self, before: int) -> None:
        self.entries += filter(None, [self._unshown])
        for name, number in self._macros.used.items():
            self.remarks.append(
                note(
                    "stored-result",
                    msg(
                        "{name} was taken as the number {number}, which does not follow later "
                        "changes to the data.",
                        name=name,
                        number=number,
                    ),
                )
            )
        self._macros.used.clear()
        if self._passed:
            names = listed(self._passed, most=len(self._passed))
            self.remarks.append(
                note(
                    "passed-over",
                    msg("Passed over, as they change no result: {names}.", names=names),
                )
            )
        if self.remarks and len(self.entries) > before:
            last = self.entries[-1]
            found = last.item.findings
            noted = replace(found, notes=(*found.notes, *dict.fromkeys(self.remarks)))
            self.entries[-1] = replace(last, item=replace(last.item, findings=noted))
        elif self.remarks and self.steps_only and self.data is not None:
            self.data = replace(self.data, notes=(*self.data.notes, *self.remarks))

    def _run_lines(self, lines: Iterable[Line]) -> None:
        rest = iter(lines)
        for line in rest:
            self._line = line.number
            if line.text.startswith("*"):
                self._item_settings = settings_of(line.text, "item") or self._item_settings
                continue
            self._repeated += bool(self._depth)
            if self._repeated > loops.MOST_REPEATED:
                raise _Halt(
                    msg(
                        "The loops are past the limit of {most_repeated} commands.",
                        most_repeated=loops.MOST_REPEATED,
                    )
                )
            body = block_of(line, rest) if line.text.endswith("{") else None
            text = line.text if body is None else line.text[:-1]
            columns = () if self.data is None else self.data.variables
            self._run_command(self._macros.expand(text, columns), body, rest)

    def _run_command(self, line: str, body: list[Line] | None, rest: Iterator[Line]) -> None:
        name, text = split_command(line)
        if name in ("capture", "quietly", "noisily", "xi"):
            self._prefixed(name, text.lstrip(": "), body, rest)
        elif body is not None and name in ("foreach", "forvalues"):
            refuse_undefined(text)
            self._loop(*loops.loop_items(name, text, self._macros, self.data), body)
        elif body is not None:
            if line:
                raise _unsupported(name, line)
            self._nested(body)
        elif is_passed_over(name, text):
            if self._files.pass_over(name, text):
                self._passed[name] = None
        elif name in OPENERS:
            text, selection = split_selection(text) if name == "use" else (text, [])
            self.data, opened = self._files.open(name, text)
            self.remarks += filter(None, [opened])
            for chosen in selection:
                self.data = self._after_step("keep", chosen)
        elif name == "tempfile":
            self._macros.texts |= {("local", each): f"{each}.tmp" for each in text.split()}
        elif name in ("save", "saveold"):
            self._files.save(text, self.data)
            self._passed["save"] = None
        elif line:
            refuse_undefined(line)
            head = split_at_comma(line)[0]
            line = self._macros.with_stored(head) + line[len(head) :]
            name, text = split_command(line)
            if name in ("local", "global"):
                self._macros.define(name, text)
            else:
                self._carry_out(name, text, line, rest)

    def _prefixed(
        self, prefix: str, line: str, body: list[Line] | None, rest: Iterator[Line]
    ) -> None:
        was_quiet, number = self._is_quiet, self._line
        self._is_quiet = {"quietly": True, "noisily": False}.get(prefix, was_quiet)
        self._depth += 1
        try:
            check_nesting(self._depth)
            if prefix == "capture" and self.data is not None:
                _check_dropped(*split_command(line), self.data)
            self._run_command(line, body, rest)
        except InputError as error:
            if prefix != "capture" or isinstance(error, _Halt):
                raise
            self.remarks.append(
                warning(
                    "captured",
                    msg(
                        "Under capture, line {number} was not carried out. {error}",
                        number=number,
                        error=error.message,
                    ),
                )
            )
        finally:
            self._is_quiet, self._depth = was_quiet, self._depth - 1

    def _nested(self, body: list[Line]) -> None:
        self._depth += 1
        try:
            check_nesting(self._depth)
            self._run_lines(body)
        finally:
            self._depth -= 1

    def _count_passes(self, count: int) -> None:
        self._passes += count
        if self._passes > loops.MOST_PASSES:
            raise _Halt(
                msg(
                    "The loops are past the limit of {most_passes} passes.",
                    most_passes=loops.MOST_PASSES,
                )
            )

    def _loop(self, name: str, items: list[str], body: list[Line]) -> None:
        self._count_passes(len(items))
        for item in items:
            self._macros.texts["local", name] = item
            self._nested(body)
        self._macros.texts.pop(("local", name), None)

    def _carry_out(self, name: str, text: str, line: str, rest: Iterator[Line]) -> None:
        pieces(line)  # refuses what is too long, too deep or unbalanced
        if name in ANALYSES or name in STEPS:
            self._has_begun = True
        match name, *text.split():
            case _ if name in ANALYSES:
                self._analyse(parse(ANALYSES[name], text))
            case _ if name in AFTER_MODEL:
                self._add(entry := self._models.follow(parse(AFTER_MODEL[name], text)))
                self._macros.stored = entry.item.findings.r
            case ("drop", "_all") | ("clear",) | ("clear", "all" | "*"):
                # At the top of a do-file it clears an earlier run, not the data to run it on.
                self.data = self.data if name == "clear" and not self._has_begun else None
            case _ if name in STEPS:
                self.data = self._after_step(name, text)
            case ("by" | "bysort", *_):
                self._by(*loops.split_by(text), rest)
            case ("input", *_):
                self.data = read_input(text, rows_of_input(rest))
            case ("sysuse", *_):
                self.data = load_sample(parse(_SYSUSE, text)["name"])
            case ("preserve",):
                self._preserved.append(self.data)
            case ("restore",):
                if not self._preserved:
                    raise InputError(msg("restore has no preserve before it."))
                self.data = self._preserved.pop()
            case ("set", "level", level):
                self._level = LEVEL.kind.check(level, LEVEL.label)
            case ("estimates", "sto" | "stor" | "store", model):
                self._models.store(model)
            case ("estimates", "clear") | ("estimates", "drop", "_all"):
                self._models = StoredModels()
            case ("macro", "drop", "_all"):
                self._macros = Macros()
            case ("lrtest", *_):
                self._add(self._models.test(text))
            case ("exit",) | ("exit", ",", "clear") | ("exit,", "clear"):
                raise _Exit
            case _:
                raise _unsupported(name, line)

    def _after_step(self, name: str, text: str, by: By | None = None) -> Dataset:
        if self.data is None:
            raise InputError(msg("{name} needs data, and none are open.", name=name))
        try:
            return apply_step(name, text, self.data, self._files.using, by)
        except InputError as error:
            # For any other reason, Stata might have carried it out and changed the data.
            if name in _HARMLESS or isinstance(error, NamingError):
                raise
            raise _Halt(error.message) from None

    def _by(self, columns: str, within: str, line: str, rest: Iterator[Line]) -> None:
        name, text = split_command(line)
        if name in BY_GROUP:
            self.data, self._has_begun = self._after_step(name, text, By(columns, within)), True
            return None
        if not isinstance(analysis := ANALYSES.get(name), Analysis) and not is_passed_over(
            name, text
        ):
            raise _Halt(msg("{name} cannot be carried out under by.", name=quoted(name or line)))
        self.data = self._after_step("sort", f"{columns} {within}")
        if not isinstance(analysis, Analysis):
            return self._run_command(line, None, rest)
        groups = loops.by_groups(columns, self.data)
        self._count_passes(len(groups))
        request, refusals = parse(analysis, text), []
        for group in groups:
            condition = group.condition + f" & ({request['if']})" * bool(request["if"])
            try:
                self._analyse(analysis.request({**request.given, "if": condition}), group.name)
            except InputError as error:
                refusals.append(
                    msg(
                        "There is no result for {name}. {error}",
                        name=group.name,
                        error=error.message,
                    )
                )
        if len(refusals) == len(groups):
            raise InputError(refusals[0])
        self.remarks += [warning("no-result", refusal) for refusal in refusals]
        self._has_begun = True
        return None

    def _analyse(self, request: Request, group: Text = "") -> None:
        analysis = ANALYSES[request.syntax.name]
        if self.steps_only and not self._is_quiet:
            raise InputError(
                msg(
                    "{name} is an analysis, not a step. Give it to epicore.run.", name=analysis.name
                )
            )
        if self._level and analysis.declared.get("level") is LEVEL:
            request = analysis.request({"level": self._level, **request.given})
        findings = analysis.run(request, self.data)
        steps = (
            self.data.steps if self.data is not None and isinstance(analysis, Analysis) else None
        )
        entry = Entry(
            Item(
                findings,
                group
                and as_label(
                    msg("{title} ({group})", title=Item(findings).table_title, group=group)
                ),
            ),
            steps,
        )
        self._models.take(entry)
        self._macros.stored = findings.r
        self._add(entry)

    def _add(self, entry: Entry) -> None:
        """A quiet result is kept only if it is the script's last, which would else have none."""
        if self._item_settings:
            entry = replace(entry, item=item_of(entry.item, self._item_settings))
        self._item_settings, self._unshown = {}, entry if self._is_quiet else None
        if not self._is_quiet:
            self.entries.append(entry)


def _check_dropped(name: str, text: str, data: Dataset) -> None:
    """`capture drop x` makes room for a new x, and must not find X, or a column once named x."""
    if name == "drop" and all(map(str.isidentifier, names := text.split())) and "if" not in names:
        for each in names:
            is_begun = any(known.startswith(each) for known in data.columns)
            if each != "_all" and not (is_begun and data.variable(each).name.startswith(each)):
                raise InputError(msg("There is no column named {each}.", each=quoted(each)))


def _unsupported(name: str, line: str) -> InputError:
    if kinds := [
        known
        for known in (*ANALYSES, *AFTER_MODEL)
        if known.startswith((f"{name} ", f"{name.partition(':')[0]}: "))
    ]:
        return _Halt(
            msg(
                "{line} is not a supported command. Use {kinds}.",
                line=quoted(line),
                kinds=listed(kinds, joiner="or"),
            )
        )
    advice = suggestion(name.lower(), {*ANALYSES, *AFTER_MODEL, *STEPS, *_OTHER_COMMANDS} - {name})
    return _Halt(
        sentences(
            msg("{line} is not a supported command, so the run stops here.", line=quoted(line)),
            advice,
            msg("If no result depends on it, put * before it."),
        )
    )
