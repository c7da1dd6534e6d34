"""generate and replace: columns from formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.categories import Value, folded, plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset, loosely
from epicore.dataset.stacking import stacked, taken
from epicore.dataset.variable_settings import Meaning
from epicore.dates import calendar
from epicore.errors import InputError
from epicore.expressions import missing_logic
from epicore.expressions.derived_columns import DerivedText
from epicore.expressions.evaluator import Evaluator
from epicore.expressions.missing_logic import Worked
from epicore.expressions.nodes import Name, Node
from epicore.expressions.wording import definition, is_condition, settles_undecided
from epicore.messages import Note, Severity, listed, msg, note, quoted, row_count
from epicore.methods.tables import Mask
from epicore.steps.shared import add_column, assignment, chosen_rows, made_by, source_notes
from epicore.steps.storage import storage_notes, stored
from epicore.syntax.declaration import IF, IN, Syntax
from epicore.syntax.formula import parse_formula
from epicore.syntax.parser import parse, split_qualifiers

_LONGEST_RUN = 1000


@dataclass(frozen=True, kw_only=True)
class _DecisionNote(Note):
    """A note on rows that a missing value decided, which lapses if a later step sets them all."""

    column: str
    source_rows: NDArray[Any] = field(compare=False, repr=False)


def generate(text: str, data: Dataset) -> Dataset:
    storage, name, formula = assignment("generate", text)
    empty = Column(name, np.full(len(data), np.nan))
    made = _assigned("generate", storage, empty, formula, Evaluator(data))
    condition, qualifiers = split_qualifiers(formula)
    if is_condition(node := parse_formula(condition)) and not qualifiers:
        # The definition itself says what became of the undecided, so no result need warn of it.
        notes = (
            note(each.code, each)
            if settles_undecided(node) and each.code == "decided-by-missing"
            else each
            for each in made.notes
        )
        made = replace(made, notes=(*notes, note("definition", definition(name, node, data))))
    return add_column(data, made)


def overwrite(text: str, data: Dataset) -> Dataset:
    """Stata works down the rows, so that x = x[_n-1] carries a value on through a run of them."""
    storage, name, formula = assignment("replace", text)
    column = made = data.variable(name)
    for _ in range(_LONGEST_RUN):
        evaluator, before = Evaluator(data, replaced=made), made
        made = _assigned("replace", storage, column, formula, evaluator)
        if not evaluator.has_subscript or pd.Series(made.cells).astype(object).equals(
            pd.Series(before.cells).astype(object)
        ):
            return data.with_variable(made)
    raise InputError(
        msg(
            "A value would be carried down more than {rows}, which is the limit.",
            rows=row_count(_LONGEST_RUN),
        )
    )


def _assigned(step: str, storage: str, column: Column, text: str, evaluator: Evaluator) -> Column:
    """The column with a formula's values in the rows chosen. `text` follows the equals sign."""
    name, data = column.name, evaluator.data
    command = " ".join(filter(None, (step, storage, name, f"={text}")))
    formula, _ = split_qualifiers(text)
    rows = chosen_rows(parse(Syntax(step, (), (IF, IN)), text[len(formula) :]), evaluator)
    node = evaluator.resolved(parse_formula(formula))
    if isinstance(node, Name) and _holds_words(
        source := evaluator.column(node, valued=False), column
    ):
        return _with_words_of(column, source, rows, command, evaluator)
    if _is_text(node, storage, column, evaluator, is_new=step == "generate"):
        return _with_text(column, " ".join(str(node).split()), rows, command, evaluator)
    worked, is_chosen = evaluator.worked(node), rows.values != 0
    # An impossible date is no hindrance in the rows that are to be replaced.
    before = missing_logic.certain(
        data.days(column, ~is_chosen) if column.is_date else data.numbers(column)
    )
    is_date = column.is_date or (evaluator.dates.is_date(node) and column.missing[~is_chosen].all())
    after = missing_logic.chosen(
        rows, missing_logic.calculated(lambda x: stored(x, storage), worked), before
    )
    notes = list(column.notes)
    if name not in evaluator.columns:
        notes = _still_true(column, data, is_chosen & ~rows.doubtful)
    notes += [
        *(data.dated(column).notes if column.is_date else ()),
        *source_notes(evaluator),
        *made_by(name, command),
        *storage_notes(name, worked.values[is_chosen], storage),
        *_on_rows(command, name, evaluator, rows, after),
    ]
    column = replace(column, notes=tuple(dict.fromkeys(notes)))
    if is_date:
        if (lost := ~calendar.is_day(after.values) & ~np.isnan(after.values)).any():
            rows_lost = row_count(np.count_nonzero(lost))
            raise InputError(
                msg(
                    "{command} gives no possible date in {rows_lost}.",
                    command=quoted(command, 200),
                    rows_lost=rows_lost,
                )
            )
        return replace(column, cells=calendar.as_cells(after.values), meaning=Meaning("date"))
    said = _of_numbers(column) if column.is_text else column.meaning
    column = replace(column, cells=after.values, meaning=said, scores={}, unit="")
    are_new = _speaks_of_values(said) and not (
        np.isin(after.values[~np.isnan(after.values)], before.values).all()
    )
    return _with_new_values(column) if are_new else column


