"""What a result says of the rows that it did not use."""

import re
from dataclasses import replace

from epicore.data.notes import Caution
from epicore.data.records import Records
from epicore.findings import Findings
from epicore.syntax.declaration import Request

# Past this share, leaving out the incomplete rows could well have changed the answer.
_MANY = 0.2
# The commands whose rows are people. Those of the others can be groups, pairs or stretches of time.
_OF_PEOPLE = (
    "cs",
    "cc",
    "tabodds",
    "mhodds",
    "cstable",
    "cctable",
    "logistic",
    "logit",
    "glm",
    "dtable",
    "tabulate",
    "diagt",
    "interaction",
    "epicurve",
)


def subjects(records: Records) -> float:
    weights = records.weights()
    return len(records) if weights is None else float(weights.sum())


def with_omissions(
    findings: Findings, request: Request, records: Records, before: float
) -> Findings:
    """`before` is the number of subjects that the command's if and in chose."""
    before, count = records.census or (before, subjects)
    lost = before - count(records)
    footnotes = [
        note
        for note in dict.fromkeys(findings.notes)
        if note.endswith("Values were merged.") or re.match("Left out in preparation: [1-9]", note)
    ]
    if request["if"]:
        footnotes.append(f"Restricted to {request['if']}.")
    if lost:
        reasons = [n for n in records.notes if n.startswith("Left out: ") and "condition" not in n]
        is_missing = all("missing value" in reason for reason in reasons)
        why = "a missing value" if is_missing else "a missing, unsure or unused value"
        is_grouped = request["binomial"] or request.syntax.name not in _OF_PEOPLE
        noun = "people followed up" if records.census else "records" if is_grouped else "people"
        sentence = (
            f"{lost:,.0f} of {before:,.0f} {noun} had {why} and "
            f"{'was' if lost == 1 else 'were'} left out."
        )
        if reasons:
            footnotes.append(sentence)
        if reasons and lost > _MANY * before:
            findings = replace(findings, notes=(Caution(sentence), *findings.notes))
    if findings.paper is None:
        return findings
    paper = replace(findings.paper, footnotes=(*findings.paper.footnotes, *footnotes))
    return replace(findings, paper=paper)
