"""What every result on declared follow-up says: who was followed, and who was left out."""

from dataclasses import replace

import numpy as np

from epicore.analyses.follow_up.person_time import FollowUp
from epicore.errors import counted
from epicore.presentation.findings import Findings, Kind, Quantity, Sentence
from epicore.presentation.tables import table


def followed(study: FollowUp, events: float, time: float) -> Sentence:
    people = counted(study.people().item(), "person", "people")
    unit = study.declared.time_words
    return (f"{people} had {counted(events, 'event')} in ", Quantity(time), f" {unit}.")


def with_rows_left_out(findings: Findings, study: FollowUp) -> Findings:
    """Adds a table of the rows that stset could not use, and a footnote on all that is left out."""
    declared, parts = study.declared, study.declared.left_out
    lost = [f"{counted(len(part.source_rows), 'record')} {part.reason}" for part in parts]
    if (paper := findings.paper) and (lost := [*lost, *declared.trimmed]):
        counting = ", counted before weighting" * (study.records.weights() is not None)
        footnotes = (*paper.footnotes, f"Left out{counting}: {'; '.join(lost)}.")
        findings = replace(findings, paper=replace(paper, footnotes=footnotes))
    if not parts:
        return findings
    rows = np.concatenate([part.source_rows for part in parts])
    reasons = np.repeat(
        np.array([f"A row {part.reason}" for part in parts], dtype=object),
        [len(part.source_rows) for part in parts],
    )
    order = np.argsort(rows)
    listing = table(
        "left_out",
        "Rows left out of the follow-up",
        {"row": rows[order], "reason": reasons[order].tolist()},
        kinds={"row": Kind.COUNT, "reason": Kind.TEXT},
    )
    return replace(findings, tables=(*findings.tables, listing))
