"""keep and drop: choosing rows, or columns."""

import re
from dataclasses import replace

import numpy as np

from epicore.dataset.dataset import Dataset
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.expressions.conditions import meets
from epicore.messages import footnote, msg, note, row_count, sentences
from epicore.syntax.declaration import IF, IN, Syntax, argument
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import VARIABLES
from epicore.syntax.parser import parse, split_qualifiers
from epicore.syntax.scanner import QUOTED


def keep(text: str, data: Dataset) -> Dataset:
    return _narrowed("keep", text, data)


def drop(text: str, data: Dataset) -> Dataset:
    return _narrowed("drop", text, data)


def _narrowed(name: str, text: str, data: Dataset) -> Dataset:
    if not text.split():
        raise InputError(
            msg("{name} needs columns, or a condition as in: {name} if age >= 18", name=name)
        )
    if split_qualifiers(text)[0].strip():
        return _with_columns(name, text, data)
    request = parse(Syntax(name, (), (IF, IN)), text)
    records = Records(replace(data, notes=()))
    if request["in"]:
        records.keep_range(*request["in"])
    chosen, records = records.spread(np.ones(len(records), dtype=np.bool_)), records.fork()
    if request["if"]:
        chosen &= meets(records, parse_formula(request["if"]), request.text, drops=name == "drop")
    notes = records.notes
    kept = chosen if name == "keep" else ~chosen
    if not kept.any():
        raise InputError(
            sentences(msg("{command} would leave no rows.", command=request.text), *notes)
        )
    said = msg(
        "Excluded: {rows}, by {command}.",
        rows=row_count(np.count_nonzero(~kept)),
        command=request.text,
    )
    own = (note if kept.all() else footnote)("excluded-by-step", said)
    return replace(data.with_rows(kept), notes=(*data.notes, *notes, own))


def _with_columns(name: str, text: str, data: Dataset) -> Dataset:
    if split_qualifiers(text)[1] or re.search("[=<>]", re.sub(QUOTED, "", text)):
        raise InputError(
            msg("{name} takes either columns or a condition, as in: {name} if age >= 18", name=name)
        )
    request = parse(Syntax(name, (argument("columns", VARIABLES, msg("Columns")),), ()), text)
    named = {column.name for column in data.expand(request["columns"])}
    kept = [each for each in data.columns if (each in named) == (name == "keep")]
    if not kept:
        raise InputError(msg("{text} would leave no columns.", text=request.text))
    return data.with_columns(kept)
