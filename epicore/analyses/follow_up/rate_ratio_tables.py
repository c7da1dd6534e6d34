"""Rate ratios against a reference category, added to a table of rates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epicore.analyses.follow_up.rate_ratios import RateRatios
from epicore.analyses.standardized.rate_tables import row_of
from epicore.dataset.levels import Levels
from epicore.dataset.side_names import column_name
from epicore.messages import Message, Text, listed, msg, quoted, sentences, warning
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import REFERENCE, Cell, Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.tables import table
from epicore.presentation.trend import order_notes, trend_unit

_MOST_READ = 3


def with_rate_ratios(
    findings: Findings,
    levels: Levels,
    base: int,
    found: Sequence[RateRatios],
    adjustment: Text,
    level: float,
) -> Findings:
    """`found` has the crude ratios, and then any that are adjusted for `adjustment`."""
    assert findings.paper is not None
    labels, title, last = levels.labels, levels.column.title, found[-1]
    names = [msg("Rate ratio"), msg("Rate ratio adjusted for {adjustment}", adjustment=adjustment)][
        : len(found)
    ]
    tables = [
        _table(key, name, title, labels, each)
        for key, name, each in zip(("ratios", "adjusted_ratios"), names, found, strict=False)
    ]
    method = sentences(
        msg("Rate ratios had confidence intervals on the log scale, and score tests."),
        adjustment
        and msg(
            "They were adjusted for {confounders} by the Mantel–Haenszel method.",
            confounders=adjustment,
        ),
    )
    notes = [levels.note, *order_notes(levels)] if len(levels) > 2 else []
    if np.isnan(np.delete(last.ratios.lower, base)).any():
        notes.append(
            warning(
                "zero-cell",
                msg(
                    "A rate ratio has no confidence interval: its category or the reference has "
                    "zero events where both have time."
                ),
            )
        )
    r, trend = {}, []
    if last.trend is not None:
        per_unit, test = last.trend.odds_ratio.limits(level), last.trend.test()
        r = {"chi2_trend": test.statistic, "p_trend": test.p}
        row = RateRatios(per_unit, last.trend.statistic, last.trend.p, None)
        tables.append(
            _table(
                "trend",
                msg("Trend, adjusted") if adjustment else msg("Trend"),
                "",
                [msg("Rate ratio {per_unit}", per_unit=trend_unit(levels).label)],
                row,
            )
        )
        if levels.is_order_known and not np.isnan(test.p):
            trend = [msg("For a trend, {p}.", p=Quantity(test.p, Kind.P))]
    paper = _paper(findings.paper, base, found)
    footnotes = [
        msg("Adjusted for {adjustment} by the Mantel–Haenszel method.", adjustment=adjustment)
    ] * bool(adjustment)
    footnotes.append(
        msg("p is from the score test of the adjusted ratio.")
        if adjustment
        else msg("p is from the score test of the ratio.")
    )
    more = Findings(
        r=r,
        tables=tuple(tables),
        notes=tuple(notes),
        reading=(_reading(labels, base, last, adjustment, level),),
        plots=(
            Forest(
                msg("{names} by {title}", names=names[-1], title=column_name(levels.column)),
                msg("Rate ratio"),
                labels,
                *last.ratios,
            ),
        ),
        methods=(method,),
    )
    paper = replace(paper, footnotes=(*paper.footnotes, *footnotes, *trend))
    # With several categories, that furthest along from the reference leads.
    others = [at for at in range(len(labels)) if at != base and not np.isnan(last.ratios.value[at])]
    headline = findings.headline
    if others:
        label = msg(
            "{measure}, {level} against {reference}",
            measure=names[-1],
            level=quoted(labels[others[-1]]),
            reference=quoted(labels[base]),
        )
        headline = Headline(label, *row_of(last.ratios, others[-1]))
    return replace(
        findings.plus(more),
        paper=paper,
        headline=headline,
        reading=(*more.reading, *findings.reading),
    )


def _table(key: str, name: Text, heading: str, labels: Sequence[Text], found: RateRatios) -> Table:
    numbers = (*found.ratios, found.statistic, found.p)
    columns = dict(zip(("estimate", "lower", "upper", "statistic", "p"), numbers, strict=True))
    return table(
        key,
        name,
        {"term": labels, **columns},
        headings={"term": heading, "estimate": msg("Rate ratio")},
    )


def _paper(paper: PaperTable, base: int, found: Sequence[RateRatios]) -> PaperTable:
    def extended(at: int, line: Line) -> Line:
        if line.role == "summary":
            return line
        cells: list[Cell] = [
            REFERENCE if at == base else WithLimits(*row_of(each.ratios, at)) for each in found
        ]
        p = "" if at == base else Quantity(found[-1].p[at], Kind.P)
        return replace(line, cells=(*line.cells, *cells, p))

    names = (
        [msg("Rate ratio")]
        if len(found) == 1
        else [msg("Crude rate ratio"), msg("Adjusted rate ratio")]
    )
    lines = [extended(at, line) for at, line in enumerate(paper.lines)]
    return replace(paper, headings=(*paper.headings, *names, "p"), lines=lines)


def _reading(
    labels: Sequence[Text], base: int, found: RateRatios, adjustment: Text, level: float
) -> Message:
    others = [at for at in np.flatnonzero(~np.isnan(found.ratios.value)).tolist() if at != base]
    if not others:
        return msg("No rate ratio can be estimated. The notes say why.")
    is_range = len(others) > _MOST_READ
    if is_range:
        low, *_, high = sorted(others, key=lambda at: found.ratios.value[at])
        others = [low, high]
    each = [
        msg(
            "{ratio} for {level} ({interval})",
            ratio=Quantity(found.ratios.value[at]),
            level=quoted(labels[at]),
            interval=interval(row_of(found.ratios, at), level),
        )
        for at in others
    ]
    against = quoted(labels[base])
    said = (
        msg(
            "Against {reference}, the rate ratio ran from {lowest} to {highest}.",
            reference=against,
            lowest=each[0],
            highest=each[-1],
        )
        if is_range
        else msg(
            "Against {reference}, the rate ratio was {ratios}.",
            reference=against,
            ratios=listed(each),
        )
    )
    return sentences(
        said, adjustment and msg("This is adjusted for {confounders}.", confounders=adjustment)
    )
