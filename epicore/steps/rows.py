"""keep and drop: choosing rows."""

from dataclasses import replace

import numpy as np

from epicore.data.dataset import Dataset
from epicore.data.records import Records
from epicore.errors import InputError, counted
from epicore.methods.tables import Mask
from epicore.syntax.declaration import IF, IN, Request, Syntax
from epicore.syntax.formula import parse_formula
from epicore.syntax.parser import parse


def keep(text: str, data: Dataset) -> Dataset:
    return _narrowed("keep", text, data)


def drop(text: str, data: Dataset) -> Dataset:
    return _narrowed("drop", text, data)


def chosen_rows(request: Request, data: Dataset) -> tuple[Mask, list[str]]:
    """The rows that a step's if and in choose, and what the user should know of the condition."""
    rows, notes = np.ones(len(data), dtype=np.bool_), []
    if request["in"]:
        rows = data.rows_between(*request["in"])
    if request["if"]:
        records = Records(replace(data, notes=()))
        rows &= records.meets(parse_formula(request["if"]))
        notes = records.notes
    return rows, notes


def _narrowed(name: str, text: str, data: Dataset) -> Dataset:
    if not text.split() or not text.lstrip().startswith(("if", "in")):
        raise InputError(f"{name} chooses rows, and needs a condition, as in: {name} if age >= 18")
    request = parse(Syntax(name, (), (IF, IN)), text)
    chosen, notes = chosen_rows(request, data)
    kept = chosen if name == "keep" else ~chosen
    if not kept.any():
        raise InputError(" ".join([f"{request.text} would leave no rows.", *notes]))
    note = f"Left out in preparation: {counted(np.count_nonzero(~kept), 'row')}, by {request.text}."
    return replace(data.with_rows(kept), notes=(*data.notes, *notes, note))
