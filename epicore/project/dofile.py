"""The saved do-file: commands as Stata would take them, and settings in `*!` comments.

Files of every format that was ever released must keep opening. The format is described in
docs/projects.md.
"""

import codecs
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, fields, replace
from itertools import takewhile
from typing import Any, TypeVar

from epicore.dataset import limits
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.export import Document, Item
from epicore.export.document import Passage
from epicore.figures.style import GraphStyle
from epicore.io.reader import ReadOptions
from epicore.messages import as_label, msg, quoted, row_count
from epicore.presentation.findings import Findings
from epicore.presentation.rounding import Display
from epicore.project.lines import LineError, logical_lines

FORMAT = 1
_FIRST_LINE = "* EpiTables do-file, format {}"
_LOADERS = ("input ", "sysuse ")
DEFAULT_TITLE = as_label(msg("Report"))

Settings = Mapping[str, Any]
Record = TypeVar("Record", Display, GraphStyle, ReadOptions)


@dataclass(frozen=True, eq=False)
class Entry:
    """One result of a report, with what it takes to get it again."""

    item: Item
    # The commands that made its data, or None if it uses no data.
    steps: tuple[str, ...] | None

    @property
    def uses_file(self) -> bool:
        return self.steps is not None and not is_self_contained(self.steps)

    def standalone(self, done: tuple[str, ...] = ()) -> Findings:
        """The findings, with the steps that follow those already `done` put before the command."""
        steps = self.steps or ()
        if steps[: len(done)] == done:
            steps = steps[len(done) :]
        return replace(self.item.findings, command="\n".join((*steps, self.item.findings.command)))


@dataclass(frozen=True)
class Header:
    """What a do-file says of the report as a whole."""

    title: str = ""
    display: Display = Display()  # noqa: RUF009
    reading: ReadOptions = ReadOptions()  # noqa: RUF009
    passages: tuple[Passage, ...] = ()

    def document(self, entries: Iterable[Entry], data: Dataset | None = None) -> Document:
        """`data` are those of the file that the entries started from, if any did."""
        items = tuple(replace(entry.item, findings=entry.standalone()) for entry in entries)
        source = (
            ""
            if data is None
            else msg("{name} ({rows})", name=data.name, rows=row_count(len(data)))
        )
        return Document(items, self.title or DEFAULT_TITLE, self.display, source, self.passages)


def decode_script(content: bytes) -> str:
    """The text of a do-file, which an editor may have saved again in its own encoding."""
    if len(content) > limits.SCRIPT_BYTES:
        raise InputError(
            msg(
                "The do-file is past the limit of {script_bytes} MB.",
                script_bytes=limits.SCRIPT_BYTES // 1024**2,
            )
        )
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if is_wide else ("utf-8-sig", "cp1252"):
        with suppress(UnicodeError):
            if "\0" not in (text := content.decode(encoding)):
                return text
    raise InputError(msg("This is not a do-file: it does not hold plain text."))


def is_self_contained(steps: Sequence[str]) -> bool:
    """Whether the steps start by typing in or loading their own data."""
    return bool(steps) and steps[0].startswith(_LOADERS)


def write_dofile(header: Header, entries: Sequence[Entry], steps: Sequence[str] = ()) -> str:
    """`steps` prepare the user's file; they are written where no entry's own steps gainsay them."""
    lines = [_FIRST_LINE.format(FORMAT)]
    lines += _comment("report", {"title": header.title} if header.title else {})
    lines += _comment("display", changed_fields(header.display))
    lines += _comment("read", changed_fields(header.reading))
    lines += [line for each in header.passages for line in _comment("text", each._asdict())]
    done: tuple[str, ...] = ()
    for at, entry in enumerate(entries):
        own: Sequence[str] = entry.steps or ()
        if entry.uses_file:
            # Steps that every later entry shares are run once and for all.
            shared = shared_steps([later.steps or () for later in entries[at:] if later.uses_file])
            lines += ["", *shared[len(done) :]] if len(shared) > len(done) else []
            done, own = shared, own[len(shared) :]
        command = [*_comment("item", item_settings(entry.item)), entry.item.findings.command]
        clear = ["clear"] if is_self_contained(own) else []
        lines += ["", *(["preserve", *clear, *own, *command, "restore"] if own else command)]
    if len(steps) > len(done) and tuple(steps[: len(done)]) == done:
        lines += ["", *steps[len(done) :]]
    return "\n".join(lines) + "\n"


