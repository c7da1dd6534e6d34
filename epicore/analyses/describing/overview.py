"""summarize, describe, codebook and count: a first look at the data."""

from functools import partial

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.describing import outputs
from epicore.dataset.column import Column
from epicore.dataset.records import Records
from epicore.expressions.conditions import meets
from epicore.messages import (
    Message,
    Text,
    column_count,
    listed,
    msg,
    note,
    plural,
    quoted,
    row_count,
)
from epicore.methods.summaries import moments, percentiles
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import Cell, Line, PaperTable
from epicore.presentation.plots import Bars
from epicore.presentation.tables import table
from epicore.syntax.declaration import IF, IN, QUALIFIERS, Option, Request, argument
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import FLAG, VARIABLES

_PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
_HEADINGS = {
    "term": msg("Column"),
    "N": msg("Known"),
    "sd": msg("SD"),
    "min": msg("Minimum"),
    "max": msg("Maximum"),
}
_MOST_BARS = 40


def _columns(request: Request, records: Records) -> list[Column]:
    columns = records.data.expand(request["columns"] or ["_all"])
    records.note(*(each for column in columns for each in column.notes))
    return columns


def _findings(
    title: Text,
    found: Table,
    known: list[float],
    reading: Message,
    r: dict[str, float],
    counted: Text = "",
) -> Findings:
    frame, names = found.columns, list(found.columns)

    def cell(name: str, at: int) -> Cell:
        kind = found.kinds[name]
        return frame[name][at] if kind is Kind.TEXT else Quantity(frame[name][at], kind)

    lines = [
        Line(frame["term"][at], [cell(name, at) for name in names[1:]]) for at in range(len(found))
    ]
    labels = frame["term"][:_MOST_BARS]
    return Findings(
        title,
        r,
        (found,),
        headline=Headline(counted or msg("Rows"), r["N"], kind=Kind.COUNT),
        reading=(reading,),
        plots=(
            Bars(
                msg("Known values"), "", msg("Rows"), labels, [(msg("Known"), known[:_MOST_BARS])]
            ),
        ),
        paper=PaperTable(title, [found.heading(name) for name in names], lines),
    )


def _summarize(request: Request, records: Records) -> Findings:
    columns, wanted = _columns(request, records), _PERCENTILES * bool(request["detail"])
    texts = [column.name for column in columns if column.is_text and not len(column.strays)]
    rows = []
    for column in columns:
        own, known = records.fork(), ~records.take(column.missing)
        values, weights = np.empty(0), None
        if known.any() and column.name not in texts:
            own.require(column)
            values, weights = own.numbers(column), own.weights()
        found, ends = moments(values, weights), percentiles(values, weights, [0, 100, *wanted])
        rows.append([*found, *ends])
    names = ["N", "mean", "sd", "min", "max", *(f"p{percent}" for percent in wanted)]
    if texts:
        records.note(
            note(
                "not-summarized",
                msg(
                    "Text and dates are not summarized: {texts}.", texts=listed(map(quoted, texts))
                ),
            )
        )
    summary = table(
        "summary",
        msg("Summary"),
        {
            "term": [column.title for column in columns],
            **dict(zip(names, np.array(rows).T, strict=True)),
        },
        kind=Kind.AMOUNT,
        kinds={"N": Kind.COUNT, "mean": Kind.COEFFICIENT, "sd": Kind.COEFFICIENT},
        headings=_HEADINGS | {f"p{percent}": f"{percent}%" for percent in wanted},
    )
    r = dict(zip(names, rows[-1], strict=True))
    reading = plural(
        "{count} column, each over its own known values.",
        "{count} columns, each over its own known values.",
        len(columns),
    )
    stored = r | {"Var": r["sd"] ** 2, "sum": r["mean"] * r["N"]}
    return _findings(
        msg("Summary"), summary, [row[0] for row in rows], reading, stored, msg("Known values")
    )


def _describe(request: Request, records: Records, *, with_values: bool = False) -> Findings:
    columns = _columns(request, records)
    known = [float(np.count_nonzero(~records.take(column.missing))) for column in columns]
    cells: dict[str, object] = {
        "term": [column.name for column in columns],
        "label": [column.label for column in columns],
        "holds": [
            msg("Text")
            if c.is_text
            else msg("Labelled codes")
            if c.value_labels
            else msg("Numbers")
            for c in columns
        ],
        "missing": len(records) - np.array(known),
    }
    if with_values:
        present = [records.present(column) for column in columns]
        cells["distinct"] = list(map(len, present))
        cells["values"] = [
            c.categories.listing(own) for c, own in zip(columns, present, strict=True)
        ]
    kinds = dict.fromkeys(("label", "holds", "values"), Kind.TEXT)
    found = table(
        "columns", msg("Columns"), cells, kind=Kind.COUNT, kinds=kinds, headings=_HEADINGS
    )
    reading = msg(
        "The data have {rows} and {columns}.",
        rows=row_count(len(records)),
        columns=column_count(len(records.data.columns)),
    )
    return _findings(
        msg("Columns"), found, known, reading, {"N": len(records), "k": len(records.data.columns)}
    )


def _count(request: Request, records: Records) -> Findings:
    data, met = records.data, np.ones(len(records.data), dtype=np.bool_)
    if request["in"]:
        met = data.rows_between(*request["in"])
    if request["if"]:
        met &= meets(records, parse_formula(request["if"]), f"if {request['if']}")
    count, label = float(met.sum()), request["if"] or msg("All")
    found = table(
        "count",
        msg("Count"),
        {"term": [label], "count": [count]},
        kind=Kind.COUNT,
        headings={"term": msg("Rows")},
    )
    return _findings(
        msg("Count"),
        found,
        [count],
        plural(
            "{number:,.0f} of {count} row.",
            "{number:,.0f} of {count} rows.",
            len(data),
            number=count,
        ),
        {"N": count},
    )


_COLUMNS = argument("columns", VARIABLES, msg("Columns"), msg("By default, all."), required=False)
SUMMARIZE = Analysis(
    "summarize",
    (_COLUMNS,),
    (*QUALIFIERS, Option("detail", FLAG, msg("Add percentiles"), short="d")),
    _summarize,
    doc="Give the number, mean, SD and range of each column's known values.",
    example="sysuse oswego\nsummarize age, detail",
    aliases=("summarise",),
    outputs=outputs.SUMMARIZE,
)
DESCRIBE = Analysis(
    "describe",
    (_COLUMNS,),
    (),
    _describe,
    doc="List the columns, with their labels and their missing values.",
    counts_rows=False,
    example="sysuse ugdp\ndescribe age died",
    outputs=outputs.DESCRIBE,
)
CODEBOOK = Analysis(
    "codebook",
    (_COLUMNS,),
    (IF, IN, Option("compact", FLAG, msg("A line a column"), msg("It always is."), short="c")),
    partial(_describe, with_values=True),
    doc="As `describe`, with each column's values.",
    example="sysuse ugdp\ncodebook died age",
    outputs=outputs.CODEBOOK,
)
COUNT = Analysis(
    "count",
    (),
    (IF, IN),
    _count,
    doc="Count the rows that meet a condition.",
    example="sysuse oswego\ncount if age > 50",
    chooses_rows=False,
    outputs=outputs.COUNT,
)
