"""recode: merging, renaming and ordering the values of a column."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.categories import Value, plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.ordering import as_number
from epicore.dataset.variable_settings import Meaning
from epicore.errors import InputError
from epicore.expressions.evaluator import Evaluator, never_holds
from epicore.expressions.missing_logic import decision_note
from epicore.messages import Note, listed, msg, note, quoted, row_count, sentences
from epicore.methods.tables import Mask
from epicore.steps.recode_rules import HOW_TO_WRITE, Rule, columns_and_rules
from epicore.steps.rule_words import is_numbers, is_quoted, named, refuse_misspelt_range
from epicore.steps.shared import add_column, chosen_rows, label_from, made_by, source_notes
from epicore.syntax.declaration import IF, IN, Option, Syntax
from epicore.syntax.formula import MISSING, lettered_refusal
from epicore.syntax.kinds import FLAG, VARIABLES
from epicore.syntax.parser import parse, split_qualifiers
from epicore.syntax.scanner import split_at_comma, unquote

_OPTIONS = Syntax(
    "recode",
    (),
    (
        IF,
        IN,
        Option("generate", VARIABLES, msg("New columns"), short="g"),
        Option(
            "copyrest", FLAG, msg("Copy the rows not chosen"), short="copy", needs=("generate",)
        ),
    ),
)
_ELSE = ("else", "*")
_MISSING = (".", '""', "missing", "miss", "mis")
_NONMISSING = ("nonmissing", "nonmiss", "nonmis")


def recode(text: str, data: Dataset) -> Dataset:
    head, tail = split_at_comma(text)
    ruled, evaluator = split_qualifiers(head)[0], Evaluator(data)
    request = parse(_OPTIONS, f"{head[len(ruled) :]}, {tail}")
    new_names, (names, rules) = request["generate"], columns_and_rules(ruled)
    values, in_stata, doubtful = chosen_rows(request, evaluator)
    rows, of_condition = values != 0, source_notes(evaluator)
    if not rows.any():
        of_condition.append(
            note(
                "no-row-chosen",
                msg(
                    "No row meets the condition of {command}.",
                    command=quoted(f"recode {text.strip()}", 200),
                ),
            )
        )
    if count := int(np.count_nonzero(doubtful)):
        fate = msg("Recoded among them: {rows}.", rows=row_count(np.count_nonzero(rows & doubtful)))
        unlike = int(np.count_nonzero(values != in_stata))
        lacking = evaluator.lacking(doubtful)
        of_condition.append(decision_note(f"recode {text}", lacking, count, fate, unlike))
    sources = data.expand(names)
    if new_names and len(sources) == 1:
        new_names = [" ".join(new_names)]
    if new_names and len(new_names) != len(sources):
        raise InputError(
            msg("generate() needs a name for each of the {number} columns.", number=len(sources))
        )
    _check_words(sources, rules)
    for at, source in enumerate(sources):
        name = new_names[at] if new_names else source.name
        part = source if rows.all() else replace(source, cells=source.cells[rows])
        targets, notes = _targets(part, rules)
        made = _column(part, targets, rules)
        notes += [*_unused_labels(made, rules), *of_condition]
        if not rows.all():
            is_copied = request["copyrest"] or not new_names
            made = _among_the_rest(made, source if is_copied else None, rows)
        if _keeps_its_words(source, made, rules):
            made = replace(made, meaning=source.meaning)
        elif source.is_text and made.is_text and rows.all():
            made = replace(made, meaning=_in_new_words(source, targets))
        made = replace(made, name=name, notes=(*made_by(name, f"recode {text}", source), *notes))
        if new_names:
            data = add_column(data, replace(made, label=label_from(name, source)))
        else:
            data = data.with_variable(made)
    return data


def _keeps_its_words(source: Column, made: Column, rules: list[Rule]) -> bool:
    """Whether what was said of the old values holds of the new, as after fixing a spelling."""
    targets = [rule.target for rule in rules if not pd.isna(rule.target)]
    if not (source.is_text and made.is_text):
        return not targets
    return source.is_date or set(targets) <= set(source.categories.labels())


def _in_new_words(source: Column, targets: NDArray[Any]) -> Meaning:
    """What was said of the old words. It lapses where they were merged against it."""

    def renamed(values: Sequence[Value]) -> list[Value]:
        places = (at for value in values for at in source.categories.find(value))
        return [plain(targets[at]) for at in places if not pd.isna(targets[at])]

    def side(values: Sequence[Value]) -> tuple[Value, ...]:
        own = renamed(values)
        is_pure = sum(word in own for word in renamed(source.categories.labels())) == len(own)
        return tuple(dict.fromkeys(own)) if is_pure else ()

    said = source.meaning
    order = tuple(word for word, _ in groupby(renamed(said.order)))
    order = order if len(set(order)) == len(order) else ()
    yes, no = side(said.yes), side(said.no)
    has_sides = (bool(yes), bool(no)) == (bool(said.yes), bool(said.no))
    # New words such as Yes and No speak for themselves.
    has_sides &= all(as_yes_no(plain(word)) is None for word in (*yes, *no))
    reference = renamed(() if said.reference is None else [said.reference])
    holds = {"ordered": bool(order), "yesno": has_sides, "categories": True}.get(said.kind)
    return Meaning(
        said.kind if holds else "",
        yes if has_sides else (),
        no if has_sides else (),
        order,
        next(iter(reference), None),
    )


def _among_the_rest(made: Column, source: Column | None, rows: Mask) -> Column:
    """`made` has only the rows chosen. The others are the source's, or missing."""
    if not (made.is_text or (source and source.is_text)):
        cells = source.as_numbers().copy() if source else np.full(len(rows), np.nan)
        cells[rows] = made.as_numbers()
        labels = {**(source.value_labels if source else {}), **made.value_labels}
        return replace(made, cells=cells, value_labels=labels)
    texts = np.full(len(rows), None, dtype=object)
    if source:
        texts[:] = np.asarray(source.categories.labelled(), dtype=object)
    texts[rows] = np.asarray(made.categories.labelled(), dtype=object)
    return replace(made, cells=pd.Categorical(pd.array(texts, dtype="str")), value_labels={})


