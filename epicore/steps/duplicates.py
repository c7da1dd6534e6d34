"""duplicates drop and duplicates tag: records that were entered more than once."""

from dataclasses import replace

import numpy as np

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.duplicates import alike, are_surplus
from epicore.errors import InputError
from epicore.expressions.evaluator import Evaluator
from epicore.messages import footnote, listed, msg, note, plural, quoted, row_count
from epicore.steps.shared import add_column, chosen_rows, made_by, source_notes
from epicore.syntax.declaration import IF, IN, Option, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES
from epicore.syntax.parser import parse
from epicore.syntax.scanner import pieces

_COLUMNS = (argument("columns", VARIABLES, msg("The list of columns"), required=False),)
_PARTS = {
    "drop": Option("force", FLAG, msg("Drop rows that differ in other columns")),
    "tag": Option("generate", VARIABLE, msg("New column"), short="g", required=True),
}


def duplicates(text: str, data: Dataset) -> Dataset:
    parts = pieces(text)
    if not parts or not parts[0].is_word(*_PARTS):
        raise InputError(msg("Write duplicates report, duplicates drop or duplicates tag."))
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
            msg(
                "Rows that are alike in these columns may differ in others. To keep only the "
                "first of each, add the option force."
            )
        )
    surplus = np.zeros(len(data), dtype=np.bool_)
    surplus[rows] = are_surplus(groups)
    removed = int(np.count_nonzero(surplus))
    said = plural("Excluded: {count} duplicate row.", "Excluded: {count} duplicate rows.", removed)
    if not is_whole:
        said = msg(
            "Excluded: {rows} with the same {columns} as an earlier row.",
            rows=row_count(removed),
            columns=listed((quoted(c.name) for c in columns), 4),
        )
    own = (footnote if removed else note)("excluded-by-step", said)
    return replace(data.with_rows(~surplus), notes=(*data.notes, *source_notes(evaluator), own))
