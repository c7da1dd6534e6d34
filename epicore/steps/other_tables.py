"""What merge and append share: opening the other table, and the limits on the result."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from epicore.dataset import limits
from epicore.dataset.dataset import Dataset
from epicore.dataset.follow_up import is_declared, source_rows
from epicore.errors import InputError
from epicore.messages import (
    Note,
    Severity,
    column_count,
    msg,
    quoted,
    row_count,
    sentences,
    warning,
)
from epicore.syntax.declaration import Option
from epicore.syntax.kinds import VARIABLE
from epicore.syntax.scanner import pieces, split_at_comma, unquote, words

# Opens a table by its name and, in a workbook, its sheet.
Opener = Callable[[str, str], Dataset]
SHEET = Option("sheet", VARIABLE, msg("Sheet"))


def split_using(text: str, form: str) -> tuple[str, list[str], str]:
    """The text before `using`, the tables named after it, and the options."""
    head, options = split_at_comma(text)
    mark = next((piece for piece in pieces(head) if piece.is_word("using")), None)
    if mark is None or not (names := words(head[mark.end :])):
        raise InputError(msg("The form is: {usage}", usage=form))
    return head[: mark.start], list(map(unquote, names)), options


def check_growth(data: Dataset, rows: int, columns: int) -> None:
    """For a step that is about to give the data new rows."""
    if is_declared(data) and rows > len(data):
        raise InputError(
            msg("This step adds rows, so it must come before the follow-up is declared.")
        )
    if columns > limits.COLUMNS or rows * columns > limits.CELLS:
        raise InputError(
            msg(
                "The result would have {rows} and {columns}. The limits are {most_columns} "
                "columns and {most_cells} cells.",
                rows=row_count(rows),
                columns=column_count(columns),
                most_columns=limits.COLUMNS,
                most_cells=limits.CELLS,
            )
        )


def numbered_on(data: Dataset, rows: NDArray[np.intp]) -> NDArray[np.intp]:
    """The source's numbers of these rows. New ones, given as -1, are numbered after the last."""
    numbers = source_rows(data)
    found, is_new = np.append(numbers, 0)[rows], rows < 0
    found[is_new] = numbers.max(initial=0) + 1 + np.arange(np.count_nonzero(is_new))
    return found


def with_origin(data: Dataset, other: Dataset, *notes: Note) -> Dataset:
    """With what the reader said of the other table, and these notes."""
    within = msg("In {table}:", table=quoted(other.name))
    read = (
        warning("other-table", sentences(within, each))
        for each in other.notes
        if each.is_warning or each.severity is Severity.FOOTNOTE
    )
    return replace(
        data,
        notes=(*data.notes, *read, *notes),
        files=tuple(dict.fromkeys((*data.files, *other.files))),
    )
