"""The table, notes and graph of estimates by category of an exposure."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from epicore.dataset.column import Column
from epicore.dataset.levels import Levels
from epicore.dataset.side_names import column_name
from epicore.messages import Note, Text, listed, msg, note, quoted
from epicore.methods.tables import Estimates, Floats
from epicore.presentation.comparisons import Frequency, adjusted_title, title_by
from epicore.presentation.findings import Findings, Kind, Quantity, Table
from epicore.presentation.group_names import Groups
from epicore.presentation.paper import (
    REFERENCE,
    Cell,
    Line,
    PaperTable,
    Share,
    WithLimits,
    count_and_percent,
)
from epicore.presentation.plots import Chart, Series
from epicore.presentation.tables import table
from epicore.syntax.declaration import Request

REFERENCE_METHOD = msg("Reference")


def score_column(levels: Levels) -> dict[str, Floats]:
    return {} if levels.scores is None else {"score": levels.scores}


def category_table(
    measure: Text,
    heading: str,
    labels: Sequence[Text],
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
        msg("{measure} by {heading}", measure=measure, heading=heading) if heading else measure,
        {**columns, **extra},
        kinds={"cases": Kind.COUNT, "controls": Kind.COUNT, "score": Kind.AMOUNT},
        headings={
            "term": heading,
            "cases": groups.cases.heading,
            "controls": groups.noncases.heading,
            "estimate": measure,
            "statistic": "χ²",
            "score": msg("Score"),
        },
    )


def zero_notes(labels: Sequence[Text], cases: Floats, controls: Floats) -> tuple[Note, ...]:
    zero = [quoted(labels[at]) for at in np.flatnonzero(cases * controls == 0).tolist()]
    said = msg(
        "Cases or controls number zero in {categories}, and nothing was added to them.",
        categories=listed(zero),
    )
    return (note("zero-cell", said),) if zero else ()


def category_chart(request: Request, measure: Text, levels: Levels, estimates: Estimates) -> Chart:
    """Estimates against the categories' scores; words in no order are not joined by a line."""
    x = np.arange(1.0, len(levels) + 1) if levels.scores is None else levels.scores
    with_limits = request["ciplot"] or not request["graph"]
    lower, upper = (estimates.lower, estimates.upper) if with_limits else (None, None)
    mode: Literal["points", "connected"] = "points" if levels.scores is None else "connected"
    title = levels.column.title
    return Chart(
        msg("{measure} by {title}", measure=measure, title=title),
        title,
        measure,
        (Series(measure, x, estimates.value, mode, lower, upper),),
        ticks=tuple(zip(x.tolist(), levels.labels, strict=True)),
    )


def category_paper(
    findings: Findings,
    groups: Groups,
    exposure: Column | None,
    adjusted: Text,
    *,
    shows_trend: bool = False,
) -> PaperTable:
    """From the table that `category_table` made, and the stored tests."""
    estimates = findings.tables[0]
    columns, lines = estimates.columns, []
    for at, label in enumerate(columns["term"]):
        row = {name: cells[at] for name, cells in columns.items()}
        cells: list[Cell] = [
            Share(row[side], columns[side].sum(), False) for side in ("cases", "controls")
        ]
        ratio = WithLimits(row["estimate"], row["lower"], row["upper"])
        cells.append(REFERENCE if row.get("method") == REFERENCE_METHOD else ratio)
        lines.append(Line(label, [*cells, Quantity(row.get("p", np.nan), Kind.P)]))
    footnotes = [findings.methods[0]]
    if shows_trend and (p := findings.r.get("p_trend", np.nan)) >= 0:
        footnotes.append(msg("For a trend, {p}.", p=Quantity(p, Kind.P)))
    if (p := findings.r.get("p_hom", np.nan)) >= 0:
        footnotes.append(
            msg("For any difference between the categories, {p}.", p=Quantity(p, Kind.P))
        )
    outcome = groups.cases.outcome
    title = (
        title_by(Frequency.ODDS, outcome, column_name(exposure))
        if exposure
        else msg("Odds of {outcome}", outcome=outcome)
    )
    headings = [count_and_percent(group.short) for group in (groups.cases, groups.noncases)]
    return PaperTable(
        adjusted_title(title, adjusted),
        [exposure.title if exposure else "", *headings, estimates.headings["estimate"], "p"],
        lines,
        footnotes,
    )