def _speaks_of_values(said: Meaning) -> bool:
    return bool(said.has_sides or said.order or said.reference is not None)


def _with_new_values(column: Column) -> Column:
    said = msg(
        "{name} has new values, so its yes, order and reference no longer hold.",
        name=quoted(column.name),
    )
    return replace(column, meaning=Meaning(), notes=(*column.notes, note("settings-lapsed", said)))


def _is_text(
    node: Node, storage: str, column: Column, evaluator: Evaluator, *, is_new: bool
) -> bool:
    """Whether a formula is a word to be stored. In quotes it can also be a column or a date."""
    if storage.startswith("str"):
        if not isinstance(node, str) or len(node.encode()) > int(storage[3:].strip("L") or 10**6):
            raise InputError(
                msg(
                    'A column of {storage} takes text that fits it, in quotes: "young".',
                    storage=storage,
                )
            )
        if not (is_new or column.is_text):
            raise InputError(
                msg("{name} holds numbers, and cannot take text.", name=quoted(column.name))
            )
        return True
    if not isinstance(node, str) or column.is_date:
        return False
    data = evaluator.data
    names_column = data.has(node) or (
        not node.isidentifier() and loosely(node) in map(loosely, data.columns)
    )
    if is_new:
        return not (names_column or evaluator.dates.is_date(node))
    if not column.is_text:
        return False
    return not names_column or bool(np.isnan(column.categories.numbers_or_answers).all())


def _holds_words(source: Column, target: Column) -> bool:
    """Whether a column is copied as text. Yes and no by themselves are copied as 1 and 0."""
    if not source.is_text or source.is_date or len(source.strays):
        return False
    if isinstance(source, DerivedText):
        return True
    return bool(
        np.isnan(source.without_unsure().categories.numbers_or_answers).any()
        or (target.is_text and source.name.startswith(f"{target.name}["))
    )


def _with_words_of(
    column: Column, source: Column, rows: Worked, command: str, evaluator: Evaluator
) -> Column:
    if not (column.is_text or column.missing.all()):
        raise InputError(
            msg("{name} holds numbers, and cannot take text.", name=quoted(column.name))
        )
    size = len(column.cells)
    made = taken(stacked([column, source]), np.arange(size) + size * (rows.values != 0))
    notes = [
        *column.notes,
        *source_notes(evaluator),
        *made_by(column.name, command),
        *_on_rows(command, column.name, evaluator, rows, rows._replace(values=rows.values + 0.0)),
    ]
    made = replace(made, notes=tuple(dict.fromkeys(notes)))
    return (
        _with_new_values(made)
        if _speaks_of_values(column.meaning) and len(made.categories) > len(column.categories)
        else made
    )


