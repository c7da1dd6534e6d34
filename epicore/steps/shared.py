"""What the preparation steps have in common."""

import re

from epicore import limits
from epicore.data.dataset import Column, Dataset
from epicore.errors import InputError, quoted
from epicore.syntax.scanner import QUOTED, unquote

_ASSIGNMENT = re.compile(
    rf"\s*(?:(?:byte|int|long|float|double)\s+(?!=))?({QUOTED}|[^\s=\"]+)\s*=(?!=)(.*)", re.DOTALL
)


def assignment(command: str, text: str) -> tuple[str, str]:
    """The name before the equals sign, and the text after it."""
    match = _ASSIGNMENT.fullmatch(text)
    if match is None:
        raise InputError(f"The form is: {command} name = …")
    return unquote(match[1]), match[2]


def add_column(data: Dataset, column: Column) -> Dataset:
    if not column.name.strip():
        raise InputError("The new column needs a name.")
    if column.name in data.variables:
        raise InputError(
            f"There is already a column named {quoted(column.name)}. Choose another name."
        )
    if len(data.variables) >= limits.COLUMNS:
        raise InputError(f"The data already have {limits.COLUMNS:,} columns, which is the limit.")
    return data.with_variable(column)


def made_by(name: str, command: str, *sources: Column) -> tuple[str, ...]:
    """Notes for a column that a step made: its sources' notes, and the step."""
    inherited = (note for source in sources for note in source.notes)
    shown = " ".join(command.split())
    shown = shown if len(shown) < 300 else shown[:299] + "…"
    return (*dict.fromkeys(inherited), f"{quoted(name)} comes from the step: {shown}")
