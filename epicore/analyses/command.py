"""A command's declaration joined to the function that carries it out."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from epicore.data.dataset import Dataset
from epicore.data.records import Records
from epicore.errors import InputError
from epicore.findings import Findings
from epicore.syntax.declaration import Request, Syntax
from epicore.syntax.formula import parse_formula


@dataclass(frozen=True, eq=False)
class Calculator(Syntax):
    """An immediate command: its numbers are all in the request."""

    compute: Callable[[Request], Findings]

    def run(self, request: Request, data: Dataset | None = None) -> Findings:
        return _stamped(self.compute(request), request)


@dataclass(frozen=True, eq=False)
class Analysis(Syntax):
    """A command on data. `compute` gets the records with if, in and fweight applied."""

    compute: Callable[[Request, Records], Findings]

    def run(self, request: Request, data: Dataset | None = None) -> Findings:
        if data is None:
            raise InputError(f"{self.name} needs data, and none are open.")
        records = select_records(request, data)
        findings = self.compute(request, records)
        return _stamped(replace(findings, notes=(*findings.notes, *records.notes)), request)


def select_records(request: Request, data: Dataset) -> Records:
    if not len(data):
        raise InputError("The data have no rows.")
    records = Records(data)
    if request["in"]:
        records.keep_range(*request["in"])
    if request["if"]:
        records.keep_if(parse_formula(request["if"]), request["if"])
    if request["fweight"]:
        weight = data.variable(request["fweight"])
        records.require(weight)
        records.weigh(weight)
    return records


def _stamped(findings: Findings, request: Request) -> Findings:
    return replace(
        findings,
        r={name: float(value) for name, value in findings.r.items()},
        notes=tuple(dict.fromkeys(map(str, findings.notes))),
        level=request["level"] or findings.level,
        command=request.text,
    )
