"""A command's declaration joined to the function that carries it out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from epicore.analyses.common.exclusion_notes import with_omissions
from epicore.analyses.common.selection import select_records
from epicore.dataset.column_usage import Consulted
from epicore.dataset.dataset import Dataset
from epicore.dataset.follow_up import split_cautions
from epicore.dataset.open_questions import open_questions
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.messages import Note, Severity, msg, warning
from epicore.presentation.findings import Findings
from epicore.syntax.declaration import Request, Syntax

_GROUP_SIZES = ("fweight", "population", "binomial")


class Outputs(NamedTuple):
    """For `help`. A key lists names with spaces between them, in which * and ? are wildcards."""

    stored: Mapping[str, str]
    tables: Mapping[str, str]
    reference: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Command(Syntax):
    # The docstring of its function. The help of each option is added to it.
    doc: str
    # A script that brings out its tables and figures, which the tests export, draw and fuzz.
    example: str
    outputs: Outputs
    # Other spellings of its name, such as Stata's abbreviations.
    aliases: tuple[str, ...] = ()

    @property
    def function_name(self) -> str:
        return self.name.replace(":", "").replace(" ", "_")


@dataclass(frozen=True, eq=False)
class Calculator(Command):
    """An immediate command: its numbers are all in the request."""

    compute: Callable[[Request], Findings]

    def run(self, request: Request, data: Dataset | None = None) -> Findings:
        return _stamped(self.compute(request), request)


@dataclass(frozen=True, eq=False)
class Analysis(Command):
    """A command on data. `compute` gets the records with if, in and fweight applied."""

    compute: Callable[[Request, Records], Findings]
    # False for one that applies if and in itself, as it has an answer even where no row is left.
    chooses_rows: bool = True
    # False where a row can be a group, a pair or a stretch of time.
    rows_are_people: bool = False
    # Whether it takes its times and events from stset.
    needs_stset: bool = False
    # The argument or option that names the column of person-time, if it has one.
    person_time: str = ""
    # False for one that only lists the columns, and so is right whatever a row stands for.
    counts_rows: bool = True
    # Whether it takes its weights, clusters and strata from svyset.
    needs_svyset: bool = False

    def run(self, request: Request, data: Dataset | None = None) -> Findings:
        if data is None:
            raise InputError(msg("{name} needs data, and none are open.", name=self.name))
        watched = Consulted.of(data)
        records = select_records(request, watched) if self.chooses_rows else Records(watched)
        before, findings = records.people(), self.compute(request, records)
        weights = [data.variable(request[role]).name for role in _GROUP_SIZES if request[role]]
        questions = open_questions(data, records, tuple(watched.consulted), weights)
        notes = (
            *questions,
            *findings.notes,
            *records.notes,
            *self._split_warnings(request, data),
            *self._design_warnings(request, data),
        )
        findings = replace(findings, notes=notes)
        of_people = self.rows_are_people and not request["binomial"]
        findings = with_omissions(findings, request, records, before, of_people=of_people)
        return _stamped(findings, request)

    def _design_warnings(self, request: Request, data: Dataset) -> list[Note]:
        if data.survey is None or self.needs_svyset or not self.counts_rows:
            return []
        return [
            warning(
                "design-ignored",
                msg(
                    "These data are declared as a survey, but this analysis ignores the design. "
                    "Its estimates may be biased, and its intervals too narrow. The Survey page "
                    "(svy) allows for it."
                ),
            )
        ]

    def _split_warnings(self, request: Request, data: Dataset) -> list[Note]:
        if self.needs_stset or not self.counts_rows:
            return []
        return split_cautions(data, request["case"], request[self.person_time] or request["offset"])


@dataclass(frozen=True, eq=False)
class Postestimation(Command):
    """A command on the findings of a model."""

    compute: Callable[[Request, Findings], Findings]

    def run(self, request: Request, model: Findings) -> Findings:
        """It keeps the model's notes, and its command fits the model again, to stand alone."""
        found = _stamped(self.compute(request, model), request)
        notes = tuple(dict.fromkeys((*found.notes, *model.notes)))
        footnotes = [
            each
            for each in model.notes
            if each.severity is Severity.FOOTNOTE or each.code == "excluded"
        ]
        paper = found.paper and replace(found.paper, footnotes=(*found.paper.footnotes, *footnotes))
        return replace(
            found, notes=notes, paper=paper, command=f"quietly {model.command}\n{found.command}"
        )


def _stamped(findings: Findings, request: Request) -> Findings:
    return replace(
        findings,
        r={name: float(value) for name, value in findings.r.items()},
        notes=tuple(dict.fromkeys(findings.notes)),
        level=request["level"] if isinstance(request["level"], float) else findings.level,
        command=request.text,
    )
