"""The open questions that bear on a result, as warnings that the user can answer."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from epicore.dataset.categories import plain
from epicore.dataset.dataset import Dataset
from epicore.dataset.doubts import Doubt, Question
from epicore.dataset.follow_up import exit_times, is_declared, source_rows
from epicore.dataset.inherited_doubts import ROWS, doubts_behind
from epicore.dataset.records import Records
from epicore.dataset.row_checks import row_doubts
from epicore.messages import Message, Severity, listed, msg, quoted, row_count

# Data with no more rows than this may well be a table of groups.
_FEW_GROUPS = 20


def question(doubt: Doubt) -> Question:
    return Question.of(
        _wording(doubt), code="open-question", severity=Severity.WARNING, doubt=doubt
    )


def _wording(doubt: Doubt) -> Message:
    values = [
        quoted(value, 40) if isinstance(value, str) else plain(value) for value in doubt.values
    ]
    said = {
        "column": listed(map(quoted, doubt.columns), 6),
        "rows": row_count(doubt.rows),
        "values": listed(values, 4),
        **dict(zip(("odd", "usual"), values, strict=False)),
    }
    if len(doubt.columns) > 1:
        if doubt.has_replacement:
            return msg(
                "Each of {column} holds {odd} ({rows} in all) beside {usual}. Are they the same?",
                **said,
            )
        return msg(
            "Each of {column} holds {values} ({rows} in all). Does that mean unknown?", **said
        )
    return {
        "dated bands": msg(
            "{column} holds {odd} ({rows}) among bands. Did a spreadsheet turn {usual} into a "
            "date?",
            **said,
        ),
        "impossible ages": msg(
            "{column} holds {values} ({rows}), which is no possible age in years. Is that a "
            "mistake? It counts as a true age until you answer.",
            **said,
        ),
        "repeated rows": msg(
            "The data hold duplicates ({rows}). Were they entered twice? They are counted until "
            "you answer.",
            **said,
        ),
        "repeated identifiers": msg(
            "{column} repeats {values} ({rows}) with different answers. Is that the same person? "
            "Every row is counted until you answer.",
            **said,
        ),
        "far codes": msg(
            "{column} holds {values} ({rows}), far from its other values. Does that mean unknown? "
            "It counts as a true value until you answer.",
            **said,
        ),
        "stray words": msg(
            "{column} holds {values} ({rows}) among numbers. Does that mean unknown?", **said
        ),
        "impossible dates": msg(
            "{column} holds {values} ({rows}), and there is no such date. Should that count as "
            "missing?",
            **said,
        ),
        "unlikely dates": msg(
            "{column} holds {values} ({rows}), in the future or far from its other dates. Is that "
            "a mistake? It counts as a true date until you answer.",
            **said,
        ),
        "spellings": msg(
            "{column} holds {odd} ({rows}) beside {usual}. Are they the same? They count as "
            "different until you answer.",
            **said,
        ),
    }[doubt.kind]


def open_questions(
    data: Dataset, records: Records, used: Collection[str], weights: Collection[str]
) -> list[Question]:
    """`used` names the columns of a result, and `weights` those that give the size of a group."""
    found = [*_about_rows(data, used, is_grouped=bool(weights)), *doubts_behind(data, ROWS)]
    behind = (
        doubt for name in used if name in data.variables for doubt in doubts_behind(data, name)
    )
    for doubt in behind:
        if doubt.columns[0] in weights or _is_a_count(data, doubt, records):
            continue
        # A condition that names one spelling leaves out the very rows that have the other.
        numbers = source_rows(data)
        in_use = numbers if doubt.has_replacement else records.take(numbers)
        if np.isin(doubt.where, in_use).any():
            found.append(replace(doubt, rows=int(np.isin(doubt.where, numbers).sum())))
    return list({(d.kind, d.columns, d.values): question(d) for d in found}.values())


def _about_rows(data: Dataset, used: Collection[str], *, is_grouped: bool) -> Iterator[Doubt]:
    """An identifier is meant to repeat where it marks clusters, or a person's spells of time."""
    for doubt in row_doubts(data):
        if doubt.kind == "repeated identifiers":
            followed = exit_times(data, "").declaration.sources if is_declared(data) else ()
            if is_grouped or doubt.columns[0] in (*used, *followed):
                continue
        yield doubt


def _is_a_count(data: Dataset, doubt: Doubt, records: Records) -> bool:
    """Only among many rows of 0 and 1 is a 9 more likely a code than nine cases."""
    name = doubt.columns[0]
    if doubt.kind != "far codes" or name not in records.counted or name not in data.variables:
        return False
    numbers = set(data.variables[name].categories.numbers.tolist()) - set(doubt.values)
    return len(data) <= _FEW_GROUPS or not numbers <= {0, 1}
