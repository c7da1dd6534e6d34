"""label: the words by which tables call columns and their codes."""

import math
from dataclasses import replace

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.ordering import as_number
from epicore.errors import InputError
from epicore.messages import Note, msg, note, quoted
from epicore.syntax.declaration import Option, Syntax
from epicore.syntax.formula import MISSING
from epicore.syntax.kinds import FLAG
from epicore.syntax.parser import parse
from epicore.syntax.scanner import split_at_comma, unquote, words

# Each with the length of its shortest abbreviation.
_PARTS = {"variable": 3, "define": 2, "values": 3, "drop": 4, "data": 2}
_DEFINE = Syntax(
    "label define",
    (),
    (
        Option("add", FLAG, msg("Add codes"), short="a"),
        Option("modify", FLAG, msg("Add or change codes")),
        Option("replace", FLAG, msg("Start afresh"), conflicts=("add", "modify")),
    ),
)
_FORMS = msg(
    'Write label variable ill "Was ill", label define yesno 0 "No" 1 "Yes" or label values ill '
    "yesno."
)


def split_label(text: str) -> tuple[str, list[str], str]:
    """Which label command this is, its words as they were typed, and its options."""
    head, options = split_at_comma(text)
    first, *rest = words(head) or [""]
    for part, least in _PARTS.items():
        if part.startswith(first) and len(first) >= least and rest:
            return part, rest, options
    raise InputError(_FORMS)


def label(text: str, data: Dataset) -> Dataset:
    part, typed, options = split_label(text)
    given = [unquote(word) for word in typed]
    if part == "define":
        return _defined(data, given[0], given[1:], options)
    if options.strip():
        raise InputError(
            msg("label {part} has no options. A label goes in double quotes.", part=part)
        )
    if part == "variable":
        if len(given) > 2 and any(word[0] in '"“' for word in typed[1:]):
            raise InputError(
                msg("label variable takes one column and one label. {forms}", forms=_FORMS)
            )
        words_given = " ".join(" ".join(given[1:]).split())
        return data.with_variable(replace(data.variable(given[0]), label=words_given))
    if part == "values":
        names, name = (given[:-1], given[-1]) if len(given) > 1 else (given, ".")
        for column in data.expand(names):
            data = data.with_variable(_labelled(data, column, "" if name == "." else name))
    elif part == "drop":
        for name in list(data.label_sets) if given == ["_all"] else given:
            data = _with_set(data, name, {})
    else:
        data = replace(data, name=" ".join(given) or data.name)
    return data


def _labelled(data: Dataset, column: Column, name: str) -> Column:
    if column.is_text and name:
        if any(map(math.isnan, column.categories.numbers)):
            raise InputError(
                msg(
                    "{name} holds text, and only numbers take labels. Use recode to change its "
                    "words.",
                    name=quoted(column.name),
                )
            )
        column = replace(column, cells=column.as_numbers())
    # As in Stata the labels may be defined later, so until then a note stands in for them.
    notes = tuple(note for note in column.notes if note != _undefined(column))
    column = replace(
        column, value_labels=data.label_sets.get(name, {}), label_set=name, notes=notes
    )
    is_known = not name or name in data.label_sets
    return column if is_known else replace(column, notes=(*notes, _undefined(column)))


def _undefined(column: Column) -> Note:
    return note(
        "labels-undefined",
        msg(
            "The labels {name} were never defined, so codes are shown.",
            name=quoted(column.label_set),
        ),
    )


def _defined(data: Dataset, name: str, pairs: list[str], options: str) -> Dataset:
    request = parse(_DEFINE, f", {options}")
    if not pairs or len(pairs) % 2:
        raise InputError(msg("label define needs a label for each code. {forms}", forms=_FORMS))
    before = {} if request["replace"] else dict(data.label_sets.get(name, {}))
    if before and not (request["add"] or request["modify"]):
        raise InputError(
            msg(
                "The labels {name} exist. Use the option add, modify or replace.", name=quoted(name)
            )
        )
    given: dict[float, str] = {}
    for code, text in zip(pairs[::2], pairs[1::2], strict=True):
        if MISSING.fullmatch(code):
            continue  # all missing values are one here, and are never shown
        if math.isnan(number := as_number(code)):
            raise InputError(
                msg("{code} is not a number. {forms}", code=quoted(code), forms=_FORMS)
            )
        if number in given or (number in before and not request["modify"]):
            raise InputError(
                msg(
                    "{code} would have two labels. To change one, use the option modify.", code=code
                )
            )
        given[number] = " ".join(text.split())
    return _with_set(data, name, {code: text for code, text in (before | given).items() if text})


def _with_set(data: Dataset, name: str, labels: dict[float, str]) -> Dataset:
    after = replace(data, label_sets={**data.label_sets, name: labels})

    def relabelled(column: Column) -> Column:
        return _labelled(after, column, name) if column.label_set == name else column

    return replace(after, variables={key: relabelled(each) for key, each in data.variables.items()})
