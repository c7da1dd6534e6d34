"""What the preparation steps have in common."""

import re

import numpy as np

from epicore.dataset import limits
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset, NamingError
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.expressions import missing_logic
from epicore.expressions.conditions import note_sources
from epicore.expressions.evaluator import Evaluator
from epicore.expressions.missing_logic import Worked
from epicore.messages import Note, as_label, listed, msg, note, quoted
from epicore.steps.storage import STORAGE_TYPES
from epicore.syntax.declaration import Request
from epicore.syntax.formula import parse_formula
from epicore.syntax.scanner import QUOTED, unquote

_ASSIGNMENT = re.compile(
    rf"\s*(?:({'|'.join(STORAGE_TYPES)}|str(?:\d{{0,4}}|L))\s+(?![\s=]))?({QUOTED}|[^\s=\"]+)\s*=(?!=)(.*)",
    re.DOTALL,
)
# Stata's name:label, and mistakes such as x>=1 and x+=1.
_NOT_A_NAME = re.compile(r'[^"“]*(:.*|[-+*/<>!~])')


def assignment(command: str, text: str) -> tuple[str, str, str]:
    """The storage type if there is one, the name before the equals sign, and the text after it."""
    match = _ASSIGNMENT.fullmatch(text)
    if match is None or _NOT_A_NAME.fullmatch(match[2]):
        raise InputError(msg("The form is: {command} name = …", command=command))
    return match[1] or "", unquote(match[2]), match[3]


def chosen_rows(request: Request, evaluator: Evaluator) -> Worked:
    """1 in the rows that a step's if and in choose, and 0 in the others."""
    data = evaluator.data
    rows = missing_logic.certain(
        data.rows_between(*request["in"]) if request["in"] else np.ones(len(data))
    )
    if request["if"]:
        return missing_logic.joined(rows, "&", evaluator.truth(parse_formula(request["if"])))
    return rows


def source_notes(evaluator: Evaluator) -> list[Note]:
    records = Records(evaluator.data).fork()
    note_sources(records, evaluator)
    return records.notes


def add_column(data: Dataset, column: Column) -> Dataset:
    if not column.name.strip():
        raise InputError(msg("The new column needs a name."))
    if column.name in data.variables:
        raise NamingError(
            msg(
                "There is already a column named {name}. Choose another name.",
                name=quoted(column.name),
            )
        )
    if len(data.variables) >= limits.COLUMNS:
        raise InputError(
            msg(
                "The data already have {columns} columns, which is the limit.",
                columns=limits.COLUMNS,
            )
        )
    return data.with_variable(column)


def label_from(name: str, *sources: Column) -> str:
    """For a new column: its sources' own words, unless it was given a name of its own."""
    is_derived = name.startswith(f"{sources[0].name}_") or any(each.label for each in sources)
    return as_label(listed((source.title for source in sources), 4)) if is_derived else ""


def made_by(name: str, command: str, *sources: Column) -> tuple[Note, ...]:
    """Notes for a column that a step made: its sources' notes, and the step."""
    inherited = (each for source in sources for each in (*source.notes, *source.spelling_notes))
    shown = " ".join(command.split())
    shown = shown if len(shown) < 300 else shown[:299] + "…"
    own = note(
        "made-by-step",
        msg("{name} comes from the step: {command}", name=quoted(name), command=shown),
    )
    return (*dict.fromkeys(inherited), own)
