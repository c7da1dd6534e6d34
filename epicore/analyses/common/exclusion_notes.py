"""What a result says of the rows that it did not use."""

from dataclasses import replace

from epicore.dataset.exclusions import Footnote, Reason
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.presentation.findings import Findings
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
    return records.people()


def with_omissions(
    findings: Findings, request: Request, records: Records, before: float
) -> Findings:
    """`before` is the number of subjects that the command's if and in chose."""
    footnotes: list[str] = [n for n in dict.fromkeys(findings.notes) if isinstance(n, Footnote)]
    if request["if"]:
        footnotes.append(f"Restricted to {request['if']}.")
    before = records.census.at_first if records.census else before
    if unfollowed := sum(e.people for e in records.exclusions if e.reason is Reason.NOT_FOLLOWED):
        footnotes.append(f"Records outside the follow-up were left out ({unfollowed:,.0f}).")
        before -= unfollowed
    reasons = {each.reason for each in records.exclusions} & {Reason.MISSING, Reason.UNUSABLE}
    if reasons and (lost := before - records.people()):
        why = (
            "a missing, unsure or unused value" if Reason.UNUSABLE in reasons else "a missing value"
        )
        is_grouped = request["binomial"] or request.syntax.name not in _OF_PEOPLE
        noun = "people followed up" if records.census else "records" if is_grouped else "people"
        sentence = (
            f"{lost:,.0f} of {before:,.0f} {noun} had {why} and "
            f"{'was' if lost == 1 else 'were'} left out."
        )
        footnotes.append(sentence)
        if lost > _MANY * before:
            findings = replace(findings, notes=(Caution(sentence), *findings.notes))
    if findings.paper is None:
        return findings
    paper = replace(findings.paper, footnotes=(*findings.paper.footnotes, *footnotes))
    return replace(findings, paper=paper)
