"""A table as a reader hands it over: its cells found, but not yet understood."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from epicore.dataset import limits
from epicore.dataset.categories import Codes, code_type, plain
from epicore.dataset.column import Column
from epicore.errors import InputError
from epicore.io.read_options import ReadOptions
from epicore.messages import Message, Note, listed, msg, quoted
from epicore.methods.tables import Floats, Mask


@dataclass(frozen=True, eq=False)
class Texts:
    """A column as an Arrow array of strings, with each row's place in it, or one string a row.

    `known` holds the number of each string that a typed source stored as one, and NaN elsewhere.
    """

    values: Any
    codes: Codes | None = None
    known: Floats | None = None
    label: str = ""
    notes: tuple[Note, ...] = ()
    # An unordered factor's levels, in their order.
    levels: tuple[str, ...] = ()

    def select(self, rows: Mask) -> Self:
        if self.codes is None:
            return replace(self, values=self.values.filter(rows))
        used, codes = np.unique(self.codes[rows], return_inverse=True)
        known = None if self.known is None else self.known[used]
        return replace(self, values=self.values.take(used), codes=codes, known=known)


@dataclass(eq=False)
class Sheet:
    names: list[str]
    columns: list[Texts | Column]
    rows: range | NDArray[np.intp]
    detected: ReadOptions
    summary: list[Message] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    sheets: tuple[str, ...] = ()
    # Laid out by a person, so it may hold empty rows, repeated headers and footnotes.
    is_laid_out: bool = True
    # Which of the rows the sheet hides, if any.
    hidden: Mask | None = None
    switches: set[str] = field(default_factory=set)
    readings: dict[str, str] = field(default_factory=dict)

    @property
    def usual_mark(self) -> str:
        """Semicolons are what spreadsheets write where the comma is the decimal mark."""
        return self.detected.decimal or ("," if self.detected.separator == ";" else ".")


def encoded(cells: Any) -> tuple[Any, Codes]:
    """An Arrow array's distinct values in the order in which they come, and each cell's place."""
    found = cells.dictionary_encode()
    found = found.combine_chunks() if isinstance(found, pa.ChunkedArray) else found
    return found.dictionary, found.indices.to_numpy().astype(code_type(len(found.dictionary)))


def check_shape(rows: float, columns: int, most_cells: int = limits.CELLS) -> None:
    if columns > limits.COLUMNS:
        raise InputError(
            msg(
                "It has {columns} columns, past the limit of {limits}.",
                columns=columns,
                limits=limits.COLUMNS,
            )
        )
    if rows * columns > most_cells:
        raise InputError(
            msg(
                "It spans {rows:,.0f} rows by {columns} columns, past the limit of "
                "{most_cells:,.0f} cells. {larger_studies}",
                rows=rows,
                columns=columns,
                most_cells=most_cells,
                larger_studies=limits.LARGER_STUDIES,
            )
        )


def chosen_sheet(wanted: str | int, names: Sequence[str]) -> str:
    """By its name, or its position from 1."""
    positions = {key: name for at, name in enumerate(names, 1) for key in (at, str(at))}
    if (name := wanted if wanted in names else positions.get(wanted)) is None:
        raise InputError(
            msg(
                "It has no sheet {wanted}. Its sheets are {names}.",
                wanted=quoted(wanted),
                names=listed(map(quoted, names), 20),
            )
        )
    return str(name)


def as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.encode(errors="replace").decode()
    if isinstance(cell, bool | np.bool_ | Integral):
        return str(cell)
    if isinstance(cell, Real | Decimal):
        return plain(float(cell))
    if isinstance(cell, datetime.datetime):
        return cell.replace(tzinfo=None).isoformat(" ").removesuffix(" 00:00:00")
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)


def texts_of(cells: Sequence[object] | pd.Series, label: str = "") -> Texts:
    """From cells of any type. Numbers stay the numbers that they are."""
    series = cells if isinstance(cells, pd.Series) else pd.Series(list(cells), dtype=object)
    try:
        codes, found = pd.factorize(series)
    except TypeError:  # lists and the like have no hash
        codes, found = pd.factorize(series.map(str))
    values = [*found, ""]
    known = [float(v) if isinstance(v, float | Decimal | np.floating) else np.nan for v in values]
    texts = pa.array([as_text(value) for value in values], pa.string())
    return Texts(texts, codes % len(values), np.where(np.isfinite(known), known, np.nan), label)
