"""Choosing rows by a condition, with a note where a missing value decided."""

import numpy as np

from epicore.dataset.exclusions import EXCLUDED, Reason
from epicore.dataset.records import Records
from epicore.expressions.evaluator import Evaluator
from epicore.expressions.missing_logic import decision_note
from epicore.expressions.nodes import Node
from epicore.messages import msg, plural
from epicore.methods.tables import Mask


def keep_if(records: Records, condition: Node, text: str) -> None:
    met = meets(records, condition, f"if {text}")
    records.leave_out(
        ~met,
        msg(
            "Left out: {rows} that did not meet the condition {condition}.",
            rows=EXCLUDED,
            condition=text,
        ),
        Reason.NOT_CHOSEN,
    )


def meets(records: Records, condition: Node, command: str, *, drops: bool = False) -> Mask:
    """Which of all the rows meet the condition by which a command keeps them, or drops them."""
    evaluator = Evaluator(records.data)
    values, in_stata, doubtful = evaluator.truth(condition)
    met: Mask = values != 0
    note_sources(records, evaluator)
    if doubtful.any() and (decided := records.spread(records.take(doubtful))).any():
        count, kept = int(decided.sum()), np.count_nonzero(met[decided] != drops)
        fate = msg("Of those, {kept} kept and {others} left out.", kept=kept, others=count - kept)
        if kept == count:
            fate = plural("It was kept.", "They were kept.", count)
        elif not kept:
            fate = plural("It was left out.", "They were left out.", count)
        unlike = int(np.count_nonzero(values[decided] != in_stata[decided]))
        records.note(decision_note(command, evaluator.lacking(decided), count, fate, unlike))
    return met


def note_sources(records: Records, evaluator: Evaluator) -> None:
    """Note what is known of an expression, and of the columns in it."""
    records.note(*evaluator.notes)
    for column in evaluator.columns.values():
        records.note(*column.notes)
        if stray := records.stray(column):
            records.note(stray)
