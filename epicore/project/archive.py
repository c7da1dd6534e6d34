"""The project file: a zip of one JSON text and the original data files. See docs/projects.md.

Files of every format that was ever released must keep opening.
"""

import io
import json
import re
import zipfile
import zlib
from dataclasses import asdict
from pathlib import PureWindowsPath
from typing import Any, TypeVar

from epicore.dataset import limits
from epicore.errors import InputError
from epicore.export.document import PROGRAM
from epicore.io.reader import ReadOptions
from epicore.io.samples import catalogue
from epicore.messages import msg, quoted
from epicore.presentation.rounding import Display
from epicore.project.data_file import File
from epicore.project.dofile import DEFAULT_TITLE, changed_fields, record_of
from epicore.project.model import MOST_TABLES, OWN, Project, ReportItem
from epicore.project.preparation import Preparation

FORMAT = 2
SUFFIX = ".epitables"
MANIFEST_BYTES = 20 * 1024**2
MOST_COMMANDS = 2_000

_MANIFEST, _DATA = "project.json", "data/"
_DAMAGED = msg("It is damaged, or is no EpiTables project. Save or download it again.")
# In the keys of a form, it marks what format 1 held on a table's or a graph's look.
EARLIER = "format 1"

T = TypeVar("T")


def write_project(project: Project) -> bytes:
    tables = list(project.tables.items())
    files = {
        _DATA: project.file,
        **{f"tables/{at}/": file for at, (_, file) in enumerate(tables, 1)},
    }
    about = [_about(file, folder) if file else None for folder, file in files.items()]
    manifest = {
        "format": FORMAT,
        "program": PROGRAM,
        "title": None if project.title is DEFAULT_TITLE else project.title,
        "display": changed_fields(project.display),
        "file": about[0],
        "tables": dict(zip(project.tables, about[1:], strict=True)),
        "preparations": {source: asdict(each) for source, each in project.preparations.items()},
        "items": [
            {name: value for name, value in vars(item).items() if name != "serial"}
            for item in project.items
        ],
        "forms": project.forms,
    }
    text = json.dumps(manifest, indent=1, ensure_ascii=False).encode(errors="backslashreplace")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_MANIFEST, text)
        for file, each in zip(files.values(), about, strict=True):
            if file and each and file.content:
                archive.writestr(each["entry"], file.content)
    return content.getvalue()


def _about(file: File, folder: str) -> dict[str, Any]:
    return {
        "name": file.name,
        "entry": folder + PureWindowsPath(file.name).name if file.content else None,
        "columns": file.columns,
        "read": changed_fields(file.options),
        "other_sheets": file.other_sheets,
    }


def is_project(name: str, content: bytes) -> bool:
    """By its name, or by its first entry if it has been renamed."""
    first_entry = content[30 : 30 + len(_MANIFEST)]
    return name.lower().endswith(SUFFIX) or (content[:2], first_entry) == (
        b"PK",
        _MANIFEST.encode(),
    )


def read_project(name: str, content: bytes) -> Project:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        manifest = _typed(json.loads(_entry(archive, _MANIFEST, MANIFEST_BYTES)), dict)
        if (format := _typed(manifest["format"], int)) > FORMAT:
            raise InputError(
                msg(
                    "It has format {format}, and this version of EpiTables reads formats up to "
                    "{other}. Update EpiTables.",
                    format=format,
                    other=FORMAT,
                )
            )
        return _project(_from_format_1(manifest) if format == 1 else manifest, archive)
    except InputError as error:
        reason = error.message
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError):
        reason = _DAMAGED
    except (ValueError, LookupError, TypeError):
        reason = _DAMAGED
    raise InputError(msg("{name} cannot be opened. {reason}", name=quoted(name), reason=reason))


