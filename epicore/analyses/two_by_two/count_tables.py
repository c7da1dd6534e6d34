"""The counts behind a result, laid out as Stata does, and notes on their zeros."""

import numpy as np

from epicore.dataset.notes import Caution
from epicore.dataset.strata import Strata
from epicore.errors import listed
from epicore.methods.tables import Counts, Floats, Mask, Rates, quietly
from epicore.presentation.findings import Kind, Table
from epicore.presentation.group_names import Groups
from epicore.presentation.tables import table

# Below this expected count, large-sample tests and limits are doubtful.
_SMALL = 5


def _grid(groups: Groups, rows: dict[str, tuple[Floats, Kind]]) -> Table:
    cells = np.array([values for values, _ in rows.values()])
    return table(
        "counts",
        "Counts",
        {
            "term": list(rows),
            "exposed": cells[:, 0],
            "unexposed": cells[:, 1],
            "total": cells[:, 2],
        },
        kind=[kind for _, kind in rows.values()],
        headings=_headings(groups),
    )


def _headings(groups: Groups) -> dict[str, str]:
    return {
        "term": "",
        "exposed": groups.exposed.heading,
        "unexposed": groups.unexposed.heading,
        "total": "Total",
    }


@quietly
def rate_counts(t: Rates, groups: Groups) -> Table:
    cases, time = np.concatenate([t.a, t.b, t.m1]), np.concatenate([t.n1, t.n0, t.total])
    rows = {
        groups.cases.heading: (cases, Kind.COUNT),
        "Person-time": (time, Kind.AMOUNT),
        "Incidence rate": (cases / time, Kind.RATE),
    }
    return _grid(groups, rows)


@quietly
def cohort_counts(t: Counts, groups: Groups) -> Table:
    cases, noncases = np.concatenate([t.a, t.b, t.m1]), np.concatenate([t.c, t.d, t.m0])
    rows = {
        groups.cases.heading: (cases, Kind.COUNT),
        groups.noncases.heading: (noncases, Kind.COUNT),
        "Total": (cases + noncases, Kind.COUNT),
        "Risk": (cases / (cases + noncases), Kind.PERCENT),
    }
    return _grid(groups, rows)


def with_margins(t: Counts, rows: tuple[str, str]) -> dict[str, list[str] | Floats]:
    """The columns of one table with its totals."""
    exposed, unexposed = np.concatenate([t.a, t.c, t.n1]), np.concatenate([t.b, t.d, t.n0])
    terms = [*rows, "Total"]
    return {"term": terms, "exposed": exposed, "unexposed": unexposed, "total": exposed + unexposed}


@quietly
def case_control_counts(t: Counts, groups: Groups) -> Table:
    share = np.concatenate([t.a / t.m1, t.c / t.m0, t.n1 / t.total])
    return table(
        "counts",
        "Counts",
        with_margins(t, (groups.cases.heading, groups.noncases.heading)) | {"proportion": share},
        kind=Kind.COUNT,
        kinds={"proportion": Kind.PERCENT},
        headings=_headings(groups) | {"proportion": "Proportion exposed"},
    )


def stratum_counts(t: Counts | Rates, groups: Groups, strata: Strata) -> Table:
    exposed, unexposed = (
        str(group.word or group.role) for group in (groups.exposed, groups.unexposed)
    )
    cases = groups.cases.word or "cases"
    if isinstance(t, Rates):
        cells, other = {"a": t.a, "n1": t.n1, "b": t.b, "n0": t.n0}, "person-time"
    else:
        cells = {"a": t.a, "c": t.c, "b": t.b, "d": t.d}
        other = groups.noncases.word or groups.noncases.role.lower()
    titles = [f"{group}: {row}" for group in (exposed, unexposed) for row in (cases, other)]
    return table(
        "counts",
        "Counts",
        {"term": [*strata.labels, "Total"]} | {k: np.append(v, v.sum()) for k, v in cells.items()},
        kind=Kind.COUNT,
        kinds={"n1": Kind.AMOUNT, "n0": Kind.AMOUNT},
        headings={"term": strata.title, **dict(zip(cells, titles, strict=True))},
        summary_rows=1,
    )


def empty_margins(t: Counts | Rates, groups: Groups) -> list[str]:
    """What one table has none of."""
    margins = {"cases": t.m1, "exposed subjects": t.n1, "unexposed subjects": t.n0}
    if isinstance(t, Counts):
        margins[groups.noncases.role.lower()] = t.m0
    return [name for name, size in margins.items() if not size.any()]


def has_zero_cell(t: Counts | Rates) -> Mask:
    """Strata with a zero cell but no empty margin."""
    cells = (t.a, t.b, t.c, t.d) if isinstance(t, Counts) else (t.a, t.b)
    return np.asarray(t.informative & (np.min(cells, axis=0) == 0))


def zero_notes(t: Counts | Rates, groups: Groups) -> list[str]:
    """Why one table's estimates or limits are 0, unbounded or missing."""
    if lacking := listed(empty_margins(t, groups), joiner="and no"):
        return [Caution(f"There are no {lacking}, so not everything can be estimated.")]
    if has_zero_cell(t).any():
        return [
            "A cell is zero, and nothing was added to it. A ratio may then be 0 or infinite: its "
            "exact and Cornfield limits are open on one side, and log-scale limits do not exist."
        ]
    return []


@quietly
def is_sparse(t: Counts | Rates) -> bool:
    """Whether a cell's expected count is small in one table, or in a fifth of the strata."""
    t = t.select(t.informative)
    rows = np.minimum(t.m1, t.m0) if isinstance(t, Counts) else t.m1
    small = (rows * np.minimum(t.n1, t.n0) / t.total < _SMALL) | has_zero_cell(t)
    return bool(len(small) and small.mean() >= 0.2)
