"""The counts behind a result, laid out as Stata does, and notes on their zeros."""

import numpy as np

from epicore.dataset.side_names import level_label
from epicore.dataset.strata import Strata
from epicore.messages import Message, Note, Text, listed, msg, note, warning
from epicore.methods.tables import Counts, Floats, Mask, Rates, quietly
from epicore.presentation.findings import Kind, Table
from epicore.presentation.group_names import Groups
from epicore.presentation.tables import table

# Below this expected count, large-sample tests and limits are doubtful.
_SMALL = 5


def _grid(groups: Groups, rows: dict[Text, tuple[Floats, Kind]]) -> Table:
    cells = np.array([values for values, _ in rows.values()])
    return table(
        "counts",
        msg("Counts"),
        {
            "term": list(rows),
            "exposed": cells[:, 0],
            "unexposed": cells[:, 1],
            "total": cells[:, 2],
        },
        kind=[kind for _, kind in rows.values()],
        headings=_headings(groups),
    )


def _headings(groups: Groups) -> dict[str, Text]:
    return {
        "term": "",
        "exposed": groups.exposed.heading,
        "unexposed": groups.unexposed.heading,
        "total": msg("Total"),
    }


@quietly
def rate_counts(t: Rates, groups: Groups) -> Table:
    cases, time = np.concatenate([t.a, t.b, t.m1]), np.concatenate([t.n1, t.n0, t.total])
    rows = {
        groups.cases.heading: (cases, Kind.COUNT),
        msg("Person-time"): (time, Kind.AMOUNT),
        msg("Incidence rate"): (cases / time, Kind.RATE),
    }
    return _grid(groups, rows)


@quietly
def cohort_counts(t: Counts, groups: Groups) -> Table:
    cases, noncases = np.concatenate([t.a, t.b, t.m1]), np.concatenate([t.c, t.d, t.m0])
    rows = {
        groups.cases.heading: (cases, Kind.COUNT),
        groups.noncases.heading: (noncases, Kind.COUNT),
        msg("Total"): (cases + noncases, Kind.COUNT),
        msg("Risk"): (cases / (cases + noncases), Kind.PERCENT),
    }
    return _grid(groups, rows)


def with_margins(t: Counts, rows: tuple[Text, Text]) -> dict[str, list[Text] | Floats]:
    """The columns of one table with its totals."""
    exposed, unexposed = np.concatenate([t.a, t.c, t.n1]), np.concatenate([t.b, t.d, t.n0])
    terms = [*rows, msg("Total")]
    return {"term": terms, "exposed": exposed, "unexposed": unexposed, "total": exposed + unexposed}


@quietly
def case_control_counts(t: Counts, groups: Groups) -> Table:
    share = np.concatenate([t.a / t.m1, t.c / t.m0, t.n1 / t.total])
    return table(
        "counts",
        msg("Counts"),
        with_margins(t, (groups.cases.heading, groups.noncases.heading)) | {"proportion": share},
        kind=Kind.COUNT,
        kinds={"proportion": Kind.PERCENT},
        headings=_headings(groups) | {"proportion": msg("Proportion exposed")},
    )


def stratum_counts(t: Counts | Rates, groups: Groups, strata: Strata) -> Table:
    other: Text
    if isinstance(t, Rates):
        cells, other = {"a": t.a, "n1": t.n1, "b": t.b, "n0": t.n0}, msg("Person-time")
    else:
        cells, other = {"a": t.a, "c": t.c, "b": t.b, "d": t.d}, groups.noncases.short
    titles = [
        level_label(group.short, row)
        for group in (groups.exposed, groups.unexposed)
        for row in (groups.cases.short, other)
    ]

    return table(
        "counts",
        msg("Counts"),
        {"term": [*strata.labels, msg("Total")]}
        | {k: np.append(v, v.sum()) for k, v in cells.items()},
        kind=Kind.COUNT,
        kinds={"n1": Kind.AMOUNT, "n0": Kind.AMOUNT},
        headings={"term": strata.title, **dict(zip(cells, titles, strict=True))},
        summary_rows=1,
    )


def empty_margins(t: Counts | Rates, groups: Groups) -> list[Message]:
    """What one table has none of."""
    margins = {
        msg("no cases"): t.m1,
        msg("no exposed subjects"): t.n1,
        msg("no unexposed subjects"): t.n0,
    }
    if isinstance(t, Counts):
        margins[msg("no controls") if groups.has_controls else msg("no noncases")] = t.m0
    return [name for name, size in margins.items() if not size.any()]


def has_zero_cell(t: Counts | Rates) -> Mask:
    """Strata with a zero cell but no empty margin."""
    cells = (t.a, t.b, t.c, t.d) if isinstance(t, Counts) else (t.a, t.b)
    return np.asarray(t.informative & (np.min(cells, axis=0) == 0))


def zero_notes(t: Counts | Rates, groups: Groups) -> list[Note]:
    """Why one table's estimates or confidence limits are 0, unbounded or missing."""
    if lacking := listed(empty_margins(t, groups)):
        return [
            warning(
                "empty-margin",
                msg("There are {lacking}, so not everything can be estimated.", lacking=lacking),
            )
        ]
    if has_zero_cell(t).any():
        return [
            note(
                "zero-cell",
                msg(
                    "A cell is zero, and nothing was added to it. A ratio may then be 0 or "
                    "infinite: its exact and Cornfield confidence intervals are open on one side, "
                    "and there is none on the log scale."
                ),
            )
        ]
    return []


@quietly
def is_sparse(t: Counts | Rates) -> bool:
    """Whether a cell's expected count is small in one table, or in a fifth of the strata."""
    t = t.select(t.informative)
    rows = np.minimum(t.m1, t.m0) if isinstance(t, Counts) else t.m1
    small = (rows * np.minimum(t.n1, t.n0) / t.total < _SMALL) | has_zero_cell(t)
    return bool(len(small) and small.mean() >= 0.2)
