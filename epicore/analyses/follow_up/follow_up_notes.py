"""What every result on declared follow-up says: who was followed, and who was left out."""

from dataclasses import replace

import numpy as np

from epicore.analyses.follow_up.person_time import FollowUp
from epicore.dataset.exclusions import with_count
from epicore.dataset.follow_up import not_followed
from epicore.messages import Message, event_count, msg, plural, sentences
from epicore.presentation.findings import Findings, Kind, Quantity
from epicore.presentation.tables import table


def followed(study: FollowUp, events: float, time: float) -> Message:
    said = {
        "events": event_count(events),
        "time": Quantity(time),
        "unit": study.declared.time_words,
    }
    return plural(
        "{count} person had {events} in {time} {unit}.",
        "{count} people had {events} in {time} {unit}.",
        study.people().item(),
        **said,
    )


def with_rows_left_out(findings: Findings, study: FollowUp) -> Findings:
    """Adds a table of the rows that stset could not use, and a footnote on all that is left out."""
    declared, parts = study.declared, study.declared.left_out
    lost = [not_followed(part.reason, len(part.source_rows)) for part in parts]
    if (paper := findings.paper) and (lost := [*lost, *declared.trimmed]):
        counting = (
            msg("Rows are counted before weighting.") if study.records.weights() is not None else ""
        )
        footnotes = (*paper.footnotes, sentences(*lost, counting))
        findings = replace(findings, paper=replace(paper, footnotes=footnotes))
    if not parts:
        return findings
    rows = np.concatenate([part.source_rows for part in parts])
    reasons = np.repeat(
        np.array([with_count(part.reason, msg("A row")) for part in parts], dtype=object),
        [len(part.source_rows) for part in parts],
    )
    order = np.argsort(rows)
    listing = table(
        "left_out",
        msg("Rows left out of the follow-up"),
        {"row": rows[order], "reason": reasons[order].tolist()},
        kinds={"row": Kind.COUNT, "reason": Kind.TEXT},
    )
    return replace(findings, tables=(*findings.tables, listing))
