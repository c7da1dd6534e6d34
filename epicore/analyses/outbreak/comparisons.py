"""One exposure of a table of many: each of its levels against the reference, and its trend."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from epicore.analyses.common.level_counts import LevelCounts
from epicore.analyses.common.measures import Interval, Measure
from epicore.analyses.two_by_two.count_tables import has_zero_cell
from epicore.analyses.two_by_two.one_table import association_tests
from epicore.dataset.coding import Coding
from epicore.dataset.levels import Levels
from epicore.dataset.side_names import level_label, name_side
from epicore.messages import Text
from epicore.methods.association import mantel_haenszel_test
from epicore.methods.exact import Conditional, is_affordable, tail_probabilities
from epicore.methods.score import trend_score
from epicore.methods.score_limits import bounded_risk_ratio
from epicore.methods.tables import ChiSquared, Counts, Estimate, Floats, Rates, quietly
from epicore.presentation.comparisons import Frequency
from epicore.syntax.declaration import Request


@dataclass(frozen=True)
class Result:
    estimate: Estimate
    p: float = np.nan


@dataclass(frozen=True)
class Row:
    """One level. `adjusted` is the crude result again where there are no strata."""

    level: int
    crude: Result
    adjusted: Result
    is_reference: bool = False
    has_zero: bool = False


@dataclass(frozen=True, eq=False)
class Exposure:
    counts: LevelCounts
    # One for each level. A yes/no exposure has its reference, no, first.
    rows: list[Row]
    # The crude test for trend and the adjusted one, if its levels have an order.
    trend: tuple[ChiSquared, ChiSquared] | None

    @classmethod
    def of(
        cls, counts: LevelCounts, request: Request, measure: Measure[Any], interval: Interval[Any]
    ) -> Self:
        one = Result(Estimate(1.0))
        rows = [
            Row(level, one, one, is_reference=True)
            if level == counts.reference
            else _compared(level, counts.against_reference(level), request, measure, interval)
            for level in range(len(counts.cases))
        ]
        scores = counts.grouping.scores if isinstance(counts.grouping, Levels) else None
        if scores is None or len(scores) < 3:
            return cls(counts, rows, None)
        cells = counts.cases, counts.sizes
        totals = (each.sum(axis=1, keepdims=True) for each in cells)
        crude, adjusted = (
            _trend(scores, *each, has_time=counts.has_time) for each in (totals, cells)
        )
        return cls(counts, rows, (crude, adjusted))

    @property
    def shows_trend(self) -> bool:
        """Whether its trend belongs in the paper: codes may have been given in any order."""
        grouping = self.counts.grouping
        return bool(self.trend) and isinstance(grouping, Levels) and grouping.is_order_known

    @property
    def is_two_sided(self) -> bool:
        return isinstance(self.counts.grouping, Coding)

    @property
    def compared(self) -> list[Row]:
        return [row for row in self.rows if not row.is_reference]

    @property
    def shown(self) -> list[Row]:
        """A yes/no exposure needs no row for its reference."""
        return self.compared if self.is_two_sided else self.rows

    def term(self, row: Row) -> str:
        """By the column's name, for programs."""
        name = self.counts.column.name
        return name if self.is_two_sided else f"{name}: {self.counts.labels[row.level]}"

    def title(self, row: Row) -> Text:
        """By its label, for people."""
        if isinstance(self.counts.grouping, Coding):
            return name_side(self.counts.column, self.counts.grouping.yes).in_full
        return level_label(self.counts.column.title, self.counts.labels[row.level])


def _trend(scores: Floats, cases: Floats, sizes: Floats, *, has_time: bool) -> ChiSquared:
    level, stratum = np.nonzero(sizes)
    cells = scores[level], cases[level, stratum], sizes[level, stratum]
    return trend_score(stratum, sizes.shape[1], *cells, is_time=has_time).test()


@quietly
def _compared(
    level: int,
    strata: Counts | Rates,
    request: Request,
    measure: Measure[Any],
    interval: Interval[Any],
) -> Row:
    t, exact = strata.collapsed(), bool(request["exact"])
    crude = Result(interval.limits(t, request["level"]).only(), _crude_p(t, exact=exact))
    if measure.frequency is Frequency.RISK and isinstance(t, Counts):
        crude = replace(crude, estimate=bounded_risk_ratio(t, crude.estimate, request["level"]))
    adjusted = crude
    if request["by"]:
        if not exact:
            p = mantel_haenszel_test(strata).p
        else:
            conditional = Conditional(strata)
            if not is_affordable(conditional):
                p = np.nan
            else:
                p = conditional.tails().doubled if isinstance(t, Rates) else conditional.two_sided()
        adjusted = Result(measure.mantel_haenszel(strata).effect.limits(request["level"]).only(), p)
    return Row(level, crude, adjusted, has_zero=bool((has_zero_cell(t) | ~t.informative).any()))


def _crude_p(t: Counts | Rates, *, exact: bool) -> float:
    if isinstance(t, Counts):
        return association_tests(t, exact=exact).rows[-1].test.p
    if not t.informative.all():
        return np.nan
    tails = tail_probabilities(t)
    return tails.doubled if exact else tails.doubled_midp
