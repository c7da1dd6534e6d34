"""xtile: quantile groups of a number."""

import numpy as np

from epicore.dataset import limits
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.expressions.evaluator import Evaluator
from epicore.messages import msg, quoted
from epicore.methods.summaries import percentiles
from epicore.steps.shared import add_column, assignment, chosen_rows, made_by, source_notes
from epicore.syntax.declaration import QUALIFIERS, Option, Syntax
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import Number
from epicore.syntax.parser import parse, split_qualifiers
from epicore.syntax.scanner import split_at_comma

_COUNT = Option(
    "nquantiles",
    Number(2, limits.CATEGORIES, whole=True),
    msg("Number of groups"),
    default=2.0,
    short="n",
)


def xtile(text: str, data: Dataset) -> Dataset:
    """As in Stata, a value that equals a quantile goes in the group below it."""
    _, name, rest = assignment("xtile", text)
    formula = split_qualifiers(split_at_comma(rest)[0])[0]
    request, evaluator = (
        parse(Syntax("xtile", (), (*QUALIFIERS, _COUNT)), rest[len(formula) :]),
        Evaluator(data),
    )
    values = evaluator.numbers(parse_formula(formula))
    rows = (chosen_rows(request, evaluator).values != 0) & ~np.isnan(values)
    if not rows.any():
        raise InputError(msg("{name} has no values to cut.", name=quoted(formula.strip())))
    weights = None
    if request["fweight"]:
        weights = Records(data).counts(
            data.variable(request["fweight"]), msg("A frequency weight")
        )[rows]
    count = int(request["nquantiles"])
    points = percentiles(values[rows], weights, 100 * np.arange(1, count) / count)
    cells = np.where(rows, np.searchsorted(points, values) + 1, np.nan)
    return add_column(
        data, Column(name, cells, notes=(*source_notes(evaluator), *made_by(name, f"xtile {text}")))
    )
