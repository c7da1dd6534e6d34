"""reshape long: from years or age groups across the top to a row for each."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.keys import key_texts, repeated_rows
from epicore.dataset.open_questions import question
from epicore.dataset.ordering import as_number
from epicore.dataset.row_checks import row_doubts
from epicore.dataset.row_groups import group_codes
from epicore.dataset.stacking import blank, stacked, taken
from epicore.errors import InputError
from epicore.messages import listed, msg, quoted, warning
from epicore.steps.other_tables import check_growth
from epicore.steps.shared import add_column
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES, Choice
from epicore.syntax.parser import parse

RESHAPE = Syntax(
    "reshape",
    (
        argument("shape", Choice(("long",)), msg("The shape")),
        argument("stubs", VARIABLES, msg("The new columns")),
    ),
    (
        Option("i", VARIABLES, msg("The columns that name a row")),
        Option("j", VARIABLE, msg("Column for the headings"), default="_j"),
        Option("string", FLAG, msg("The headings are text"), short="s"),
        Option(
            "columns",
            VARIABLES,
            msg("Columns to stack"),
            msg("Their whole names are the headings."),
            conflicts=("string",),
        ),
    ),
)


def reshape(text: str, data: Dataset) -> Dataset:
    request = parse(RESHAPE, text)
    names = data.expand(request["i"] or ())
    if names and len(rows := repeated_rows(group_codes(data, [c.name for c in names]), len(data))):
        raise InputError(
            msg(
                "{key} holds {values} more than once, so it does not name one row.",
                key=listed(quoted(c.name) for c in names),
                values=listed(map(quoted, key_texts(names, rows[:9]))),
            )
        )
    wide = {stub.replace("@", ""): _across(stub, request, data, names) for stub in request["stubs"]}
    headings = list(dict.fromkeys(heading for each in wide.values() for heading in each))
    numbers = np.array(list(map(as_number, headings)))
    are_numbers = not (request["string"] or np.isnan(numbers).any()) and len(set(numbers)) == len(
        numbers
    )
    if are_numbers:
        headings, numbers = [headings[at] for at in np.argsort(numbers)], np.sort(numbers)
    used = [column.name for each in wide.values() for column in each.values()]
    if len(set(used)) < len(used):
        raise InputError(msg("A column fits two of the new names. Rename it first."))
    kept = [name for name in data.columns if name not in used]
    check_growth(data, len(data) * len(headings), len(kept) + len(wide) + 1)

    rows, places = np.divmod(np.arange(len(data) * len(headings)), len(headings))
    long = data.with_columns(kept).with_rows(rows)
    cells: Any = (
        numbers[places] if are_numbers else pd.Categorical.from_codes(places, pd.Index(headings))
    )
    long = add_column(long, Column(request["j"], cells, keeps_order=not are_numbers))
    for stub, columns in wide.items():
        absent = [heading for heading in headings if heading not in columns]
        like = next(iter(columns.values()))
        column = stacked([columns.get(heading) or blank(like, len(data)) for heading in headings])
        notes = [
            warning(
                "columns-lacking",
                msg(
                    "There is no column of {name} for {headings}, so it is missing there.",
                    name=quoted(stub),
                    headings=listed(map(quoted, absent)),
                ),
            )
        ] * bool(absent)
        long = add_column(
            long,
            replace(
                taken(column, places * len(data) + rows),
                name=stub,
                label="",
                notes=(*column.notes, *notes),
            ),
        )
    # Each row is now meant to come several times, so only the duplicates of before are in doubt.
    accepted = (*data.review.accepted, *((name, None) for name in ("", *kept)))
    return replace(
        long,
        notes=(*data.notes, *map(question, row_doubts(data))),
        review=replace(long.review, accepted=accepted),
    )


def _across(stub: str, request: Request, data: Dataset, names: list[Column]) -> dict[str, Column]:
    """The columns that become one, by their headings. As in Stata, @ marks the heading's place."""
    if request["columns"]:
        if len(request["stubs"]) > 1:
            raise InputError(msg("columns() makes one new column, so give one name."))
        return {column.name: column for column in data.expand(request["columns"])}
    start, _, end = stub.partition("@")
    found = {
        name.removeprefix(start).removesuffix(end): column
        for name, column in data.variables.items()
        if name.startswith(start)
        and name.endswith(end)
        and name != start + end
        and column not in names
    }
    found = {
        heading: column
        for heading, column in found.items()
        if request["string"] or heading.isdecimal()
    }
    if not found:
        raise InputError(
            msg(
                "No column is named {stub} followed by a number. For headings that are text, add "
                "the option string.",
                stub=quoted(stub),
            )
        )
    return found
