"""The paper table of two groups: alone, or in strata."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.counting import Study
from epicore.methods.tables import Counts, Estimate, Estimates, Rates, T, quietly
from epicore.presentation.findings import Kind, Quantity, Sentence
from epicore.presentation.group_names import Groups
from epicore.presentation.paper import (
    MOST_LINES,
    REFERENCE,
    Cell,
    Line,
    PaperTable,
    Share,
    WithLimits,
)
from epicore.presentation.speech import capital, headed, spoken
from epicore.presentation.tables import EstimateRow


def shown_kind(kind: Kind) -> Kind:
    """People read risks, and so their differences, as percentages."""
    return Kind.PERCENT if kind is Kind.PROPORTION else kind


def _with_limits(estimate: Estimate, kind: Kind) -> WithLimits:
    return WithLimits(*estimate, shown_kind(kind))


def _heading(name: str, kind: Kind) -> str:
    return name.replace("Incidence-rate", "Rate") + ", % points" * (kind is Kind.PROPORTION)


def _title(t: Counts | Rates, groups: Groups) -> str:
    quantity = "Rate" if isinstance(t, Rates) else "Odds" if groups.has_controls else "Risk"
    return f"{quantity}{groups.of_outcome} by {groups.exposure}"


def _group_headings(t: Counts | Rates, groups: Groups) -> list[str]:
    cases = groups.cases_word
    return (
        [capital(cases), "Person-time", "Rate"]
        if isinstance(t, Rates)
        else [f"{capital(cases)}/total (%)"]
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


def one_table(study: Study[T], rows: Sequence[EstimateRow], p: float, methods: str) -> PaperTable:
    t, groups = study.counts, study.groups
    cells = [_group_cells(t, 0, exposed=exposed) for exposed in (True, False)]
    headings = _group_headings(t, groups)
    if isinstance(t, Counts) and groups.has_controls:
        headings = [
            f"{group.word or group.role}, n (%)" for group in (groups.cases, groups.noncases)
        ]
        cells = [
            [Share(cases.item(), t.m1.item(), False), Share(controls.item(), t.m0.item(), False)]
            for cases, controls in ((t.a, t.c), (t.b, t.d))
        ]
    rows = sorted(rows, key=lambda row: row.kind is not Kind.RATIO)
    estimates = [_with_limits(row.estimate, row.kind) for row in rows]
    return PaperTable(
        _title(t, groups),
        ["", *headings, *(_heading(row.term, row.kind) for row in rows), "p"],
        [
            Line(groups.exposed.label, [*cells[0], *estimates, Quantity(p, Kind.P)]),
            Line(
                groups.unexposed.label,
                [*cells[1], *(REFERENCE if r.kind is Kind.RATIO else "" for r in rows)],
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
    footnotes: Sequence[str | Sentence],
) -> PaperTable:
    """`crude` has its p-value, and `combined` only its estimate and p-value."""
    t, groups, strata = study.counts, study.groups, study.strata
    assert strata is not None

    def counted(t: Counts | Rates, at: int) -> list[Cell]:
        if isinstance(t, Counts) and groups.has_controls:
            return [Share(t.a[at], t.m1[at]), Share(t.c[at], t.m0[at])]
        return [*_group_cells(t, at, exposed=True), *_group_cells(t, at, exposed=False)]

    own, sides = _group_headings(t, groups), [groups.exposed.label, groups.unexposed.label]
    if groups.has_controls:
        own, sides = (
            ["Exposed/total (%)"],
            [g.word or g.role.label for g in (groups.cases, groups.noncases)],
        )
        if (exposed := groups.exposed.label) != "Exposed":
            footnotes = [f"Exposed: {exposed}, against {groups.unexposed.label}.", *footnotes]
    numbers = np.array(each)
    is_listed = strata.count <= MOST_LINES
    lines = [
        Line(label, [*counted(t, at), _with_limits(Estimate(*numbers[:, at]), measure.kind)])
        for at, label in enumerate(strata.labels if is_listed else ())
    ]
    whole = counted(t.collapsed(), 0)
    if crude is None:
        lines.append(Line("All", whole, "summary"))
    else:
        cells = [*whole, _with_limits(crude[0], measure.kind), Quantity(crude[1], Kind.P)]
        lines.append(Line("All, crude", cells, "summary"))
    lines.append(Line(combined.label, [*[""] * len(whole), *combined.cells], "summary"))
    unlisted = [f"The {strata.count:,} strata are not listed."] * (not is_listed)
    return PaperTable(
        f"{_title(t, groups)}, overall and by {spoken(strata.title)}",
        [headed(strata.title), *own, *own, _heading(measure.name, measure.kind), "p"],
        lines,
        [*footnotes, *unlisted],
        ["", *(side for side in sides for _ in own), "", ""],
    )


def combined_line(label: str, estimate: Estimate, kind: Kind, p: float) -> Line:
    return Line(label, [_with_limits(estimate, kind), Quantity(p, Kind.P)], "summary")


def with_exact_line(paper: PaperTable, estimate: Estimate, p: float) -> PaperTable:
    line = combined_line("Adjusted, exact", estimate, Kind.RATIO, p)
    blanks = [""] * (len(paper.headings) - 3)
    footnote = "Exact: conditional maximum likelihood, with Fisher's limits and test."
    return replace(
        paper,
        lines=[*paper.lines, replace(line, cells=[*blanks, *line.cells])],
        footnotes=[*paper.footnotes, footnote],
    )