def _with_text(
    column: Column, word: str, rows: Worked, command: str, evaluator: Evaluator
) -> Column:
    """Worked out on the words' codes, so that missing values are followed as among numbers."""
    found = column.categories
    # Another word for yes or no is stored as typed, so that it can rename that answer.
    same = found.find(word) if word else []
    if same and folded(found.label(same[0])) == folded(word):
        word = found.label(same[0])
    words = list(dict.fromkeys([*found.labels(), *filter(None, [word])]))
    before = np.where(column.missing, np.nan, column.categories.codes)
    code = missing_logic.certain(words.index(word) if word else np.nan)
    after = missing_logic.chosen(rows, code, missing_logic.certain(before))
    notes = [
        *_still_true(column, evaluator.data, (rows.values != 0) & ~rows.doubtful),
        *column.spelling_notes,
        *source_notes(evaluator),
        *made_by(column.name, command),
        *_on_rows(command, column.name, evaluator, rows, after, words),
    ]
    codes = np.nan_to_num(after.values, nan=-1).astype(np.intp)
    is_new = bool(word) and not same
    is_ordered = not is_new and bool(getattr(column.cells, "ordered", False))
    cells = pd.Categorical.from_codes(codes, pd.Index(words, dtype="str"), ordered=is_ordered)
    if same and word != found.label(same[0]):
        cells = cells.remove_unused_categories()
    column = replace(column, cells=cells, notes=tuple(dict.fromkeys(notes)))
    return _with_new_values(column) if is_new and _speaks_of_values(column.meaning) else column


def _of_numbers(column: Column) -> Meaning:
    """What was said of its words, said of the numbers that take their place."""
    said, found = column.meaning, column.categories

    def numbers(values: tuple[Value, ...]) -> tuple[Value, ...]:
        each = (float(found.numbers_or_answers[at]) for v in values for at in found.find(v))
        return tuple(dict.fromkeys(each))

    reference = numbers(() if said.reference is None else (said.reference,))
    return Meaning(
        said.kind,
        numbers(said.yes),
        numbers(said.no),
        numbers(said.order),
        next(iter(reference), None),
    )


def _still_true(column: Column, data: Dataset, settled: Mask) -> list[Note]:
    """The notes that outlast a step such as: replace high = . if missing(age)"""
    return [
        note
        for note in column.notes
        if not (isinstance(note, _DecisionNote) and note.column == column.name)
        or np.isin(np.asarray(data.source_rows)[~settled], note.source_rows).any()
    ]


def _on_rows(
    command: str,
    name: str,
    evaluator: Evaluator,
    chosen: Worked,
    after: Worked,
    words: Sequence[str] = (),
) -> Iterator[Note]:
    """Notes on a condition that chose no row, and on the rows that a missing value decided."""
    if not chosen.values.any():
        yield note(
            "no-row-chosen",
            msg("No row meets the condition of {command}.", command=quoted(command, 200)),
        )
    if after.doubtful.any():
        yield _decided(command, name, evaluator, after, words)


def _decided(
    command: str, name: str, evaluator: Evaluator, after: Worked, words: Sequence[str]
) -> Note:
    values, in_stata, rows = after
    held = (
        msg("missing") if np.isnan(value) else quoted(words[int(value)]) if words else plain(value)
        for value in np.unique(values[rows])
    )
    fate = msg("{name} is {held} there.", name=quoted(name), held=listed(held, 3, "or"))
    unlike = int(np.count_nonzero(missing_logic.differ(values, in_stata) & rows))
    said = missing_logic.decision_note(
        command, evaluator.lacking(rows), int(rows.sum()), fate, unlike
    )
    numbers = np.asarray(evaluator.data.source_rows)[rows]
    return _DecisionNote.of(
        said, code=said.code, severity=Severity.WARNING, column=name, source_rows=numbers
    )
