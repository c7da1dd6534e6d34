"""encode and destring: from text to numbers."""

from dataclasses import replace

import numpy as np

from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.ordering import as_number
from epicore.dataset.variable_settings import Meaning
from epicore.errors import InputError
from epicore.messages import msg, quoted, row_count, warning
from epicore.steps.shared import add_column, made_by
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES
from epicore.syntax.parser import parse

ENCODE = Syntax(
    "encode",
    (argument("column", VARIABLE, msg("The column")),),
    (
        Option("generate", VARIABLE, msg("New column"), short="g", required=True),
        Option("label", VARIABLE, msg("Labels that give the codes"), short="l"),
    ),
)
DESTRING = Syntax(
    "destring",
    (argument("columns", VARIABLES, msg("The list of columns"), required=False),),
    (
        Option("generate", VARIABLES, msg("New columns"), short="g", conflicts=("replace",)),
        Option("replace", FLAG, msg("Change the columns themselves")),
        Option("force", FLAG, msg("Make other text missing")),
        Option("ignore", VARIABLES, msg("Characters to pass over"), short="i"),
        Option("dpcomma", FLAG, msg("The decimal mark is a comma")),
    ),
)


def encode(text: str, data: Dataset) -> Dataset:
    """As in Stata, codes run from 1 in the order of the alphabet, capitals first."""
    request = parse(ENCODE, text)
    source, name = data.variable(request["column"]), request["generate"]
    set_name = request["label"] or name
    labels = dict(data.label_sets.get(set_name, {}))
    codes, texts = {words: code for code, words in labels.items()}, source.categories.labels()
    for code, words in labels.items():
        # The labels may spell yes and no in another way than the column's levels do.
        if as_yes_no(words) is not None and source.respelt:
            for at in source.categories.find(words):
                codes.setdefault(texts[at], code)
    for code, words in enumerate(sorted(set(texts) - set(codes)), int(max([0, *labels])) + 1):
        labels[float(code)], codes[words] = words, float(code)
    cells = np.array([*map(codes.__getitem__, texts), np.nan])[source.categories.codes]
    notes = made_by(name, f"encode {text}", source)
    made = Column(name, cells, source.label, labels, notes, label_set=set_name)
    return add_column(replace(data, label_sets={**data.label_sets, set_name: labels}), made)


def destring(text: str, data: Dataset) -> Dataset:
    request = parse(DESTRING, text)
    sources, names = data.expand(request["columns"] or ["_all"]), request["generate"]
    if not (names or request["replace"]):
        raise InputError(msg("destring needs the option replace, or generate() with a new name."))
    if names and len(names) != len(sources):
        raise InputError(
            msg("generate() needs a name for each of the {number} columns.", number=len(sources))
        )
    for at, source in enumerate(sources):
        made = _as_numbers(data, source, request) if source.is_text else source
        if names:
            notes = made_by(names[at], f"destring {text}", made)
            data = add_column(data, replace(made, name=names[at], notes=notes))
        else:
            data = data.with_variable(made)
    return data


def _as_numbers(data: Dataset, source: Column, request: Request) -> Column:
    table: dict[int, str | None] = dict.fromkeys(map(ord, "".join(request["ignore"] or ())))
    table |= {ord(","): "."} if request["dpcomma"] else {}
    found = source.categories
    numbers = np.array([*(as_number(text.translate(table)) for text in found.values), np.nan])
    cells, notes = numbers[found.codes], source.notes
    if (lost := np.isnan(cells) & ~source.missing).any():
        if not request["force"]:
            if not request["columns"] and request["replace"]:
                return source  # of all the columns, only those of numbers are meant
            raise InputError(
                msg(
                    "{cell} That is not a number. Correct it, or use the option force to make "
                    "such text missing.",
                    cell=data.cell(source, lost),
                )
            )
        words = found.listing(np.flatnonzero(np.isnan(numbers[:-1])), "or")
        rows = row_count(np.count_nonzero(lost))
        notes += (
            warning(
                "made-missing",
                msg(
                    "In {name}, {words} became missing ({rows}).",
                    name=quoted(source.name),
                    words=words,
                    rows=rows,
                ),
            ),
        )
    return replace(source, cells=cells, notes=notes, meaning=Meaning())
