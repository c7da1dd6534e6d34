"""mvdecode: declaring the codes that mean missing."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.expressions.evaluator import Evaluator, never_holds
from epicore.expressions.missing_logic import Worked, decision_note
from epicore.messages import Note, Text, listed, msg, note, quoted, row_count
from epicore.methods.tables import Mask
from epicore.steps.rule_words import is_numbers, is_quoted, named, refuse_misspelt_range, rule_words
from epicore.steps.shared import chosen_rows, source_notes
from epicore.syntax.declaration import IF, IN, Option, Syntax, argument
from epicore.syntax.formula import MISSING
from epicore.syntax.kinds import VARIABLES, ValueKind
from epicore.syntax.parser import parse
from epicore.syntax.scanner import unquote

_FORM = msg("Write mv(9 99), mv(97/99) or mv(8=.a \\ 9=.b).")


class MissingCodes(ValueKind):
    """The words that name codes. Stata's .a to .z may be assigned, and all mean missing."""

    def check(self, value: object, what: Text) -> tuple[str, ...]:
        codes: list[str] = []
        for is_divider, words in groupby(rule_words(str(value)), lambda word: word == "\\"):
            rule = [] if is_divider else list(words)
            if len(rule) > 2 and rule[-2] == "=" and MISSING.fullmatch(rule[-1]):
                del rule[-2:]
            if "=" in rule:
                raise InputError(
                    msg(
                        "{rule} is not a rule of mv(). {form}",
                        rule=quoted(" ".join(rule)),
                        form=_FORM,
                    )
                )
            codes += rule
        if not codes:
            raise InputError(msg("{what} is empty. {form}", what=what, form=_FORM))
        return tuple(codes)

    def write(self, value: tuple[str, ...]) -> str:
        return " ".join(value)


MVDECODE = Syntax(
    "mvdecode",
    (argument("columns", VARIABLES, msg("Columns")),),
    (IF, IN, Option("mv", MissingCodes(), msg("Codes that mean missing"), required=True)),
)


def mvdecode(text: str, data: Dataset) -> Dataset:
    request, evaluator = parse(MVDECODE, text), Evaluator(data)
    rows, columns = chosen_rows(request, evaluator), data.expand(request["columns"])
    matches = [{word: named(column, word) for word in request["mv"]} for column in columns]
    # A list of columns often shares a list of codes, so a code need occur in only one of them.
    absent = [word for word in request["mv"] if not any(own[word] for own in matches)]
    for word in absent:
        refuse_misspelt_range(word, "97/99")
        if not (is_quoted(word) or is_numbers(word) or word[0].isalpha() or len(word) < 3):
            raise InputError(
                msg(
                    "{word} is neither a number nor quoted text. {form}",
                    word=quoted(word),
                    form=_FORM,
                )
            )
    of_condition = source_notes(evaluator)
    for column, own in zip(columns, matches, strict=True):
        codes = sorted({at for found in own.values() for at in found})
        holds = np.isin(column.categories.codes, codes)
        blanked, notes = holds & (rows.values != 0), list(column.notes)
        if codes:
            declared = msg(
                "In {name}, {values} was declared missing ({rows}).",
                rows=row_count(np.count_nonzero(blanked)),
                name=quoted(column.name),
                values=column.categories.listing(codes, "or"),
            )
            notes += [
                *of_condition,
                note("declared-missing", declared),
                *_decided(request.text, evaluator, rows, holds),
            ]
        if absent:
            words = (quoted(unquote(word)) for word in absent)
            notes.append(never_holds(column, listed(words, joiner="or")))
        cells = column.without(blanked).cells if blanked.any() else column.cells
        data = data.with_variable(replace(column, cells=cells, notes=tuple(dict.fromkeys(notes))))
    return data


def _decided(command: str, evaluator: Evaluator, rows: Worked, holds: Mask) -> list[Note]:
    if not (decided := rows.doubtful & holds).any():
        return []
    count, blanked = int(decided.sum()), np.count_nonzero(rows.values[decided])
    fate = (
        msg("The code was declared missing in {rows}.", rows=row_count(blanked))
        if blanked
        else msg("The code was left there.")
    )
    unlike = int(np.count_nonzero((rows.values != rows.in_stata) & decided))
    return [decision_note(command, evaluator.lacking(decided), count, fate, unlike)]
