"""sort and gsort: putting the rows in order."""

from collections.abc import Sequence

import numpy as np

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.row_groups import sort_order
from epicore.errors import InputError
from epicore.messages import msg
from epicore.syntax.declaration import Option, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLES
from epicore.syntax.parser import parse
from epicore.syntax.scanner import unquote, words


def sort(text: str, data: Dataset) -> Dataset:
    syntax = Syntax(
        "sort",
        (argument("columns", VARIABLES, msg("Columns")),),
        (Option("stable", FLAG, msg("Keep ties in their order")),),
    )
    return sorted_by(data, data.expand(parse(syntax, text)["columns"]))


def gsort(text: str, data: Dataset) -> Dataset:
    """A minus before a name puts its highest values first."""
    if not (typed := words(text)):
        raise InputError(msg("The form is: {usage}", usage="gsort id -date"))
    columns = [data.variable(unquote(word.lstrip("+-"))) for word in typed]
    return sorted_by(data, columns, [word.startswith("-") for word in typed])


def sorted_by(data: Dataset, columns: Sequence[Column], descending: Sequence[bool] = ()) -> Dataset:
    for column in columns:
        if column.is_date:
            data.days(column)  # refuses dates whose order is not known
        elif len(column.strays):
            data.numbers(column)  # refuses a word among numbers
    order = sort_order(columns, descending)
    return data if (np.diff(order) > 0).all() else data.with_rows(order)