def _check_words(sources: list[Column], rules: list[Rule]) -> None:
    """Refuse a bare word that names nothing, and a code with two labels."""
    labels: dict[Value | None, str] = {}
    for rule in rules:
        for word in rule.sources:
            if any(_covered(source, word).any() for source in sources):
                continue
            refuse_misspelt_range(word, "1/3, min/19, 50/max")
            if MISSING.fullmatch(word):
                raise lettered_refusal(word)
            is_known = word in (*_NONMISSING, "min", "max") or _ends(sources[0], word)
            if not (is_known or is_quoted(word) or is_numbers(word)):
                raise InputError(
                    sentences(
                        never_holds(sources[0], quoted(word)),
                        msg("Text goes in double quotes."),
                        HOW_TO_WRITE,
                    )
                )
        is_labelled = rule.label and not pd.isna(rule.target)
        if is_labelled and labels.setdefault(rule.target, rule.label) != rule.label:
            raise InputError(
                msg(
                    "One new value is labelled both {labels} and {label}. Give each label a value "
                    "of its own.",
                    labels=quoted(labels[rule.target]),
                    label=quoted(rule.label),
                )
            )


def _ends(source: Column, word: str) -> list[float]:
    """The ends of a range such as 3/max, or nothing if the word is no range."""
    typed = word.split("/")
    if len(typed) != (1 if word in ("min", "max") else 2):
        return []
    numbers = np.append(source.categories.numbers, np.nan)
    extremes = {"min": np.fmin.reduce(numbers), "max": np.fmax.reduce(numbers)}
    if any(end not in extremes and math.isnan(as_number(end)) for end in typed):
        return []
    low, high = (
        {"min": -math.inf, "max": math.inf}.get(end, as_number(end))
        for end in (typed[0], typed[-1])
    )
    if low > high:
        raise InputError(
            msg(
                "The range {word} runs backward. Write {range}.",
                word=word,
                range=f"{typed[1]}/{typed[0]}",
            )
        )
    return [extremes.get(end, as_number(end)) for end in typed]


