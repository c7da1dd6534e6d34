"""What a result says of the rows that it did not use."""

from dataclasses import replace

from epicore.dataset.exclusions import Reason
from epicore.dataset.records import Records
from epicore.expressions.wording import in_words
from epicore.messages import Message, Severity, msg, plural, warning
from epicore.presentation.findings import Findings
from epicore.syntax.declaration import Request
from epicore.syntax.formula import parse_formula

# Past this share, leaving out the incomplete rows could well have changed the answer.
_MANY = 0.2


def with_omissions(
    findings: Findings, request: Request, records: Records, before: float, *, of_people: bool
) -> Findings:
    """`before` is the number of subjects that the command's if and in chose."""
    footnotes: list[Message] = [
        each for each in dict.fromkeys(findings.notes) if each.severity is Severity.FOOTNOTE
    ]
    if request["if"]:
        footnotes.append(
            msg(
                "Restricted to those where {condition}.",
                condition=in_words(parse_formula(request["if"]), records.data),
            )
        )
    before = records.census.at_first if records.census else records.chosen or before
    if unfollowed := sum(e.people for e in records.exclusions if e.reason is Reason.NOT_FOLLOWED):
        footnotes.append(
            msg("Records outside the follow-up were left out ({number:,.0f}).", number=unfollowed)
        )
        before -= unfollowed
    reasons = {each.reason for each in records.exclusions} & {Reason.MISSING, Reason.UNUSABLE}
    if reasons and (lost := before - records.people()):
        why = (
            msg("a missing, unsure or unused value")
            if Reason.UNUSABLE in reasons
            else msg("a missing value")
        )
        said = {"total": round(before), "reason": why}
        if records.census:
            sentence = plural(
                "{count} of {total} people followed up had {reason} and was left out.",
                "{count} of {total} people followed up had {reason} and were left out.",
                round(lost),
                **said,
            )
        elif of_people:
            sentence = plural(
                "{count} of {total} people had {reason} and was left out.",
                "{count} of {total} people had {reason} and were left out.",
                round(lost),
                **said,
            )
        else:
            sentence = plural(
                "{count} of {total} records had {reason} and was left out.",
                "{count} of {total} records had {reason} and were left out.",
                round(lost),
                **said,
            )
        footnotes.append(sentence)
        if lost > _MANY * before:
            findings = replace(
                findings, notes=(warning("many-left-out", sentence), *findings.notes)
            )
    if findings.paper is None:
        return findings
    paper = replace(findings.paper, footnotes=(*findings.paper.footnotes, *footnotes))
    return replace(findings, paper=paper)
