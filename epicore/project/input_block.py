"""`input … end`: a small data set typed into a script."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from epicore.dataset import limits
from epicore.dataset.categories import Value
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.ordering import as_number
from epicore.errors import InputError
from epicore.messages import as_label, column_count, msg, note, plural, quoted
from epicore.project.lines import Line
from epicore.steps.storage import STORAGE_TYPES, storage_notes, stored
from epicore.syntax.formula import MISSING
from epicore.syntax.kinds import write_value
from epicore.syntax.scanner import quote, unquote, words, write_name

_TYPE = re.compile("|".join([r"str[0-9]{0,9}|strL", *STORAGE_TYPES]))


def read_input(header: str, rows: Sequence[Line]) -> Dataset:
    """`header` is what follows the word input, and `rows` are the lines up to end."""
    types = _declared(header)
    if not rows:
        raise InputError(msg("The input block has no rows."))
    table = [words(row.text) for row in rows]
    for row, cells in zip(rows, table, strict=True):
        if len(cells) != len(types):
            raise InputError(
                plural(
                    "The row on line {line:d} has {count} value, but input names {columns}. Text "
                    "with spaces goes in double quotes.",
                    "The row on line {line:d} has {count} values, but input names {columns}. Text "
                    "with spaces goes in double quotes.",
                    len(cells),
                    line=row.number,
                    columns=column_count(len(types)),
                )
            )
    columns = {
        name: _column(name, cells, rows, types[name])
        for name, cells in zip(types, zip(*table, strict=True), strict=True)
    }
    block = "\n".join([f"input {header.strip()}", *(row.text for row in rows), "end"])
    return Dataset(columns, range(1, len(rows) + 1), as_label(msg("Typed data")), steps=(block,))


def write_input(names: Sequence[str], rows: Iterable[Sequence[Value]]) -> str:
    """The block for some rows. A column is text if its first value is."""
    rows = list(rows)
    written = (quote(name) if _TYPE.fullmatch(name) else write_name(name) for name in names)
    header = [
        f"str{max(len(str(row[at]).encode()) for row in rows) or 1} {name}"
        if isinstance(rows[0][at], str)
        else name
        for at, name in enumerate(written)
    ]
    lines = (" ".join(map(write_value, row)) for row in rows)
    return "\n".join([" ".join(["input", *header]), *lines, "end"])


def _declared(header: str) -> dict[str, str]:
    """Each column's name, and its storage type if it is given one."""
    types: dict[str, str] = {}
    kind = ""
    for word in words(header):
        if not kind and _TYPE.fullmatch(word):
            kind = word
            continue
        name = unquote(word)
        if _TYPE.fullmatch(word.partition("(")[0]) and "(" in word:
            raise InputError(
                msg("{word} cannot be used. Put the type before each name.", word=quoted(word))
            )
        if name in types or not name.strip():
            raise InputError(
                msg(
                    "input needs a different name for each column, unlike {name}.",
                    name=quoted(name),
                )
            )
        types[name], kind = kind, ""
    if kind:
        raise InputError(
            msg("{kind} is a storage type, and needs a column's name after it.", kind=kind)
        )
    if not 0 < len(types) <= limits.COLUMNS:
        raise InputError(
            msg(
                "input needs from 1 to {columns} column names, as in: input case n",
                columns=limits.COLUMNS,
            )
        )
    return types


def _column(name: str, cells: Sequence[str], rows: Sequence[Line], storage: str) -> Column:
    if storage.startswith("str"):
        texts = [" ".join(unquote(cell).split()) or None for cell in cells]
        order = [text for text in dict.fromkeys(texts) if text is not None]
        notes = []
        if storage[3:].isdigit() and any(
            len(text.encode(errors="replace")) > int(storage[3:]) for text in order
        ):
            notes.append(
                note(
                    "storage-type",
                    msg(
                        "{name} holds text too long for {storage}. It was kept whole, where Stata "
                        "would cut it short.",
                        name=quoted(name),
                        storage=storage,
                    ),
                )
            )
        return Column(name, pd.Categorical(texts, categories=order), notes=tuple(notes), typed=True)
    numbers = np.array([as_number(cell) for cell in cells])
    for at in np.flatnonzero(np.isnan(numbers)).tolist():
        if not MISSING.fullmatch(cells[at]):
            raise InputError(
                msg(
                    "{cells} on line {number} is not a number. For a column of text, write str20 "
                    "before {name}.",
                    cells=quoted(cells[at]),
                    number=rows[at].number,
                    name=quoted(name),
                )
            )
    return Column(
        name, stored(numbers, storage), notes=storage_notes(name, numbers, storage), typed=True
    )
