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
from epicore.dataset.ordering import as_number
from epicore.methods.summaries import moments, percentiles
from epicore.methods.tables import Floats, quietly
from epicore.presentation.exposure_names import as_heading, row_label, spelt_out
from epicore.presentation.findings import Kind, Quantity, Table
from epicore.presentation.paper import Cell, Line, Share
from epicore.presentation.plots import Bars
from epicore.presentation.speech import spoken
from epicore.presentation.tables import table

_MOST_BINS = 20
_MOST_BARS = 30
_OPPOSITES = {"Ill": "Not ill", "Sick": "Not sick", "Case": "Noncase", "Died": "Survived"}


class Summary(NamedTuple):
    n: float
    mean: float
    sd: float
    median: float
    q1: float
    q3: float
    minimum: float
    maximum: float


def group_names(grouping: Grouping) -> list[str]:
    """A "Yes" or a "1" says nothing until the column is named with it."""
    labels, column = spelt_out(grouping.labels), grouping.column
    if column is None or all(as_yes_no(x) is None and math.isnan(as_number(x)) for x in labels):
        return labels
    title = row_label(column.title)
    if (
        labels[: grouping.known] in (["No", "Yes"], ["0", "1"])
        and not column.meaning.has_sides
        and title in _OPPOSITES
    ):
        return [_OPPOSITES[title], title, *labels[2:]]
    return [f"{title}: {label}" for label in labels]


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
        title, labels = row_label(self.found.column.title), self.found.labels
        if labels is None:
            how = "median (quartiles)" if self.uses_median else "mean (SD)"
            yield Line(f"{title}, {how}", (*map(self._cell, self.summaries), *p))
        else:
            yield Line(f"{title}, n (%)", (*[""] * len(self.missing), *p) if p else (), "group")
            known = self.counts.sum(axis=0)
            for label, counts in zip(spelt_out(labels), self.counts, strict=True):
                shares = [
                    Share(k, n, shows_whole=False) for k, n in zip(counts, known, strict=True)
                ]
                yield Line(as_heading(label), shares, "level")
        if self.missing.any():
            yield Line("Missing", [Quantity(count, Kind.COUNT) for count in self.missing], "level")

    def _cell(self, each: Summary) -> Cell:
        if not each.n:
            return Quantity(np.nan)
        if not self.uses_median:
            return (Quantity(each.mean), " (", Quantity(each.sd), ")")
        median, q1, q3 = (Quantity(x, Kind.AMOUNT) for x in (each.median, each.q1, each.q3))
        return (median, " (", q1, " to " if each.q1 < 0 else "–", q3, ")")


def _summary(values: Floats, weights: Floats) -> Summary:
    return Summary(*moments(values, weights), *percentiles(values, weights, (50, 25, 75, 0, 100)))


@quietly
def full_tables(variables: Sequence[Variable], names: Sequence[str], sizes: Floats) -> list[Table]:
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
    headings = {"term": "Column", "n": "Known", "sd": "SD", "percent": "% of the known"}
    contents: Sequence[tuple[str, str, Sequence[str], Sequence[Sequence[object]]]] = (
        ("groups", "Groups", ("group", "count"), list(zip(names, sizes, strict=True))),
        ("numbers", "Numbers", ("term", "group", *Summary._fields), numbers),
        ("categories", "Categories", ("term", "level", "group", "count", "percent"), categories),
        ("missing", "Missing values", ("term", "group", "count"), missing),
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
def distribution(found: Described, names: Sequence[str], by: str) -> Bars:
    """Categories as shares of each group, and numbers as a histogram."""
    title, name = row_label(found.column.title), spoken(found.column.title)
    if found.labels is not None:
        shares = (100 * found.counts / found.counts.sum(axis=0))[:_MOST_BARS]
        cut = f", the first {_MOST_BARS} categories" * (len(found.labels) > _MOST_BARS)
        labels, groups = (
            spelt_out(found.labels)[:_MOST_BARS],
            list(zip(names, shares.T, strict=True)),
        )
        return Bars(
            f"Distribution of {name}{by}{cut}", title, "Per cent", labels, groups, stacked=False
        )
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
    return Bars(f"Distribution of {name}{by}", title, "Number", labels, groups, spacing="edges")
