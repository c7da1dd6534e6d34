"""The text of a recode command as its columns and its rules."""

import math
from dataclasses import dataclass

from epicore.dataset.categories import Value
from epicore.dataset.ordering import as_number
from epicore.errors import InputError
from epicore.messages import msg, quoted
from epicore.steps.rule_words import is_quoted, rule_words
from epicore.syntax.formula import MISSING
from epicore.syntax.scanner import pieces, unquote

HOW_TO_WRITE = msg('Write each rule as in (1 2 = 1 "Low") or (3/max = 2 "High").')


@dataclass(frozen=True)
class Rule:
    """`sources` are as typed. A `target` of NaN is missing, and None leaves values alone."""

    sources: tuple[str, ...]
    target: Value | None
    label: str = ""


def columns_and_rules(head: str) -> tuple[list[str], list[Rule]]:
    parts = pieces(head)
    if len(parts) < 2 or parts[0].kind == "(":
        raise InputError(
            msg(
                "recode needs a column and at least one rule. {how_to_write}",
                how_to_write=HOW_TO_WRITE,
            )
        )
    first = next((at for at, part in enumerate(parts) if part.kind == "("), len(parts))
    if first < len(parts) and (
        any(part.kind != "(" for part in parts[first:])
        or any(part.kind == "word" and "=" in part.content for part in parts[:first])
    ):
        raise InputError(
            msg(
                "recode takes columns, then rules, and then any condition. {how_to_write}",
                how_to_write=HOW_TO_WRITE,
            )
        )
    if first == len(parts):
        return [parts[0].content], _rules(head[parts[0].end :], labelled=False)
    rules = [rule for part in parts[first:] for rule in _rules(part.content, labelled=True)]
    return [part.content for part in parts[:first]], rules


def _rules(text: str, *, labelled: bool) -> list[Rule]:
    tokens = rule_words(text)
    rules: list[Rule] = []
    while tokens or not rules:
        at = tokens.index("=") if "=" in tokens else 0
        if not 0 < at < len(tokens) - 1 or (labelled and len(tokens) > at + 3):
            raise InputError(
                msg(
                    "{text} is not a rule. {how_to_write}",
                    text=quoted(text.strip()),
                    how_to_write=HOW_TO_WRITE,
                )
            )
        sources, target, tokens = tokens[:at], tokens[at + 1], tokens[at + 2 :]
        label = tokens.pop() if labelled and tokens else ""
        if label and not (is_quoted(label) or label[0].isalpha()):
            raise InputError(
                msg(
                    "{text} gives two new values. A label goes in double quotes.",
                    text=quoted(text.strip()),
                )
            )
        rules.append(Rule(tuple(sources), _target(target), unquote(label)))
    return rules


def _target(token: str) -> Value | None:
    if token == "copy":
        return None
    if is_quoted(token):
        return " ".join(unquote(token).split()) or math.nan
    number = as_number(token)
    if math.isnan(number) and not MISSING.fullmatch(token):
        raise InputError(
            msg("{token} is neither a number nor text in double quotes.", token=quoted(token))
        )
    return number
