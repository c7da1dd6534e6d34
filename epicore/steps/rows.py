"""keep and drop: choosing rows."""

from dataclasses import replace

import numpy as np

from epicore.data.dataset import Dataset
from epicore.data.records import Records
from epicore.errors import InputError, counted
from epicore.syntax.declaration import IF, IN, Syntax
from epicore.syntax.formula import parse_formula
from epicore.syntax.parser import parse


def keep(text: str, data: Dataset) -> Dataset:
    return _narrowed("keep", text, data)


def drop(text: str, data: Dataset) -> Dataset:
    return _narrowed("drop", text, data)


def _narrowed(name: str, text: str, data: Dataset) -> Dataset:
    if not text.split() or not text.lstrip().startswith(("if", "in")):
        raise InputError(f"{name} chooses rows, and needs a condition, as in: {name} if age >= 18")
    request = parse(Syntax(name, (), (IF, IN)), text)
    records = Records(replace(data, notes=()))
    if request["in"]:
        records.keep_range(*request["in"])
    chosen, records = records.spread(np.ones(len(records), dtype=np.bool_)), records.fork()
    if request["if"]:
        chosen &= records.meets(parse_formula(request["if"]), request.text, drops=name == "drop")
    notes = records.notes
    kept = chosen if name == "keep" else ~chosen
    if not kept.any():
        raise InputError(" ".join([f"{request.text} would leave no rows.", *notes]))
    note = f"Left out in preparation: {counted(np.count_nonzero(~kept), 'row')}, by {request.text}."
    return replace(data.with_rows(kept), notes=(*data.notes, *notes, note))
