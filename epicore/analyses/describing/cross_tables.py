"""The tables and the bars of counts by one or two columns."""

import numpy as np

from epicore.analyses.describing.cross_counts import TwoWay
from epicore.messages import Message, Text, cut_short, msg
from epicore.methods.tables import Floats
from epicore.presentation.findings import Kind, Quantity, Table
from epicore.presentation.paper import MOST_LINES, Cell, Line, PaperTable, Share
from epicore.presentation.plots import Bars
from epicore.presentation.tables import table

SHARES = {
    "row": msg("Per cent of the row"),
    "column": msg("Per cent of the column"),
    "cell": msg("Per cent of the whole table"),
}
_VALUES_ARE = {
    "row": msg("Values are n (% of the row)."),
    "column": msg("Values are n (% of the column)."),
    "cell": msg("Values are n (% of the whole table)."),
}


def with_totals(counts: Floats) -> Floats:
    across = np.column_stack([counts, counts.sum(axis=1)])
    return np.vstack([across, across.sum(axis=0)])


def wholes(counts: Floats, share: str) -> Floats:
    """For each cell of a table with its totals, what its percentage is taken of."""
    whole = {"row": counts[:, -1:], "column": counts[-1:], "cell": counts[-1:, -1:]}[share]
    return np.broadcast_to(whole, counts.shape)


def two_way_table(name: str, title: Text, t: TwoWay, cells: Floats, kind: Kind) -> Table:
    """`cells` have their totals. The columns go by position, as a label could be any word."""
    names = [*(f"column_{at + 1}" for at in range(t.columns.count)), "total"]
    return table(
        name,
        title,
        {"term": [*t.rows.labels, msg("Total")], **dict(zip(names, cells.T, strict=True))},
        kind=kind,
        headings=dict(
            zip(["term", *names], [t.rows.title, *t.columns.labels, msg("Total")], strict=True)
        ),
        summary_rows=1,
    )


def two_way_paper(t: TwoWay, share: str, *, has_counts: bool = True) -> PaperTable:
    counts = with_totals(t.counts)
    whole = wholes(counts, share) if share else counts

    def cell(row: int, at: int) -> Cell:
        count = counts[row, at]
        if not has_counts:
            return Quantity(count / whole[row, at], Kind.PERCENT)
        return Share(count, whole[row, at], False) if share else Quantity(count, Kind.COUNT)

    def line(label: Text, row: int) -> Line:
        cells = [cell(row, at) for at in range(counts.shape[1])]
        return Line(label, cells, "plain" if row >= 0 else "summary")

    return PaperTable(
        msg("Distribution of {rows} by {columns}", rows=t.rows.names, columns=t.columns.names),
        [t.rows.title, *t.columns.labels, msg("Total")],
        [*map(line, t.rows.labels, range(MOST_LINES)), line(msg("Total"), -1)],
        [*([_VALUES_ARE[share] if has_counts else SHARES[share]] if share else []), *_cut(t)],
        ["", *[t.columns.title] * t.columns.count, ""],
    )


def two_way_bars(t: TwoWay) -> Bars:
    shares = 100 * (t.counts / t.counts.sum(axis=1, keepdims=True))[:MOST_LINES]
    return Bars(
        msg("Distribution of {rows} by {columns}", rows=t.columns.names, columns=t.rows.names),
        t.rows.title,
        msg("Per cent"),
        t.rows.labels[:MOST_LINES],
        list(zip(t.columns.labels, shares.T, strict=True)),
    )


def one_way(t: TwoWay, name: str, *, by_size: bool = False) -> tuple[Table, PaperTable, Bars]:
    order = np.argsort(-t.counts[:, 0], kind="stable") if by_size else np.arange(t.rows.count)
    counts, labels, title = t.counts[order, 0], [t.rows.labels[at] for at in order], t.rows.title
    total = counts.sum()
    columns = {
        "term": [*labels, msg("Total")],
        "count": np.append(counts, total),
        "percent": np.append(100 * counts / total, 100),
        "cumulative": np.append(100 * counts.cumsum() / total, np.nan),
    }
    lines = [
        Line(label, [Share(n, total, False)])
        for label, n in zip(labels, counts[:MOST_LINES], strict=False)
    ]
    return (
        table(
            name,
            title,
            columns,
            kind=Kind.STATISTIC,
            kinds={"count": Kind.COUNT},
            headings={"term": ""},
            summary_rows=1,
        ),
        PaperTable(
            msg("Distribution of {name}", name=t.rows.names),
            [title, "n (%)"],
            [*lines, Line(msg("Total"), [Share(total, total, False)], "summary")],
            _cut(t),
        ),
        Bars(
            title, title, msg("Number"), labels[:MOST_LINES], [(msg("Number"), counts[:MOST_LINES])]
        ),
    )


def _cut(t: TwoWay) -> list[Message]:
    return [cut_short(MOST_LINES, t.rows.count)] * (t.rows.count > MOST_LINES)
