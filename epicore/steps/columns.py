"""mvdecode, generate and replace: declaring missing codes, and columns from formulas."""

from dataclasses import replace

import numpy as np
import pandas as pd

from epicore.data.coding import matching
from epicore.data.dataset import Column, Dataset
from epicore.data.expression import Evaluator, Name
from epicore.errors import counted, quoted
from epicore.methods.tables import Floats, Mask
from epicore.steps.rows import chosen_rows
from epicore.steps.shared import add_column, assignment, made_by
from epicore.syntax.declaration import IF, IN, Option, Syntax, argument
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import VALUES, VARIABLES
from epicore.syntax.parser import parse, split_qualifiers

MVDECODE = Syntax(
    "mvdecode",
    (argument("columns", VARIABLES, "Columns"),),
    (IF, IN, Option("mv", VALUES, "Codes that mean missing", required=True)),
)


def mvdecode(text: str, data: Dataset) -> Dataset:
    request = parse(MVDECODE, text)
    rows, _ = chosen_rows(request, data)
    for column in data.expand(request["columns"]):
        found = column.categories
        codes = sorted({index for value in request["mv"] for index in matching(found, value)})
        blanked = rows & np.isin(found.codes, codes)
        if blanked.any():
            note = (
                f"In {quoted(column.name)}, {found.listing(codes, 'or')} was declared missing "
                f"({counted(np.count_nonzero(blanked), 'row')})."
            )
            data = data.with_variable(
                replace(column, cells=_blank(column, blanked), notes=(*column.notes, note))
            )
    return data


def _blank(column: Column, rows: Mask) -> Floats | pd.Categorical:
    cells = column.cells
    if isinstance(cells, pd.Categorical):
        return pd.Categorical.from_codes(np.where(rows, -1, cells.codes), dtype=cells.dtype)
    return np.where(rows, np.nan, cells)


def generate(text: str, data: Dataset) -> Dataset:
    name, formula = assignment("generate", text)
    values, rows, notes = _evaluate("generate", name, formula, data)
    return add_column(data, Column(name, np.where(rows, values, np.nan), notes=notes))


def overwrite(text: str, data: Dataset) -> Dataset:
    name, formula = assignment("replace", text)
    column = data.variable(name)
    values, rows, notes = _evaluate("replace", column.name, formula, data)
    cells = np.where(rows, values, Evaluator(data).numbers(Name(column.name)))
    return data.with_variable(replace(column, cells=cells, notes=(*column.notes, *notes)))


def _evaluate(
    command: str, name: str, text: str, data: Dataset
) -> tuple[Floats, Mask, tuple[str, ...]]:
    formula, _ = split_qualifiers(text)
    rows, notes = chosen_rows(parse(Syntax(command, (), (IF, IN)), text[len(formula) :]), data)
    evaluator = Evaluator(data)
    values = evaluator.numbers(parse_formula(formula))
    sources = evaluator.columns.values()
    notes += [*made_by(name, f"{command} {name} ={text}", *sources), *evaluator.notes]
    # A comparison with a missing value is false, which turns an unknown into a "no".
    for source in sources:
        if count := np.count_nonzero(source.missing & rows & ~np.isnan(values)):
            notes.append(
                f"{quoted(name)} has a value in {counted(count, 'row')} where "
                f"{quoted(source.name)} is missing."
            )
    return values, rows, tuple(notes)
