"""duplicates drop and duplicates tag: records that were entered more than once."""

from dataclasses import replace

import numpy as np

from epicore.dataset.dataset import Column, Dataset
from epicore.dataset.duplicates import alike, are_surplus
from epicore.dataset.exclusions import Footnote
from epicore.errors import InputError, counted, listed, quoted
from epicore.expressions.evaluator import Evaluator
from epicore.steps.shared import add_column, chosen_rows, made_by, source_notes
from epicore.syntax.declaration import IF, IN, Option, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES
from epicore.syntax.parser import parse
from epicore.syntax.scanner import pieces

_COLUMNS = (argument("columns", VARIABLES, "The list of columns", required=False),)
_PARTS = {
    "drop": Option("force", FLAG, "Drop rows that differ in other columns"),
    "tag": Option("generate", VARIABLE, "New column", short="g", required=True),
}


def duplicates(text: str, data: Dataset) -> Dataset:
    parts = pieces(text)
    if not parts or not parts[0].is_word(*_PARTS):
        raise InputError("Write duplicates report, duplicates drop or duplicates tag.")
    part, evaluator = parts[0].content, Evaluator(data)
    request = parse(
        Syntax(f"duplicates {part}", _COLUMNS, (IF, IN, _PARTS[part])), text[parts[0].end :]
    )
    columns = data.expand(request["columns"] or ["_all"])
    rows = chosen_rows(request, evaluator).values != 0
    groups = alike(columns, rows)
    if name := request["generate"]:
        copies = np.full(len(data), np.nan)
        copies[rows] = np.bincount(groups)[groups] - 1
        notes = (*source_notes(evaluator), *made_by(name, request.text))
        return add_column(data, Column(name, copies, notes=notes))
    is_whole = len(columns) == len(data.columns)
    if not (is_whole or request["force"]):
        raise InputError(
            "Rows that are alike in these columns may differ in others. To keep only the first of "
            "each, add the option force."
        )
    surplus = np.zeros(len(data), dtype=np.bool_)
    surplus[rows] = are_surplus(groups)
    where = "every column" if is_whole else listed((quoted(c.name) for c in columns), 4)
    note = (
        f"Left out in preparation: {counted(np.count_nonzero(surplus), 'row')} the same as an "
        f"earlier row in {where}."
    )
    note = Footnote(note) if surplus.any() else note
    return replace(data.with_rows(~surplus), notes=(*data.notes, *source_notes(evaluator), note))