def _covered(source: Column, word: str) -> Mask:
    """The categories that one word names, with the missing value as a last one."""
    found = source.categories
    is_missing: Mask = np.arange(len(found) + 1) == len(found)
    if word in _ELSE:
        return np.ones_like(is_missing)
    if word in (*_MISSING, *_NONMISSING):
        return is_missing if word in _MISSING else ~is_missing
    if ends := _ends(source, word):
        numbers = np.append(found.numbers, np.nan)
        return np.asarray((numbers >= ends[0]) & (numbers <= ends[-1]))
    return np.isin(np.arange(len(found) + 1), named(source, word))


def _targets(source: Column, rules: list[Rule]) -> tuple[NDArray[Any], list[Note]]:
    """What each category becomes, the missing value last; and notes on words that did nothing."""
    size, lacking = len(source.categories) + 1, np.count_nonzero(source.missing)
    occurs = np.append(np.ones(size - 1, dtype=np.bool_), lacking > 0)
    targets, free = np.full(size, None, dtype=object), np.ones(size, dtype=np.bool_)
    absent, taken, notes = [], [], []
    for rule in rules:
        fits = np.zeros_like(free)
        for word in rule.sources:
            covered = _covered(source, word) & occurs
            # As in Stata, the first rule that fits a value is the one applied.
            fits |= covered & free
            if word in _ELSE:
                if fits[-1] and not pd.isna(rule.target):
                    notes.append(
                        note(
                            "missing-recoded",
                            msg(
                                "As in Stata, {word} gave a value to {rows} where {name} is "
                                "missing. Put (missing = .) first to prevent it.",
                                rows=row_count(lacking),
                                word=word,
                                name=quoted(source.name),
                            ),
                        )
                    )
            elif not covered.any():
                absent.append(msg("a missing value") if word in _MISSING else quoted(unquote(word)))
            elif not (covered & free).any():
                taken.append(quoted(unquote(word)))
        targets[fits] = rule.target
        free &= ~fits
    if absent:
        notes.append(never_holds(source, listed(absent, joiner="or")))
    if taken:
        notes.append(
            note(
                "rule-without-effect",
                msg(
                    "In recoding {name}, a rule for {values} had no effect, as an earlier rule "
                    "fits the same rows.",
                    name=quoted(source.name),
                    values=listed(taken),
                ),
            )
        )
    return targets, notes


def _unused_labels(made: Column, rules: list[Rule]) -> list[Note]:
    unused = [
        quoted(rule.label)
        for rule in rules
        if rule.label and (made.is_text or pd.isna(rule.target))
    ]
    said = msg(
        "Not used in recoding: {labels}, as only a number in a column of numbers takes a label.",
        labels=listed(unused),
    )
    return [note("labels-unused", said)] if unused else []


def _column(source: Column, targets: NDArray[Any], rules: list[Rule]) -> Column:
    found = source.categories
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
        return Column(source.name, cells, source.label, keeps_spellings=source.keeps_spellings)
    if len(words := alone[np.isnan(found.numbers[alone])]):
        raise InputError(
            msg(
                "No rule gives a number for {listing} in {name}. Add one, or end with (else = .) "
                "to make the rest missing.",
                listing=found.listing(words),
                name=quoted(source.name),
            )
        )
    targets[alone] = found.numbers[alone]
    # A code keeps its label only if it still stands for what it did.
    kept = {c: text for c, text in source.value_labels.items() if c not in to_numbers}
    given = {
        rule.target: rule.label
        for rule in rules
        if rule.label and isinstance(rule.target, float) and not math.isnan(rule.target)
    }
    return Column(source.name, targets.astype(np.float64)[found.codes], source.label, kept | given)
