"""A measurement in each of some groups: reading it, and its tables and box plot."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from epicore.analyses.common.group_labels import group_labels
from epicore.analyses.common.outcome import measurements
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import Text, msg, quoted
from epicore.methods.means import one_mean
from epicore.methods.summaries import Moments, moments, percentiles
from epicore.methods.tables import Floats
from epicore.presentation.findings import Kind, Quantity, Table
from epicore.presentation.paper import Line
from epicore.presentation.plots import Boxes
from epicore.presentation.tables import estimate_columns, table
from epicore.syntax.declaration import Option, Request
from epicore.syntax.kinds import VARIABLE

_MOST_GROUPS = 60
GROUPS = Option(
    "by", VARIABLE, msg("Groups to compare"), msg("The column whose values make the groups.")
)
EXAMPLE = "sysuse birthweight\n"


@dataclass(frozen=True, eq=False)
class Measurements:
    """The values in each group, and how many times each counts."""

    title: Text
    subject: Text
    labels: list[Text]
    values: list[Floats]
    weights: list[Floats]
    # None where each group is a column of its own.
    groups: Strata | None = None

    @cached_property
    def moments(self) -> list[Moments]:
        return list(map(moments, self.values, self.weights))

    @property
    def together(self) -> tuple[Floats, NDArray[np.intp], Floats]:
        codes = np.repeat(np.arange(len(self.values)), list(map(len, self.values)))
        return np.concatenate(self.values), codes, np.concatenate(self.weights)

    @property
    def heading(self) -> Text:
        return (
            msg("{measure} by {heading}", measure=self.title, heading=self.groups.names)
            if self.groups
            else self.title
        )

    @property
    def plot(self) -> Boxes:
        rows = [
            (*percentiles(values, weights, (0, 25, 50, 75, 100)), found.mean)
            for values, weights, found in zip(self.values, self.weights, self.moments, strict=True)
        ]
        return Boxes(self.heading, self.title, self.labels, rows)


def by_group(
    request: Request, records: Records, outcome: str, *, only_two: bool = False
) -> Measurements:
    column, by = records.data.variable(outcome), records.data.variable(request["by"])
    if column is by:
        raise InputError(
            msg("{name} is the outcome, so it cannot have another role.", name=quoted(by.name))
        )
    records.require(column, by)
    for each in (by, column):
        leave_out_unsure(records, each)
    groups, values = stratify(records, [by]), measurements(records, column)
    if not 2 <= groups.count <= (2 if only_two else _MOST_GROUPS):
        said = {"name": quoted(by.name), "values": by.categories.listing(records.present(by))}
        raise InputError(
            msg(
                "This test compares two groups, but {name} holds {values}. For more, use analysis "
                "of variance or the Kruskal–Wallis test.",
                **said,
            )
            if only_two
            else msg(
                "This test compares from 2 to {most} groups, but {name} holds {values}.",
                most=_MOST_GROUPS,
                **said,
            )
        )
    weights, members = (
        records.weighted(np.ones(len(values))),
        [groups.codes == at for at in range(groups.count)],
    )
    return Measurements(
        column.title,
        column_name(column),
        group_labels(groups),
        [values[rows] for rows in members],
        [weights[rows] for rows in members],
        groups,
    )


def groups_table(labels: list[Text], found: list[Moments], level: float) -> Table:
    columns = {
        "term": labels,
        "n": [each.size for each in found],
        **estimate_columns([one_mean(each).limits(level) for each in found]),
        "sd": [each.sd for each in found],
    }
    return table(
        "groups",
        msg("Groups"),
        columns,
        kinds={"n": Kind.COUNT},
        headings={
            "term": msg("Group"),
            "n": msg("Number"),
            "estimate": msg("Mean"),
            "sd": msg("SD"),
        },
    )


def group_line(label: Text, found: Moments) -> Line:
    return Line(
        label,
        [
            Quantity(found.size, Kind.COUNT),
            msg("{mean} ({sd})", mean=Quantity(found.mean), sd=Quantity(found.sd)),
        ],
    )
