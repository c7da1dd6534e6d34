"""recode: merging, renaming and ordering the values of a column."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epicore.data.categories import Categories, Value, plain
from epicore.data.coding import matching
from epicore.data.dataset import Column, Dataset
from epicore.data.ordering import as_number
from epicore.errors import InputError, quoted
from epicore.methods.tables import Mask
from epicore.steps.shared import add_column, made_by
from epicore.syntax.declaration import Option, Syntax
from epicore.syntax.kinds import VARIABLE, read_values
from epicore.syntax.parser import parse
from epicore.syntax.scanner import QUOTED, pieces, split_at_comma, unquote

_OPTIONS = Syntax("recode", (), (Option("generate", VARIABLE, "New column", short="g"),))
_TOKEN = re.compile(rf'{QUOTED}|=|[^\s=,"“]+')
_FORM = 'Write each rule as in (1 2 = 1 "Low") or (3/max = 2 "High").'


@dataclass(frozen=True)
class Rule:
    """`sources` are as typed. A `target` of NaN is missing, and None leaves values alone."""

    sources: tuple[str, ...]
    target: Value | None
    label: str = ""


def recode(text: str, data: Dataset) -> Dataset:
    head, tail = split_at_comma(text)
    new_name = parse(_OPTIONS, f", {tail}")["generate"]
    parts = pieces(head)
    if len(parts) < 2:
        raise InputError(f"recode needs a column and at least one rule. {_FORM}")
    source = data.variable(parts[0].content)
    if all(part.kind == "(" for part in parts[1:]):
        rules = [rule for part in parts[1:] for rule in _rules(part.content, labelled=True)]
    elif any(part.kind in "([" or part.is_word("if", "in") for part in parts[1:]):
        raise InputError(f"recode takes one column, then rules, and no condition. {_FORM}")
    else:
        rules = _rules(head[parts[0].end :], labelled=False)
    name = new_name or source.name
    made = replace(_apply(source, rules), name=name, notes=made_by(name, f"recode {text}", source))
    return add_column(data, replace(made, label="")) if new_name else data.with_variable(made)


def _rules(text: str, *, labelled: bool) -> list[Rule]:
    tokens = _TOKEN.findall(re.sub(r'\s*/\s*(?=[^"]*$)', "/", text))
    rules = []
    while tokens:
        at = tokens.index("=") if "=" in tokens else 0
        if not 0 < at < len(tokens) - 1 or (labelled and len(tokens) > at + 3):
            raise InputError(f"{quoted(text.strip())} is not a rule. {_FORM}")
        sources, target, tokens = tokens[:at], tokens[at + 1], tokens[at + 2 :]
        label = unquote(tokens.pop()) if labelled and tokens else ""
        rules.append(Rule(tuple(sources), _target(target), label))
    return rules


def _target(token: str) -> Value | None:
    if token == "copy":
        return None
    if token[0] in '"“':
        return " ".join(unquote(token).split()) or math.nan
    number = as_number(token)
    if math.isnan(number) and token != ".":
        raise InputError(f"{quoted(token)} is neither a number nor text in double quotes.")
    return number


def _covered(found: Categories, token: str) -> Mask:
    """The categories that one source names, with the missing value as a last one."""
    is_missing: Mask = np.arange(len(found) + 1) == len(found)
    if token in ("else", "*"):
        return np.ones_like(is_missing)
    if token in (".", '""', "missing", "miss", "mis", "nonmissing", "nonmiss", "nonmis"):
        return ~is_missing if token.startswith("non") else is_missing
    numbers = np.append(found.numbers, np.nan)
    extremes = {"min": np.fmin.reduce(numbers), "max": np.fmax.reduce(numbers)}
    ends = [extremes.get(end, as_number(end)) for end in token.split("/")]
    if (len(ends) == 2 or token in extremes) and not np.isnan(ends).any():
        return np.asarray((numbers >= ends[0]) & (numbers <= ends[-1]))
    named = [index for value in read_values(token) for index in matching(found, value)]
    return np.isin(np.arange(len(found) + 1), named)


def _apply(source: Column, rules: list[Rule]) -> Column:
    found = source.categories
    targets = np.full(len(found) + 1, None, dtype=object)
    free = np.ones(len(found) + 1, dtype=np.bool_)
    for rule in rules:
        # As in Stata, the first rule that fits a value is the one applied.
        fits = free & np.logical_or.reduce([_covered(found, token) for token in rule.sources])
        targets[fits] = rule.target
        free &= ~fits
    alone = np.flatnonzero([target is None for target in targets[:-1]])
    targets[-1] = math.nan if targets[-1] is None else targets[-1]
    to_numbers = [rule.target for rule in rules if isinstance(rule.target, float)]
    if any(isinstance(rule.target, str) for rule in rules) or (
        source.is_text and np.isnan(to_numbers).all()
    ):
        targets[alone] = found.labels(alone)
        texts = [None if pd.isna(target) else plain(target) for target in targets]
        each = pd.Categorical(texts)
        cells = pd.Categorical.from_codes(each.codes[found.codes], dtype=each.dtype)
        return Column(source.name, cells, source.label)
    if len(words := alone[np.isnan(found.numbers[alone])]):
        raise InputError(
            f"No rule gives a number for {found.listing(words)} in {quoted(source.name)}. Add "
            "one, or end with (else = .) to make the rest missing."
        )
    targets[alone] = found.numbers[alone]
    # A code keeps its label only if it still stands for what it did.
    kept = {c: text for c, text in source.value_labels.items() if c not in to_numbers}
    given = {r.target: r.label for r in rules if r.label and isinstance(r.target, float)}
    return Column(source.name, targets.astype(np.float64)[found.codes], source.label, kept | given)
