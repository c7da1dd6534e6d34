"""Files to data sets: one path for the library, the command line and uploads."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import IO, cast

import pandas as pd

from epicore.dataset import limits
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.archives import PACKED, unpacked
from epicore.io.cleaning.assembly import assemble
from epicore.io.file_kinds import SUFFIXES, kind_of
from epicore.io.input_files import files_behind
from epicore.io.read_options import Reading, ReadOptions
from epicore.io.spreadsheets.workbook import read_workbook
from epicore.io.statistical.data_frames import read_frame, read_parquet
from epicore.io.statistical.r_files import read_r
from epicore.io.statistical.stata_spss_sas import read_statistical
from epicore.io.text.delimited import read_text
from epicore.messages import Message, msg, quoted

# An archive may hold a compressed file, as a zipped .rds does.
_MOST_LAYERS = 2

Progress = Callable[[float, Message], object]
Source = str | PathLike[str] | IO[bytes] | IO[str] | pd.DataFrame

__all__ = ["SUFFIXES", "ReadOptions", "Reading", "read", "read_bytes"]


def read(
    source: Source,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    keep_total: bool = False,
    drop_total: bool = False,
    keep_footnotes: bool = False,
    drop_hidden: bool = False,
    fill_merged: bool = True,
    keep_spellings: str | Sequence[str] = (),
    merge_spellings: str | Sequence[str] = (),
    keep_subheaders: bool = False,
) -> Dataset:
    """Read a path, an open file or a DataFrame. What is not given is detected.

    `sheet` is a name, or a position from 1. `header` is the row that holds the names, from 1, or
    0 if there is none. `decimal` is "." or ",". `keep_total` keeps rows of totals, and
    `drop_total` leaves out rows that say just Total even if they look like records.
    `keep_footnotes` keeps lines of text below the table. `drop_hidden` leaves out a sheet's hidden
    rows. Without `fill_merged`, a number merged down several rows is in the first alone.
    `keep_spellings` and `merge_spellings` name columns in which Aa and aa, or 1.1 and 1.10, are
    to stay apart, or to be one. `keep_subheaders` keeps as records the rows of units, tags or
    questions under the names.
    """
    options = ReadOptions(
        sheet,
        encoding,
        separator,
        decimal,
        header,
        keep_total,
        drop_total,
        keep_footnotes,
        drop_hidden,
        fill_merged,
        cast("tuple[str, ...]", keep_spellings),
        cast("tuple[str, ...]", merge_spellings),
        keep_subheaders,
    )
    if isinstance(source, pd.DataFrame):
        return assemble(read_frame(source, options), "DataFrame").dataset
    dataset = read_bytes(*_content(source), options).dataset
    return replace(dataset, files=files_behind(source))


def read_bytes(
    content: bytes, name: str, options: ReadOptions, progress: Progress | None = None
) -> Reading:
    """The kind of file is told from its content, whatever its name says."""
    check_size(len(content), name)
    report = progress or (lambda share, stage: None)
    report(0.1, msg("Reading the file"))
    try:
        kind, layers = kind_of(content, name), list[Message]()
        while kind in PACKED:
            if len(layers) == _MOST_LAYERS:
                raise InputError(msg("It holds one archive within another. Unpack it first."))
            content, layer = unpacked(content, kind)
            kind, layers = kind_of(content), [*layers, layer]
        match kind:
            case "r":
                # R compresses its files as a matter of course.
                sheet, layers = read_r(content, options), layers[:-1]
            case "text":
                sheet = read_text(content, options)
            case "xlsx" | "xls" | "ods":
                sheet = read_workbook(content, kind, options)
            case "parquet":
                sheet = read_parquet(content, options)
            case _:
                sheet = read_statistical(content, kind, options)
        sheet.summary[:0] = layers
        report(0.6, msg("Working out what each column holds"))
        return assemble(sheet, name)
    except InputError as error:
        raise InputError(
            msg("{name} cannot be read. {error}", name=quoted(name), error=error.message)
        ) from None


def check_size(size: int, name: str) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(
            msg(
                "{name} is past the limit of {file_bytes} MB. {larger_studies}",
                name=quoted(name),
                file_bytes=limits.FILE_BYTES // 1024**2,
                larger_studies=limits.LARGER_STUDIES,
            )
        )


def _content(source: object) -> tuple[bytes, str]:
    try:
        if isinstance(source, str | PathLike):
            path = Path(source)
            size = path.stat().st_size
            check_size(size, path.name)
            with path.open("rb") as file:
                # A pipe has no size, so it is read up to the limit.
                return file.read(size or limits.FILE_BYTES + 1), path.name
        if hasattr(source, "read"):
            content = source.read(limits.FILE_BYTES + 1)
            return content.encode() if isinstance(content, str) else bytes(content), Path(
                str(getattr(source, "name", "file"))
            ).name
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            msg(
                "{source} cannot be opened: {reason}.",
                source=quoted(source, 200),
                reason=getattr(error, "strerror", None) or error,
            )
        ) from None
    raise InputError(
        msg(
            "Data must be a path, an open file or a DataFrame, not {name}.",
            name=type(source).__name__,
        )
    )