def read_header(script: str) -> Header:
    """The header of a saved do-file. A script written by hand has the default one."""
    comments = [line for line in logical_lines(script) if line.text.startswith("*")]
    stamp = (
        re.fullmatch(re.escape(_FIRST_LINE[:-2]) + r"([0-9]{1,9})", comments[0].text)
        if comments
        else None
    )
    if stamp and int(stamp[1]) > FORMAT:
        raise InputError(
            msg(
                "This do-file has format {stamp}, and this version of EpiTables reads formats up "
                "to {format}. Update EpiTables.",
                stamp=stamp[1],
                format=FORMAT,
            )
        )
    header = Header()
    for number, text in comments:
        try:
            if (found := settings_of(text, "report")) is not None:
                header = replace(header, title=str(found.get("title", "")))
            elif (found := settings_of(text, "display")) is not None:
                header = replace(header, display=record_of(Display, found))
            elif (found := settings_of(text, "read")) is not None:
                header = replace(header, reading=record_of(ReadOptions, found))
            elif (found := settings_of(text, "text")) is not None:
                place = found.get("place") if isinstance(found.get("place"), int) else 0
                passage = Passage(
                    place or 0, str(found.get("text", "")), bool(found.get("is_heading"))
                )
                header = replace(header, passages=(*header.passages, passage))
        except InputError as error:
            raise LineError(number, error.message) from None
    return header


def settings_of(comment: str, name: str) -> Settings | None:
    """The settings in a comment such as `*! item {"title": "Table 1"}`."""
    text = comment.removeprefix(f"*! {name} ")
    if text == comment or not text.startswith("{"):
        return None
    try:
        settings: Settings = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(
            msg("The settings {text} are damaged. Fix or delete the line.", text=quoted(text))
        ) from None
    return settings


def item_of(item: Item, settings: Settings) -> Item:
    styles, plots = settings.get("styles", {}), settings.get("plots")
    known = {str(index): index for index in range(len(item.findings.plots))}
    labels = settings.get("labels", {})
    if not (
        isinstance(styles, dict) and isinstance(plots, list | None) and isinstance(labels, dict)
    ):
        raise InputError(
            msg("The settings in the comment above it are damaged. Fix or delete them.")
        )
    # With other data a result may have fewer figures, and settings for the rest are passed over.
    return replace(
        item,
        title=str(settings.get("title", "")),
        shows_table=bool(settings.get("table", True)),
        labels={ours: str(own) for ours, own in labels.items()},
        styles={known[key]: record_of(GraphStyle, styles[key]) for key in styles if key in known},
        plots=None if plots is None else tuple(known[str(at)] for at in plots if str(at) in known),
    )


def item_settings(item: Item) -> Settings:
    styles = {
        str(at): changed for at, style in item.styles.items() if (changed := changed_fields(style))
    }
    settings = {"title": item.title, "styles": styles, "labels": dict(item.labels)}
    chosen: dict[str, object] = {} if item.plots is None else {"plots": list(item.plots)}
    chosen |= {} if item.shows_table else {"table": False}
    return {name: value for name, value in settings.items() if value} | chosen


def record_of(kind: type[Record], settings: object) -> Record:
    if not isinstance(settings, dict) or not set(settings) <= {
        field.name for field in fields(kind)
    }:
        raise InputError(
            msg(
                "The settings {settings} are not known. Fix or delete them.",
                settings=quoted(settings),
            )
        )
    is_nested = any(isinstance(value, list | dict) for value in settings.values())
    if is_nested and kind is not ReadOptions:
        raise InputError(
            msg(
                "The settings {settings} are damaged. Fix or delete them.",
                settings=quoted(settings),
            )
        )
    return kind(**settings)


def changed_fields(record: Record) -> Settings:
    defaults = asdict(type(record)())
    return {name: value for name, value in asdict(record).items() if value != defaults[name]}


def _comment(name: str, settings: Settings) -> list[str]:
    return [f"*! {name} {json.dumps(settings, ensure_ascii=False)}"] if settings else []


def shared_steps(sequences: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    columns = takewhile(lambda steps: len(set(steps)) == 1, zip(*sequences, strict=False))
    return tuple(steps[0] for steps in columns)
