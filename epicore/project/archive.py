"""The project file: a zip of one JSON text and the original data file. See docs/projects.md.

Files of every format that was ever released must keep opening.
"""

import io
import json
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
from epicore.project.dofile import changed_fields, record_of
from epicore.project.model import OWN, File, Project, ReportItem
from epicore.project.preparation import Preparation

FORMAT = 1
SUFFIX = ".epitables"
MANIFEST_BYTES = 20 * 1024**2
MOST_COMMANDS = 2_000

_MANIFEST, _DATA = "project.json", "data/"
_DAMAGED = msg("It is damaged, or is no EpiTables project. Save or download it again.")

T = TypeVar("T")


def write_project(project: Project) -> bytes:
    file = project.file
    manifest = {
        "format": FORMAT,
        "program": PROGRAM,
        "title": project.title,
        "display": changed_fields(project.display),
        "file": file
        and {
            "name": file.name,
            "entry": _DATA + PureWindowsPath(file.name).name if file.content else None,
            "columns": file.columns,
            "read": changed_fields(file.options),
        },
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
        if file and file.content:
            archive.writestr(_DATA + PureWindowsPath(file.name).name, file.content)
    return content.getvalue()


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
        return _project(manifest, archive)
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
    return Project(
        None if manifest["file"] is None else _file(manifest["file"], archive),
        preparations,
        items,
        _typed(manifest["title"], str),
        record_of(Display, manifest["display"]),
        _typed(manifest["forms"], dict),
    )


def _file(about: dict[str, Any], archive: zipfile.ZipFile) -> File:
    entry = about["entry"]
    return File(
        _typed(about["name"], str),
        b"" if entry is None else _entry(archive, _typed(entry, str), limits.FILE_BYTES),
        record_of(ReadOptions, about["read"]),
        columns=_texts(about["columns"]),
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
