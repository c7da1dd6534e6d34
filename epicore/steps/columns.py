"""generate and replace: columns from formulas."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epicore.data import logic
from epicore.data.categories import plain
from epicore.data.dataset import Column, Dataset
from epicore.data.expression import Evaluator, Name
from epicore.data.logic import Worked
from epicore.errors import listed, quoted
from epicore.methods.tables import Mask
from epicore.steps.shared import add_column, assignment, chosen_rows, made_by, source_notes
from epicore.steps.storage import storage_notes, stored
from epicore.syntax.declaration import IF, IN, Syntax
from epicore.syntax.formula import parse_formula
from epicore.syntax.parser import parse, split_qualifiers


class _DecisionNote(str):
    """A note on rows that a missing value decided, which lapses if a later step sets them all."""

    column: str
    source_rows: NDArray[Any]


def generate(text: str, data: Dataset) -> Dataset:
    storage, name, formula = assignment("generate", text)
    empty = Column(name, np.full(len(data), np.nan))
    return add_column(data, _assigned("generate", storage, empty, formula, data))


def overwrite(text: str, data: Dataset) -> Dataset:
    storage, name, formula = assignment("replace", text)
    column = data.variable(name)
    as_numbers = replace(column, cells=Evaluator(data).numbers(Name(column.name)))
    return data.with_variable(_assigned("replace", storage, as_numbers, formula, data))


def _assigned(step: str, storage: str, column: Column, text: str, data: Dataset) -> Column:
    """The column with a formula's values in the rows chosen. `text` follows the equals sign."""
    name, evaluator, before = column.name, Evaluator(data), logic.certain(column.cells)
    command = " ".join(filter(None, (step, storage, name, f"={text}")))
    formula, _ = split_qualifiers(text)
    rows = chosen_rows(parse(Syntax(step, (), (IF, IN)), text[len(formula) :]), evaluator)
    worked, is_chosen = evaluator.worked(parse_formula(formula)), rows.values != 0
    after = logic.chosen(rows, logic.calculated(lambda x: stored(x, storage), worked), before)
    notes = list(column.notes)
    if name not in evaluator.columns:
        notes = _still_true(column, data, is_chosen & ~rows.doubtful)
    notes += [
        *source_notes(evaluator),
        *made_by(name, command),
        *storage_notes(name, worked.values[is_chosen], storage),
    ]
    if not is_chosen.any():
        notes.append(f"No row meets the condition of {quoted(command, 200)}.")
    if after.doubtful.any():
        notes.append(_decided(command, name, evaluator, after))
    return replace(column, cells=after.values, notes=tuple(dict.fromkeys(notes)))


def _still_true(column: Column, data: Dataset, settled: Mask) -> list[str]:
    """The notes that outlast a step such as: replace high = . if missing(age)"""
    return [
        note
        for note in column.notes
        if not (isinstance(note, _DecisionNote) and note.column == column.name)
        or np.isin(np.asarray(data.source_rows)[~settled], note.source_rows).any()
    ]


def _decided(command: str, name: str, evaluator: Evaluator, after: Worked) -> str:
    values, in_stata, rows = after
    held = ("missing" if np.isnan(value) else plain(value) for value in np.unique(values[rows]))
    fate = f"{quoted(name)} is {listed(held, 3, 'or')} there"
    unlike = int(np.count_nonzero(logic.differ(values, in_stata) & rows))
    note = _DecisionNote(
        logic.decision_note(command, evaluator.lacking(rows), int(rows.sum()), fate, unlike)
    )
    note.column, note.source_rows = name, np.asarray(evaluator.data.source_rows)[rows]
    return note
