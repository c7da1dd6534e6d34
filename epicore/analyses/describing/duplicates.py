"""duplicates report: how many records are copies of others."""

import numpy as np

from epicore.analyses.command import Analysis
from epicore.dataset.duplicates import alike
from epicore.dataset.records import Records
from epicore.errors import counted, listed
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.tables import table
from epicore.syntax.declaration import IF, IN, Request, argument
from epicore.syntax.kinds import VARIABLES

_HEADINGS = {"copies": "Copies", "rows": "Rows", "surplus": "Surplus rows"}


def analyse(request: Request, records: Records) -> Findings:
    columns = records.data.expand(request["columns"] or ["_all"])
    records.note(*(note for column in columns for note in column.notes))
    sizes = np.bincount(alike(columns, records.spread(np.ones(len(records), dtype=np.bool_))))
    copies, groups = np.unique(sizes, return_counts=True)
    counts = {"copies": copies, "rows": copies * groups, "surplus": (copies - 1) * groups}
    where = listed((c.title for c in columns), 4) if request["columns"] else "every column"
    surplus, title = len(records) - len(sizes), f"Rows that are alike in {where}"
    lines = [
        Line(f"{size:,}", [Quantity(float(count), Kind.COUNT) for count in rest])
        for size, *rest in zip(*counts.values(), strict=True)
    ]
    reading = (
        f"Of {counted(len(records), 'row')}, {surplus:,} "
        f"{'repeats' if surplus == 1 else 'repeat'} an earlier row in {where}."
    )
    return Findings(
        "Repeated rows",
        {"N": len(records), "unique_value": len(sizes), "surplus": surplus},
        (table("duplicates", title, counts, kind=Kind.COUNT, headings=_HEADINGS),),
        headline=Headline("Surplus rows", surplus, kind=Kind.COUNT),
        reading=((reading,),),
        paper=PaperTable(title, tuple(_HEADINGS.values()), lines),
    )


DUPLICATES_REPORT = Analysis(
    "duplicates report",
    (argument("columns", VARIABLES, "Columns", "With none, all are compared.", required=False),),
    (IF, IN),
    analyse,
    doc="""Count the rows that repeat others, in every column or in some.

    >>> epicore.duplicates_report(epicore.sample("oswego"), "sex").r["surplus"]
    73.0
    """,
    example="sysuse oswego\nduplicates report age sex",
    aliases=("duplicates r", "duplicates rep"),
)
