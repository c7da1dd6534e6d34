"""The table, notes and graph of estimates by category of an exposure."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from epicore.dataset.levels import Levels
from epicore.errors import listed, quoted
from epicore.methods.tables import Estimates, Floats
from epicore.presentation.findings import Findings, Kind, Quantity, Table
from epicore.presentation.group_names import Groups
from epicore.presentation.paper import REFERENCE, Cell, Line, PaperTable, Share, WithLimits
from epicore.presentation.plots import Chart, Series
from epicore.presentation.speech import headed, spoken
from epicore.presentation.tables import table
from epicore.syntax.declaration import Request


def score_column(levels: Levels) -> dict[str, Floats]:
    return {} if levels.scores is None else {"score": levels.scores}


def category_table(
    measure: str,
    heading: str,
    labels: list[str],
    cases: Floats,
    controls: Floats,
    groups: Groups,
    estimates: Estimates,
    extra: Mapping[str, object],
) -> Table:
    columns: dict[str, object] = {"term": labels, "cases": cases, "controls": controls}
    columns |= dict(zip(("estimate", "lower", "upper"), estimates, strict=True))
    return table(
        "estimates",
        f"{measure} by {heading}" if heading else measure,
        {**columns, **extra},
        kinds={"cases": Kind.COUNT, "controls": Kind.COUNT, "score": Kind.AMOUNT},
        headings={
            "term": heading,
            "cases": groups.cases.heading,
            "controls": groups.noncases.heading,
            "estimate": measure,
            "statistic": "χ²",
            "score": "Score",
        },
    )


def zero_notes(labels: list[str], cases: Floats, controls: Floats) -> tuple[str, ...]:
    zero = [quoted(labels[at]) for at in np.flatnonzero(cases * controls == 0)]
    note = f"Cases or controls number zero in {listed(zero)}, and nothing was added to them."
    return (note,) if zero else ()


def category_chart(request: Request, measure: str, levels: Levels, estimates: Estimates) -> Chart:
    """Estimates against the categories' scores; words in no order are not joined by a line."""
    x = np.arange(1.0, len(levels) + 1) if levels.scores is None else levels.scores
    with_limits = request["ciplot"] or not request["graph"]
    lower, upper = (estimates.lower, estimates.upper) if with_limits else (None, None)
    mode: Literal["points", "connected"] = "points" if levels.scores is None else "connected"
    title = levels.column.title
    return Chart(
        f"{measure} by {title}",
        title,
        measure,
        (Series(measure, x, estimates.value, mode, lower, upper),),
        ticks=tuple(zip(x.tolist(), levels.labels, strict=True)),
    )


def category_paper(
    findings: Findings, groups: Groups, exposure: str, adjusted: str, *, shows_trend: bool = False
) -> PaperTable:
    """From the table that `category_table` made, and the stored tests."""
    estimates = findings.tables[0]
    frame, lines = estimates.frame, []
    totals = frame["cases"].sum(), frame["controls"].sum()
    for row in frame.to_dict("records"):
        cells: list[Cell] = [
            Share(row[side], total, False)
            for side, total in zip(("cases", "controls"), totals, strict=True)
        ]
        ratio = WithLimits(row["estimate"], row["lower"], row["upper"])
        cells.append(REFERENCE if row.get("method") == "Reference" else ratio)
        lines.append(Line(row["term"], [*cells, Quantity(row.get("p", np.nan), Kind.P)]))
    tests = {"p_trend": "For a trend", "p_hom": "For any difference between the categories"}
    return PaperTable(
        f"Odds{groups.of_outcome}"
        + f" by {spoken(exposure)}" * bool(exposure)
        + f", adjusted for {spoken(adjusted)}" * bool(adjusted),
        [
            headed(exposure),
            *(f"{group.word or group.role}, n (%)" for group in (groups.cases, groups.noncases)),
            estimates.headings["estimate"],
            "p",
        ],
        lines,
        [
            findings.methods[0],
            *(
                (f"{words}, p = ", Quantity(findings.r[key], Kind.P), ".")
                for key, words in tests.items()
                if findings.r.get(key, np.nan) >= 0 and (shows_trend or key != "p_trend")
            ),
        ],
    )
