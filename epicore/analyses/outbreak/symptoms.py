"""symptoms: how many of the cases had each."""

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.outbreak import outputs
from epicore.analyses.outbreak.case_rows import CASE_OPTIONS, only_cases
from epicore.dataset.coding import Role, code
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name
from epicore.messages import case_count, listed, msg
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable, Share
from epicore.presentation.plots import Bars
from epicore.presentation.tables import table
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VALUES, VARIABLES

_PRESENT = Role("present", "absent", msg("present"), msg("absent"))


def analyse(request: Request, everyone: Records) -> Findings:
    """Each rests on the cases for whom it is known."""
    records, counted = only_cases(request, everyone), []
    for column in records.data.expand(request["columns"]):
        own = records.fork()
        own.require(column)
        coding = code(own, column, _PRESENT, request["present"], request["absent"])
        weights = own.weighted(np.ones(len(own)))
        counted.append((column, weights[coding.is_yes(own)].sum(), weights.sum()))
        records.note(*own.notes)
    everyone.note(*records.notes)
    counted.sort(key=lambda each: -each[1] / each[2])
    columns, parts, wholes = zip(*counted, strict=True)
    shares, total, title = (
        np.divide(parts, wholes),
        records.people(),
        msg("Symptoms among the cases"),
    )
    labels = [column.title for column in columns]
    commonest = listed(
        msg("{name} ({label})", name=column_name(column), label=Quantity(share, Kind.PERCENT))
        for column, share in zip(columns[:3], shares, strict=False)
    )
    return Findings(
        msg("Symptoms"),
        {"N": total},
        (
            table(
                "symptoms",
                title,
                {
                    "term": [column.name for column in columns],
                    "cases": parts,
                    "total": wholes,
                    "estimate": shares,
                },
                kind=Kind.PERCENT,
                kinds={"cases": Kind.COUNT, "total": Kind.COUNT},
                headings={"term": msg("Symptom"), "estimate": msg("Percent")},
            ),
        ),
        (),
        Headline(msg("Cases"), total, kind=Kind.COUNT),
        (
            msg(
                "Among {cases}, the most frequent symptoms were {symptoms}.",
                cases=case_count(total),
                symptoms=commonest,
            ),
        ),
        (Bars(title, "", msg("Per cent"), labels, [(msg("Cases"), 100 * shares)]),),
        paper=PaperTable(
            title,
            [msg("Symptom"), msg("Cases/total (%)")],
            [
                Line(label, [Share(part, whole)])
                for label, part, whole in zip(labels, parts, wholes, strict=True)
            ],
            [msg("Totals differ, as each symptom rests on the cases for whom it is known.")]
            * bool(min(wholes) < total),
        ),
    )


SYMPTOMS = Analysis(
    "symptoms",
    (argument("columns", VARIABLES, msg("Symptoms"), msg("A yes/no column for each.")),),
    (
        *QUALIFIERS,
        *CASE_OPTIONS,
        Option("present", VALUES, msg("Present means")),
        Option("absent", VALUES, msg("Absent means")),
    ),
    analyse,
    doc="Count the cases who had each symptom, with the most frequent first.",
    example="sysuse oswego\nsymptoms ill",
    rows_are_people=True,
    outputs=outputs.SYMPTOMS,
)
