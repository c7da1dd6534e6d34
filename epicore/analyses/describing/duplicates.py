"""duplicates report: how many records are duplicates of others."""

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.describing import outputs
from epicore.dataset.duplicates import alike
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name
from epicore.messages import listed, msg, plural, row_count
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.tables import table
from epicore.syntax.declaration import IF, IN, Request, argument
from epicore.syntax.kinds import VARIABLES

_HEADINGS = {"copies": msg("Times entered"), "rows": msg("Rows"), "surplus": msg("Duplicates")}


def analyse(request: Request, records: Records) -> Findings:
    columns = records.data.expand(request["columns"] or ["_all"])
    records.note(*(each for column in columns for each in column.notes))
    sizes = np.bincount(alike(columns, records.spread(np.ones(len(records), dtype=np.bool_))))
    copies, groups = np.unique(sizes, return_counts=True)
    counts = {"copies": copies, "rows": copies * groups, "surplus": (copies - 1) * groups}
    where = listed(map(column_name, columns), 4) if request["columns"] else msg("every column")
    surplus, title = len(records) - len(sizes), msg("Duplicates in {where}", where=where)
    lines = [
        Line(f"{size:,}", [Quantity(float(count), Kind.COUNT) for count in rest])
        for size, *rest in zip(*counts.values(), strict=True)
    ]
    reading = plural(
        "Of {rows}, {count} is a duplicate in {columns}.",
        "Of {rows}, {count} are duplicates in {columns}.",
        surplus,
        rows=row_count(len(records)),
        columns=where,
    )
    return Findings(
        msg("Duplicates"),
        {"N": len(records), "unique_value": len(sizes), "surplus": surplus},
        (table("duplicates", title, counts, kind=Kind.COUNT, headings=_HEADINGS),),
        headline=Headline(msg("Duplicates"), surplus, kind=Kind.COUNT),
        reading=(reading,),
        paper=PaperTable(title, tuple(_HEADINGS.values()), lines),
    )


DUPLICATES_REPORT = Analysis(
    "duplicates report",
    (
        argument(
            "columns",
            VARIABLES,
            msg("Columns"),
            msg("With none, all are compared."),
            required=False,
        ),
    ),
    (IF, IN),
    analyse,
    doc="""Count the rows that repeat others, in every column or in some.

    >>> epicore.duplicates_report(epicore.sample("oswego"), "sex").r["surplus"]
    73.0
    """,
    example="sysuse oswego\nduplicates report age sex",
    aliases=("duplicates r", "duplicates rep"),
    outputs=outputs.DUPLICATES,
)
