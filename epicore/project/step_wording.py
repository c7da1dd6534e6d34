"""Each step of a preparation in words, from its command and what it did to the data."""

from contextlib import suppress

import numpy as np

from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.variable_settings import KINDS
from epicore.dates.parsing import ORDERS
from epicore.errors import InputError
from epicore.expressions.wording import in_words, is_condition
from epicore.messages import (
    Message,
    Text,
    case_count,
    column_count,
    joined,
    listed,
    msg,
    plural,
    quoted,
    row_count,
    sentences,
)
from epicore.project.script.loops import split_by
from epicore.project.script.names import split_command
from epicore.steps.meaning import MEANING
from epicore.steps.shared import assignment
from epicore.syntax.declaration import Request
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import VARIABLES
from epicore.syntax.parser import parse, split_qualifiers
from epicore.syntax.scanner import pieces, split_at_comma, unquote, words

# The notes in which a step has said what it did.
_ACCOUNTS = ("excluded-by-step", "joined", "collapsed")


def step_in_words(command: str, before: Dataset, after: Dataset) -> Text:
    """The command itself serves where there are no words for it."""
    with suppress(InputError):
        name, text = split_command(command)
        if name not in ("by", "bysort"):
            return _described(name, text, before, after) or command
        groups, _, inner = split_by(text)
        own = _described(*split_command(inner), before, after)
        if len(after) != len(before) or not own:
            return own or command
        return sentences(
            own, msg("This was done within each {groups}.", groups=_names(groups, after))
        )
    return command


def _names(text: str, data: Dataset) -> Text:
    names = VARIABLES.check(VARIABLES.read(text), msg("The list of columns"))
    with suppress(InputError):
        names = tuple(column.name for column in data.expand(names))
    return listed(map(quoted, names), 5)


def _described(name: str, text: str, before: Dataset, after: Dataset) -> Text:
    if accounts := [each for each in after.notes[len(before.notes) :] if each.code in _ACCOUNTS]:
        return sentences(*accounts)
    head, options = split_at_comma(text)
    made = [column for name, column in after.variables.items() if name not in before.variables]
    match name:
        case "generate" | "replace":
            return _assigned(name, text, before, after)
        case "egen" | "xtile" | "encode" | "recode" | "stsplit" if made:
            return _new_column(made[-1], after)
        case "recode":
            return msg("Recoded {names}.", names=_names(head.partition("(")[0], before))
        case "keep" | "drop":
            gone = [each for each in before.columns if each not in after.variables]
            return msg(
                "Removed {columns}: {names}.",
                columns=column_count(len(gone)),
                names=listed(map(quoted, gone), 5),
            )
        case "sort" | "gsort":
            return msg(
                "Sorted by {names}.",
                names=_names(head.replace("-", " ") if name == "gsort" else head, before),
            )
        case "reshape":
            return msg(
                "Stacked columns into {names}, giving {rows}.",
                names=listed(quoted(each.name) for each in made),
                rows=row_count(len(after)),
            )
        case "svyset":
            return msg("Declared the survey's weights, clusters and strata.")
        case "stset":
            return msg("Declared each person's follow-up and event.")
    return _setting(name, head, options, after)


def _assigned(step: str, text: str, before: Dataset, after: Dataset) -> Text:
    _, name, rest = assignment(step, text)
    formula, qualifiers = split_qualifiers(rest)
    node, column = parse_formula(formula), after.variable(name)
    said = {"name": column.title, "formula": in_words(node, before)}
    if step == "generate" and is_condition(node) and not qualifiers:
        yes, no = (np.count_nonzero(column.as_numbers() == side) for side in (1, 0))
        counts: Text = msg("{yes} yes, {no} no", yes=yes, no=no)
        if "case" in column.name.casefold():
            counts = joined(
                [case_count(yes), plural("{count} noncase", "{count} noncases", no)], ", "
            )
        if unknown := len(after) - yes - no:
            counts = joined([counts, msg("{number} unknown", number=unknown)], ", ")
        return msg("{name}: {formula} ({counts})", counts=counts, **said)
    if "if" not in qualifiers:
        return msg("Set “{name}” to {formula}.", **said)
    return msg(
        "Set “{name}” to {formula} where {condition}.",
        condition=in_words(parse_formula(qualifiers["if"]), before),
        **said,
    )


def _new_column(column: Column, data: Dataset) -> Message:
    sources = listed(map(quoted, data.review.made_from.get(column.name, ())), 5)
    said = {"name": quoted(column.name), "sources": sources}
    if column.value_labels:
        said["values"] = listed(column.categories.labels(range(min(len(column.categories), 7))), 6)
        return (
            msg("Made {name} from {sources}, with the groups {values}.", **said)
            if sources
            else msg("Made {name}, with the groups {values}.", **said)
        )
    return msg("Made {name} from {sources}.", **said) if sources else msg("Made {name}.", **said)


def _setting(name: str, head: str, options: str, data: Dataset) -> Text:
    first, *rest = words(head) or [""]
    inside = next((piece.content for piece in pieces(options) if piece.kind == "("), "")
    values = listed(quoted(unquote(each)) for each in words(inside))
    match name:
        case "mvdecode":
            return msg(
                "In {names}, {values} means missing.",
                names=_names(split_qualifiers(head)[0], data),
                values=values,
            )
        case "accept" if values:
            return msg(
                "In {names}, {values} is right as it is.", names=_names(head, data), values=values
            )
        case "accept":
            return msg("The duplicates are right as they are.")
        case "meaning":
            return _meaning(parse(MEANING, f"{head}, {options}"), _names(head, data))
        case "rename" if len(rest) == 1 and not options:
            return msg(
                "Renamed {old} to {new}.", old=quoted(unquote(first)), new=quoted(unquote(rest[0]))
            )
        case "rename" | "shorten":
            return msg("Renamed columns.")
        case "label" if first.startswith("var") and len(rest) == 2:
            return msg(
                "Labelled {name} as {label}.",
                name=quoted(unquote(rest[0])),
                label=quoted(unquote(rest[1])),
            )
        case "label" if first.startswith("def"):
            return msg(
                "Defined the labels {labels}.",
                labels=listed(quoted(unquote(each)) for each in rest[2::2]),
            )
        case "label" if first.startswith("val") and len(rest) > 1:
            return msg("Labelled the codes of {names}.", names=_names(" ".join(rest[:-1]), data))
        case "destring" if head.strip():
            return msg("Turned {names} into numbers.", names=_names(head, data))
        case "order":
            return msg("Changed the order of the columns.")
    return ""


def _meaning(request: Request, names: Text) -> Message:
    def values(option: str) -> Text:
        return listed(quoted(plain(value)) for value in request[option])

    said = [
        template.with_values(names=names, values=values(option))
        for option, template in (
            ("yes", msg("In {names}, {values} means yes.")),
            ("no", msg("In {names}, {values} means no.")),
            ("order", msg("The order of {names} is {values}.")),
            ("reference", msg("The reference category of {names} is {values}.")),
            ("phrase", msg("Sentences on {names} say {values}.")),
        )
        if request[option]
    ]
    if request["kind"]:
        said.append(
            msg("The kind of {names} is {kind}.", names=names, kind=quoted(KINDS[request["kind"]]))
        )
    if request["dates"] in ORDERS:
        said.append(
            msg(
                "The dates in {names} are written {order}.",
                names=names,
                order=ORDERS[request["dates"]],
            )
        )
    elif request["dates"]:
        said.append(msg("The numbers in {names} stand for dates.", names=names))
    return sentences(*said) if said else msg("Changed the settings of {names}.", names=names)
