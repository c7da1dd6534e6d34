"""Writes the step that gives each value of a column a number, such as a score or a weight."""

from collections.abc import Iterable

from epicore.dataset.categories import Value, plain
from epicore.syntax.kinds import write_value
from epicore.syntax.scanner import write_name


def write_numbering(
    column: str, values: Iterable[Value], numbers: Iterable[float], written_name: str
) -> str:
    rules = (f"({write_value(v)} = {plain(n)})" for v, n in zip(values, numbers, strict=True))
    # A value that first appears in a later file must not take its own code as its number.
    return f"recode {write_name(column)} {' '.join(rules)} (else = .), generate({written_name})"
