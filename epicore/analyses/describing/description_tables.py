"""The tables and the figure that describe some columns, by group."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from epicore.analyses.describing.description_counts import Described, Grouping
from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.categories import plain
from epicore.dataset.column import Column
from epicore.dataset.ordering import as_number
from epicore.dataset.side_names import column_name, level_label, spelt_out
from epicore.messages import Text, joined, msg
from epicore.methods.summaries import moments, percentiles
from epicore.methods.tables import Floats, quietly
from epicore.presentation.findings import Kind, Quantity, Table
from epicore.presentation.paper import Cell, Line, Share, count_and_percent
from epicore.presentation.plots import Bars
from epicore.presentation.tables import table

_MOST_BINS = 20
_MOST_BARS = 30


class Summary(NamedTuple):
    n: float
    mean: float
    sd: float
    median: float
    q1: float
    q3: float
    minimum: float
    maximum: float


def group_names(grouping: Grouping) -> Sequence[Text]:
    """A "Yes" or a "1" says nothing until the column is named with it."""
    labels, column = spelt_out(grouping.labels), grouping.column
    if column is None or all(as_yes_no(x) is None and math.isnan(as_number(x)) for x in labels):
        return labels
    return [level_label(column.title, label) for label in labels]


@dataclass(frozen=True, eq=False)
class Variable:
    """One described column. Its figures are for each group, and then for all if `has_total`."""

    found: Described
    has_total: bool
    uses_median: bool

    @cached_property
    def summaries(self) -> list[Summary]:
        found = self.found
        members = [found.groups == at for at in range(len(found.missing))]
        members += [found.groups >= 0] * self.has_total
        return [_summary(found.values[rows], found.weights[rows]) for rows in members]

    @cached_property
    def counts(self) -> Floats:
        return self.with_total(self.found.counts)

    @property
    def missing(self) -> Floats:
        return self.with_total(self.found.missing)

    def with_total(self, counts: Floats) -> Floats:
        total = counts.sum(axis=-1, keepdims=True)
        return np.concatenate([counts, total], axis=-1) if self.has_total else counts

    def lines(self, p: Sequence[Cell]) -> Iterator[Line]:
        title, labels = self.found.column.title, self.found.labels
        if labels is None:
            how = msg("median (quartiles)") if self.uses_median else msg("mean (SD)")
            yield Line(joined([title, how], ", "), (*map(self._cell, self.summaries), *p))
        else:
            yield Line(
                count_and_percent(title), (*[""] * len(self.missing), *p) if p else (), "group"
            )
            known = self.counts.sum(axis=0)
            for label, counts in zip(spelt_out(labels), self.counts, strict=True):
                shares = [
                    Share(k, n, shows_whole=False) for k, n in zip(counts, known, strict=True)
                ]
                yield Line(label, shares, "level")
        if self.missing.any():
            yield Line(
                msg("Missing"), [Quantity(count, Kind.COUNT) for count in self.missing], "level"
            )

    def _cell(self, each: Summary) -> Cell:
        if not each.n:
            return Quantity(np.nan)
        if not self.uses_median:
            return msg("{mean} ({sd})", mean=Quantity(each.mean), sd=Quantity(each.sd))
        median, q1, q3 = (Quantity(x, Kind.AMOUNT) for x in (each.median, each.q1, each.q3))
        if each.q1 < 0:
            return msg("{median} ({lower} to {upper})", median=median, lower=q1, upper=q3)
        return msg("{median} ({lower}–{upper})", median=median, lower=q1, upper=q3)


def _summary(values: Floats, weights: Floats) -> Summary:
    return Summary(*moments(values, weights), *percentiles(values, weights, (50, 25, 75, 0, 100)))


@quietly
def full_tables(variables: Sequence[Variable], names: Sequence[Text], sizes: Floats) -> list[Table]:
    numbers = [
        (each.found.column.name, name, *summary)
        for each in variables
        if each.found.labels is None
        for name, summary in zip(names, each.summaries, strict=True)
    ]
    categories = [
        (each.found.column.name, label, name, count, 100 * count / known)
        for each in variables
        if each.found.labels
        for label, counts in zip(each.found.labels, each.counts, strict=True)
        for name, count, known in zip(names, counts, each.counts.sum(axis=0), strict=True)
    ]
    missing = [
        (each.found.column.name, name, count)
        for each in variables
        if each.missing.any()
        for name, count in zip(names, each.missing, strict=True)
    ]
    kinds = dict.fromkeys(("level", "group"), Kind.TEXT) | dict.fromkeys(("n", "count"), Kind.COUNT)
    kinds |= {"mean": Kind.RATIO, "sd": Kind.RATIO, "percent": Kind.RATIO}
    headings = {
        "term": msg("Column"),
        "n": msg("Known"),
        "sd": msg("SD"),
        "percent": msg("% of the known"),
    }
    contents: Sequence[tuple[str, Text, Sequence[str], Sequence[Sequence[object]]]] = (
        ("groups", msg("Groups"), ("group", "count"), list(zip(names, sizes, strict=True))),
        ("numbers", msg("Numbers"), ("term", "group", *Summary._fields), numbers),
        (
            "categories",
            msg("Categories"),
            ("term", "level", "group", "count", "percent"),
            categories,
        ),
        ("missing", msg("Missing values"), ("term", "group", "count"), missing),
    )
    return [
        table(
            name,
            title,
            {column: [row[at] for row in rows] for at, column in enumerate(columns)},
            kind=Kind.AMOUNT,
            kinds=kinds,
            headings=headings,
        )
        for name, title, columns, rows in contents
        if rows
    ]


@quietly
def distribution(found: Described, names: Sequence[Text], by: Column | None) -> Bars:
    """Categories as shares of each group, and numbers as a histogram."""
    title, name = found.column.title, column_name(found.column)
    heading = (
        msg("Distribution of {rows} by {columns}", rows=name, columns=column_name(by))
        if by
        else msg("Distribution of {name}", name=name)
    )
    if found.labels is not None:
        shares = (100 * found.counts / found.counts.sum(axis=0))[:_MOST_BARS]
        if len(found.labels) > _MOST_BARS:
            heading = msg(
                "{title}, the first {number} categories", title=heading, number=_MOST_BARS
            )
        labels, groups = (
            spelt_out(found.labels)[:_MOST_BARS],
            list(zip(names, shares.T, strict=True)),
        )
        return Bars(heading, title, msg("Per cent"), labels, groups, stacked=False)
    low, high = found.values.min(), found.values.max()
    least = max(high / _MOST_BINS - low / _MOST_BINS, 1e-9 * abs(high), 1e-300)
    least = max(least, 1) if (found.values % 1 == 0).all() or low == high else least
    power = 10.0 ** math.floor(math.log10(least))
    width = next(step * power for step in (1, 2, 5, 10) if step * power >= least)
    # Rounded, so that 0.3 does not fall short of the band that starts there.
    bins = np.floor(np.round(found.values / width, 6))
    places, count = (bins - bins.min()).astype(np.intp), int(np.ptp(bins)) + 1
    cells = np.bincount(found.groups * count + places, found.weights, len(names) * count)
    labels = [plain(float(f"{(bins.min() + at) * width:.12g}")) for at in range(count)]
    groups = list(zip(names, cells.reshape(len(names), count), strict=True))
    return Bars(heading, title, msg("Number"), labels, groups, spacing="edges")
