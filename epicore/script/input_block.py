"""`input … end`: a small data set typed into a script."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from epicore import limits
from epicore.data.categories import Value
from epicore.data.dataset import Column, Dataset
from epicore.data.ordering import as_number
from epicore.errors import InputError, counted, quoted
from epicore.script.lines import Line
from epicore.syntax.kinds import write_value
from epicore.syntax.scanner import unquote, words, write_name

_TYPE = re.compile(r"str[0-9]*|strL|byte|int|long|float|double")


def read_input(header: str, rows: Sequence[Line]) -> Dataset:
    """`header` is what follows the word input, and `rows` are the lines up to end."""
    is_text = _declared(header)
    if not rows:
        raise InputError("The input block has no rows.")
    table = [words(row.text) for row in rows]
    for row, cells in zip(rows, table, strict=True):
        if len(cells) != len(is_text):
            raise InputError(
                f"The row on line {row.number} has {counted(len(cells), 'value')}, but input names "
                f"{counted(len(is_text), 'column')}. Text with spaces goes in double quotes."
            )
    columns = {
        name: _column(name, cells, rows, is_text=is_text[name])
        for name, cells in zip(is_text, zip(*table, strict=True), strict=True)
    }
    block = "\n".join([f"input {header.strip()}", *(row.text for row in rows), "end"])
    return Dataset(columns, range(1, len(rows) + 1), "Typed data", steps=(block,))


def write_input(names: Sequence[str], rows: Iterable[Sequence[Value]]) -> str:
    """The block for some rows. A column is text if its first value is."""
    rows = list(rows)
    header = [
        f"str{max(len(str(row[at]).encode()) for row in rows) or 1} {write_name(name)}"
        if isinstance(rows[0][at], str)
        else write_name(name)
        for at, name in enumerate(names)
    ]
    lines = (" ".join(map(write_value, row)) for row in rows)
    return "\n".join([" ".join(["input", *header]), *lines, "end"])


def _declared(header: str) -> dict[str, bool]:
    """Each column's name, and whether it is text."""
    is_text: dict[str, bool] = {}
    kind = ""
    for word in words(header):
        if not kind and _TYPE.fullmatch(word):
            kind = word
            continue
        name = unquote(word)
        if name in is_text or not name.strip():
            raise InputError(
                f"input needs a different name for each column, unlike {quoted(name)}."
            )
        is_text[name], kind = kind.startswith("str"), ""
    if not 0 < len(is_text) <= limits.COLUMNS:
        raise InputError(
            f"input needs from 1 to {limits.COLUMNS:,} column names, as in: input case n"
        )
    return is_text


def _column(name: str, cells: Sequence[str], rows: Sequence[Line], *, is_text: bool) -> Column:
    if is_text:
        texts = [" ".join(unquote(cell).split()) or None for cell in cells]
        order = [text for text in dict.fromkeys(texts) if text is not None]
        return Column(name, pd.Categorical(texts, categories=order), typed=True)
    numbers = np.array([as_number(cell) for cell in cells])
    for at in np.flatnonzero(np.isnan(numbers)).tolist():
        if cells[at] != ".":
            raise InputError(
                f"{quoted(cells[at])} on line {rows[at].number} is not a number. For a column of "
                f"text, write str20 before {quoted(name)}."
            )
    return Column(name, numbers, typed=True)
