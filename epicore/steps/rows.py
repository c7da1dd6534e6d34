"""keep and drop: choosing rows, or columns."""

import re
from dataclasses import replace

import numpy as np

from epicore.dataset.dataset import Dataset
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.expressions.conditions import meets
from epicore.expressions.nodes import Call, Chain, Node
from epicore.expressions.wording import in_words
from epicore.messages import Message, footnote, listed, msg, note, quoted, row_count, sentences
from epicore.syntax.declaration import IF, IN, Request, Syntax, argument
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
    said = _exclusion(name, request, data, int(np.count_nonzero(~kept)))
    own = (note if kept.all() else footnote)("excluded-by-step", said)
    return replace(data.with_rows(kept), notes=(*data.notes, *notes, own))


def _exclusion(name: str, request: Request, data: Dataset, count: int) -> Message:
    rows, groups = row_count(count), listed(quoted(each) for each in data.grouped_by)
    if request["in"]:
        first, last = request["in"]
        return msg(
            "Excluded: {rows}, chosen by their position ({first:d} to {last:d}).",
            rows=rows,
            first=first,
            last=last,
        )
    node = parse_formula(request["if"])
    if name == "keep" and groups and (end := _end_kept(node)):
        return (
            msg(
                "Excluded: {rows}, as only the first record of each {groups} was kept.",
                rows=rows,
                groups=groups,
            )
            if end == "first"
            else msg(
                "Excluded: {rows}, as only the last record of each {groups} was kept.",
                rows=rows,
                groups=groups,
            )
        )
    if name == "keep":
        return msg(
            "Excluded: {rows}, as only those where {condition} were kept.",
            rows=rows,
            condition=in_words(node, data),
        )
    return msg("Excluded: {rows} where {condition}.", rows=rows, condition=in_words(node, data))


def _end_kept(node: Node) -> str:
    """Whether a condition is _n == 1 or _n == _N, perhaps with the rows that lack their key."""
    match node:
        case Chain(first, (("|", Call("missing", _)),)):
            return _end_kept(first)
        case Chain(Call("_n", _), (("==", 1.0),)):
            return "first"
        case Chain(Call("_n", _), (("==", Call("_N", _)),)):
            return "last"
    return ""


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
