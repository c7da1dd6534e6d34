"""The paper table of two groups: alone, or in strata."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.counting import Study
from epicore.messages import Message, Text, msg, quoted
from epicore.methods.tables import Counts, Estimate, Estimates, Rates, T, quietly
from epicore.presentation.comparisons import Frequency, title_by
from epicore.presentation.findings import Kind, Quantity
from epicore.presentation.group_names import Groups
from epicore.presentation.paper import (
    MOST_LINES,
    REFERENCE,
    Cell,
    Line,
    PaperTable,
    Share,
    WithLimits,
    count_and_percent,
)


def shown_kind(kind: Kind) -> Kind:
    """People read risks, and so their differences, as percentages."""
    return Kind.PERCENT if kind is Kind.PROPORTION else kind


def _with_limits(estimate: Estimate, kind: Kind) -> WithLimits:
    return WithLimits(*estimate, shown_kind(kind))


def _heading(measure: Measure[Any]) -> Message:
    shorter = {
        "irr": msg("Rate ratio"),
        "ird": msg("Rate difference"),
        "rd": msg("Risk difference, % points"),
    }
    return shorter.get(measure.key, measure.name)


def _title(t: Counts | Rates, groups: Groups) -> Message:
    of_counts = Frequency.ODDS if groups.has_controls else Frequency.RISK
    return title_by(
        Frequency.RATE if isinstance(t, Rates) else of_counts, groups.cases.outcome, groups.exposure
    )


def _group_headings(t: Counts | Rates) -> list[Text]:
    return (
        [msg("Cases"), msg("Person-time"), msg("Rate")]
        if isinstance(t, Rates)
        else [msg("Cases/total (%)")]
    )


@quietly
def _group_cells(t: Counts | Rates, at: int, *, exposed: bool) -> list[Cell]:
    cases, size = (t.a[at], t.n1[at]) if exposed else (t.b[at], t.n0[at])
    if isinstance(t, Counts):
        return [Share(cases, size)]
    return [
        Quantity(cases, Kind.COUNT),
        Quantity(size, Kind.AMOUNT),
        Quantity(cases / size, Kind.RATE),
    ]


def one_table(
    study: Study[T], found: Sequence[tuple[Measure[T], Estimate]], p: float, methods: Text
) -> PaperTable:
    t, groups = study.counts, study.groups
    cells = [_group_cells(t, 0, exposed=exposed) for exposed in (True, False)]
    headings = _group_headings(t)
    if isinstance(t, Counts) and groups.has_controls:
        headings = [count_and_percent(group.short) for group in (groups.cases, groups.noncases)]
        cells = [
            [Share(cases.item(), t.m1.item(), False), Share(controls.item(), t.m0.item(), False)]
            for cases, controls in ((t.a, t.c), (t.b, t.d))
        ]
    found = sorted(found, key=lambda each: not each[0].is_ratio)
    estimates = [_with_limits(estimate, measure.kind) for measure, estimate in found]
    return PaperTable(
        _title(t, groups),
        ["", *headings, *(_heading(measure) for measure, _ in found), "p"],
        [
            Line(groups.exposed.label, [*cells[0], *estimates, Quantity(p, Kind.P)]),
            Line(
                groups.unexposed.label,
                [*cells[1], *(REFERENCE if measure.is_ratio else "" for measure, _ in found)],
            ),
        ],
        [methods],
    )


def in_strata(
    study: Study[T],
    measure: Measure[T],
    each: Estimates,
    crude: tuple[Estimate, float] | None,
    combined: Line,
    footnotes: Sequence[Text],
) -> PaperTable:
    """`crude` has its p-value, and `combined` only its estimate and p-value."""
    t, groups, strata = study.counts, study.groups, study.strata
    assert strata is not None

    def counted(t: Counts | Rates, at: int) -> list[Cell]:
        if isinstance(t, Counts) and groups.has_controls:
            return [Share(t.a[at], t.m1[at]), Share(t.c[at], t.m0[at])]
        return [*_group_cells(t, at, exposed=True), *_group_cells(t, at, exposed=False)]

    own, sides = _group_headings(t), [groups.exposed.label, groups.unexposed.label]
    if groups.has_controls:
        own, sides = [msg("Exposed/total (%)")], [groups.cases.short, groups.noncases.short]
        if groups.exposed.side or groups.exposed.given_name:
            footnotes = [
                msg(
                    "Exposed: {exposed}, against {unexposed}.",
                    exposed=quoted(groups.exposed.label),
                    unexposed=quoted(groups.unexposed.label),
                ),
                *footnotes,
            ]
    numbers = np.array(each)
    is_listed = strata.count <= MOST_LINES
    lines = [
        Line(label, [*counted(t, at), _with_limits(Estimate(*numbers[:, at]), measure.kind)])
        for at, label in enumerate(strata.labels if is_listed else ())
    ]
    whole = counted(t.collapsed(), 0)
    if crude is None:
        lines.append(Line(msg("All"), whole, "summary"))
    else:
        cells = [*whole, _with_limits(crude[0], measure.kind), Quantity(crude[1], Kind.P)]
        lines.append(Line(msg("All, crude"), cells, "summary"))
    lines.append(Line(combined.label, [*[""] * len(whole), *combined.cells], "summary"))
    unlisted = [msg("The {number} strata are not listed.", number=strata.count)] * (not is_listed)
    return PaperTable(
        msg("{title}, overall and by {strata}", title=_title(t, groups), strata=strata.names),
        [strata.title, *own, *own, _heading(measure), "p"],
        lines,
        [*footnotes, *unlisted],
        ["", *(side for side in sides for _ in own), "", ""],
    )


def combined_line(label: Text, estimate: Estimate, kind: Kind, p: float) -> Line:
    return Line(label, [_with_limits(estimate, kind), Quantity(p, Kind.P)], "summary")


def with_exact_line(paper: PaperTable, estimate: Estimate, p: float) -> PaperTable:
    line = combined_line(msg("Adjusted, exact"), estimate, Kind.RATIO, p)
    blanks = [""] * (len(paper.headings) - 3)
    said = msg("Exact: conditional maximum likelihood, with Fisher's confidence interval and test.")
    return replace(
        paper,
        lines=[*paper.lines, replace(line, cells=[*blanks, *line.cells])],
        footnotes=[*paper.footnotes, said],
    )
