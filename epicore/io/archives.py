"""Compressed files, and zip archives that hold one table."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import Any

from epicore.dataset import limits
from epicore.errors import InputError
from epicore.io.file_kinds import DAMAGED, PROTECTED, SUFFIXES, WHAT_OPENS
from epicore.messages import Message, listed, msg, quoted

_OPENERS: dict[str, Any] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
PACKED = ("zip", *_OPENERS)
_ABOUT_THE_DATA = re.compile(r"(?i)read.?me|licen[cs]e|citation")
_PIECE = 1 << 24


def unpacked(content: bytes, kind: str) -> tuple[bytes, Message]:
    """What it holds, and a few words on where that came from."""
    try:
        if kind != "zip":
            return _within_limit(_OPENERS[kind](io.BytesIO(content))), msg(
                "unpacked from {kind}", kind=kind
            )
        archive = zipfile.ZipFile(io.BytesIO(content))
        part = _only_table(archive)
        if part.flag_bits & 1:
            raise InputError(PROTECTED)
        if part.file_size > limits.FILE_BYTES:
            raise limits.past_once_unpacked()
        return _within_limit(archive.open(part)), msg(
            "{filename} from a zip archive", filename=quoted(part.filename)
        )
    except InputError:
        raise
    except NotImplementedError:
        raise InputError(msg("It is compressed in an unusual way. Unpack it first.")) from None
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError):
        raise InputError(DAMAGED) from None


def _within_limit(file: Any) -> bytes:
    whole = io.BytesIO()
    with file:
        while piece := file.read(_PIECE):
            if whole.tell() + len(piece) > limits.FILE_BYTES:
                raise limits.past_once_unpacked()
            whole.write(piece)
    return whole.getvalue()


def _only_table(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    paths = {part: PurePosixPath(part.filename) for part in archive.infolist() if not part.is_dir()}
    files = [part for part, path in paths.items() if not path.name.startswith((".", "~$"))]
    tables = [part for part in files if paths[part].suffix[1:].lower() in SUFFIXES]
    tables = [part for part in tables if not _ABOUT_THE_DATA.match(paths[part].name)] or tables
    if len(tables) > 1:
        names = listed((quoted(part.filename) for part in tables), 5)
        raise InputError(
            msg("It holds several tables: {names}. Unpack it, and open one of them.", names=names)
        )
    if not tables and (len(files) != 1 or paths[files[0]].suffix == ".xml"):
        raise InputError(
            msg(
                "It is an archive or a document, not a table that can be opened. {what_opens}",
                what_opens=WHAT_OPENS,
            )
        )
    return (tables or files)[0]