def _entry(archive: zipfile.ZipFile, name: str, most: int) -> bytes:
    about = archive.getinfo(name)
    if about.file_size > most:
        raise InputError(
            msg(
                "Once unpacked, {name} is past the limit of {most} MB.",
                name=quoted(name),
                most=most // 1024**2,
            )
        )
    # Only these two are unpacked a piece at a time, whatever size the entry claims to have.
    if about.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(_DAMAGED)
    with archive.open(about) as entry:
        return entry.read(about.file_size + 1)


def _from_format_1(manifest: dict[str, Any]) -> dict[str, Any]:
    """It had one file, no text of the user's own, and a title in English by default."""
    items = [
        {
            **_typed(item, dict),
            "text": "",
            "is_heading": False,
            "form": _earlier_edits(item["form"]),
        }
        for item in _typed(manifest["items"], list)
    ]
    title = None if manifest["title"] == "Report" else manifest["title"]
    return manifest | {
        "tables": {},
        "items": items,
        "title": title,
        "forms": _earlier_edits(manifest["forms"]),
    }


def _earlier_edits(form: object) -> dict[str, Any]:
    """Edits to a table or a graph were kept under its title, whose words have changed since."""
    return {
        re.sub(r"^([^/]+/result)/(?=table/|.+/style/)", rf"\1/{EARLIER}/", key): value
        for key, value in _typed(form, dict).items()
    }


def _project(manifest: dict[str, Any], archive: zipfile.ZipFile) -> Project:
    preparations = {
        _source(source): Preparation(_texts(each["settings"]), _texts(each["steps"]))
        for source, each in _typed(manifest["preparations"], dict).items()
    }
    items = tuple(map(_item, _typed(manifest["items"], list)))
    commands = sum(len(each.commands) for each in preparations.values()) + len(items)
    if commands > MOST_COMMANDS:
        raise InputError(
            msg(
                "It is past the limit of {most_commands} steps and analyses.",
                most_commands=MOST_COMMANDS,
            )
        )
    tables = _typed(manifest["tables"], dict)
    sizes = [
        archive.getinfo(each["entry"]).file_size
        for each in (manifest["file"], *tables.values())
        if each and each["entry"]
    ]
    if len(tables) > MOST_TABLES or sum(sizes) > limits.FILE_BYTES:
        raise InputError(
            msg(
                "It is past the limit of {tables} tables and {size} MB.",
                tables=MOST_TABLES,
                size=limits.FILE_BYTES // 1024**2,
            )
        )
    return Project(
        None if manifest["file"] is None else _file(manifest["file"], archive),
        preparations,
        items,
        DEFAULT_TITLE if manifest["title"] is None else _typed(manifest["title"], str),
        record_of(Display, manifest["display"]),
        _typed(manifest["forms"], dict),
        {name: _file(about, archive) for name, about in tables.items()},
    )


def _file(about: dict[str, Any], archive: zipfile.ZipFile) -> File:
    entry = about["entry"]
    return File(
        _typed(about["name"], str),
        b"" if entry is None else _entry(archive, _typed(entry, str), limits.FILE_BYTES),
        record_of(ReadOptions, about["read"]),
        columns=_texts(about["columns"]),
        other_sheets=_texts(about.get("other_sheets", [])),
    )


def _item(about: dict[str, Any]) -> ReportItem:
    return ReportItem(
        _typed(about["command"], str),
        _typed(about["source"], str) and _source(about["source"]),
        _texts(about["steps"]),
        _typed(about["skips_preparation"], bool),
        _typed(about["look"], dict),
        _typed(about["page"], str),
        _typed(about["form"], dict),
        _typed(about["text"], str),
        _typed(about["is_heading"], bool),
    )


def _source(name: str) -> str:
    if name != OWN and name not in catalogue():
        raise InputError(
            msg(
                "It uses the example {name}, which is not here. Update EpiTables.",
                name=quoted(name),
            )
        )
    return name


def _texts(value: object) -> tuple[str, ...]:
    return tuple(_typed(text, str) for text in _typed(value, list))


def _typed(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(kind)
    return value
