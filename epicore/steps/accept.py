"""accept: saying that values or duplicates that were questioned are right as they are."""

from dataclasses import replace

from epicore.dataset.categories import Value
from epicore.dataset.dataset import Dataset
from epicore.dataset.inherited_doubts import ROWS
from epicore.errors import InputError
from epicore.messages import msg
from epicore.syntax.declaration import Option, Syntax, argument
from epicore.syntax.kinds import FLAG, VALUES, VARIABLES
from epicore.syntax.parser import parse

ACCEPT = Syntax(
    "accept",
    (argument("columns", VARIABLES, msg("The list of columns"), required=False),),
    (
        Option("values", VALUES, msg("Values that are right")),
        Option("duplicates", FLAG, msg("The duplicates are right")),
    ),
)


def accept(text: str, data: Dataset) -> Dataset:
    """A value need not occur, so that the answer still fits a newer version of the file."""
    request = parse(ACCEPT, text)
    columns = data.expand(request["columns"] or ())
    if not (columns if request["values"] else request["duplicates"]):
        raise InputError(
            msg("Say what is right, as in “accept age, values(99)” or “accept, duplicates”.")
        )
    accepted: list[tuple[str, Value | None]] = list(data.review.accepted)
    if request["duplicates"]:
        accepted += [(column.name, None) for column in columns] or [(ROWS, None)]
    for column in columns:
        for value in request["values"] or ():
            held = map(column.categories.value, column.categories.find(value))
            accepted += [(column.name, each) for each in (value, *held)]
    return replace(data, review=replace(data.review, accepted=tuple(dict.fromkeys(accepted))))
