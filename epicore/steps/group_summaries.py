"""collapse, and the functions of egen that summarize a group of rows."""

import re
from dataclasses import replace

import numpy as np

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.doubts import Review, Twins
from epicore.dataset.inherited_doubts import ROWS, doubts_behind
from epicore.dataset.open_questions import question
from epicore.dataset.records import Records
from epicore.dataset.row_checks import row_doubts
from epicore.dataset.row_groups import SUMMARIES, Rows, group_codes, summarized
from epicore.dataset.stacking import taken
from epicore.dataset.variable_settings import Meaning
from epicore.dates import calendar
from epicore.errors import InputError
from epicore.expressions.evaluator import Evaluator
from epicore.expressions.nodes import Name, Node
from epicore.messages import listed, msg, note, quoted, row_count
from epicore.methods.tables import Floats
from epicore.steps.shared import add_column, chosen_rows, source_notes
from epicore.syntax.declaration import QUALIFIERS, Option, Syntax
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import VARIABLES
from epicore.syntax.parser import parse, split_qualifiers
from epicore.syntax.scanner import QUOTED, split_at_comma, unquote, words

_BY = Option("by", VARIABLES, msg("Groups"))
_FORM = "collapse (sum) cases (mean) age, by(district)"


def _summary(
    summary: str, node: Node, evaluator: Evaluator, groups: Rows, weights: Floats | None = None
) -> Column:
    """A row for each group, with no name yet."""
    node = evaluator.resolved(node)
    if summary == "count" and isinstance(node, Name | str):
        values = np.where(evaluator.column(node, valued=False).missing, np.nan, 1.0)
    else:
        values = np.broadcast_to(evaluator.as_answer(node).values, len(groups))
    found, notes = summarized(summary, values, groups, weights), source_notes(evaluator)
    if summary != "count" and (lacking := np.count_nonzero(np.isnan(values))):
        notes.append(
            note(
                "function-gaps",
                msg(
                    "As in Stata, {function}() passed over missing values in {rows}.",
                    function=summary,
                    rows=row_count(lacking),
                ),
            )
        )
    if summary == "count" or not evaluator.dates.is_date(node):
        return Column("", found, notes=tuple(notes))
    if summary in ("total", "sum"):
        raise InputError(msg("Dates have no total."))
    return Column("", calendar.as_cells(found), notes=tuple(notes), meaning=Meaning("date"))


def over_groups(name: str, summary: str, formula: str, options: str, data: Dataset) -> Column:
    """For egen: every row gets the summary of its group."""
    named = data.expand(parse(Syntax(summary, (), (_BY,)), options)["by"] or ())
    groups = group_codes(data, [*data.grouped_by, *(column.name for column in named)])
    return replace(
        taken(_summary(summary, parse_formula(formula), Evaluator(data), groups), groups), name=name
    )


def collapse(text: str, data: Dataset) -> Dataset:
    head = split_qualifiers(split_at_comma(text)[0])[0]
    request = parse(Syntax("collapse", (), (*QUALIFIERS, _BY)), text[len(head) :])
    evaluator = Evaluator(data)
    chosen = chosen_rows(request, evaluator).values != 0
    if not chosen.any():
        raise InputError(msg("No rows would be left."))
    used = data if chosen.all() else data.with_rows(chosen)
    by = used.expand(request["by"] or ())
    groups, weights = group_codes(used, [column.name for column in by]), None
    if request["fweight"]:
        weights = Records(used).counts(used.variable(request["fweight"]), msg("A frequency weight"))
    firsts = np.unique(groups, return_index=True)[1]
    made = replace(
        used,
        variables={c.name: _questioned(taken(c.without_unsure(), firsts), used, c) for c in by},
        source_rows=np.asarray(used.source_rows)[firsts],
        former_names={},
        survey=None,
    )
    for summary, name, source in _wanted(head, used):
        column = _summary(summary, Name(source.name), Evaluator(used), groups, weights)
        made = add_column(
            made,
            _questioned(
                replace(column, name=name, label=source.label * (summary != "count")), used, source
            ),
        )
    said = msg(
        "{rows} were combined into {groups}.",
        rows=row_count(len(used)),
        groups=row_count(len(made)),
    )
    questions = map(question, [*row_doubts(data), *doubts_behind(data, ROWS)])
    review = Review(made_from=dict.fromkeys(made.columns, ()), twins=Twins())
    return replace(
        made,
        notes=(*data.notes, *source_notes(evaluator), *questions, note("collapsed", said)),
        review=review,
    )


def _questioned(made: Column, data: Dataset, source: Column) -> Column:
    """The rows in doubt are gone, so their questions go on as the column's own notes."""
    return replace(made, notes=(*made.notes, *map(question, doubts_behind(data, source.name))))


def _wanted(head: str, data: Dataset) -> list[tuple[str, str, Column]]:
    """Each summary, with the name of its new column and the column that it is of."""
    summary, found = "mean", []
    for word in words(
        re.sub(
            rf"({QUOTED})|\s*=\s*|\)", lambda part: part[1] or {")": ") "}.get(part[0], "="), head
        )
    ):
        if word.startswith("("):
            if (summary := word.strip("() ")) not in SUMMARIES:
                raise InputError(
                    msg(
                        "{what} must be {known}, not {value}.",
                        what=msg("The summary"),
                        known=listed(SUMMARIES[1:], joiner="or"),
                        value=quoted(summary),
                    )
                )
        elif named := re.fullmatch(rf'({QUOTED}|[^="]+)=(.+)', word):
            found.append((summary, unquote(named[1]), data.variable(unquote(named[2]))))
        else:
            found += [(summary, column.name, column) for column in data.expand([unquote(word)])]
    if not found:
        raise InputError(msg("The form is: {usage}", usage=_FORM))
    return found
