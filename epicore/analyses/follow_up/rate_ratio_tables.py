"""Rate ratios against a reference category, added to a table of rates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epicore.analyses.follow_up.rate_ratios import RateRatios
from epicore.analyses.standardized.rate_tables import row_of
from epicore.dataset.levels import Levels
from epicore.dataset.notes import Caution
from epicore.errors import quoted
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Kind, Quantity, Sentence, Table
from epicore.presentation.paper import REFERENCE, Cell, Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.speech import spoken
from epicore.presentation.tables import table
from epicore.presentation.trend import order_notes, trend_unit

_MOST_READ = 3


def with_rate_ratios(
    findings: Findings,
    levels: Levels,
    base: int,
    found: Sequence[RateRatios],
    adjustment: str,
    level: float,
) -> Findings:
    """`found` has the crude ratios, and then any that are adjusted for `adjustment`."""
    assert findings.paper is not None
    labels, title, last = levels.labels, levels.column.title, found[-1]
    names = ["Rate ratio", f"Rate ratio adjusted for {adjustment}"][: len(found)]
    tables = [
        _table(key, name, title, labels, each)
        for key, name, each in zip(("ratios", "adjusted_ratios"), names, found, strict=False)
    ]
    method = "Rate ratios had limits on the log scale, and score tests."
    method += f" They were adjusted for {adjustment} by the Mantel–Haenszel method." * bool(
        adjustment
    )
    notes = [levels.note, *order_notes(levels)] if len(levels) > 2 else []
    if np.isnan(np.delete(last.ratios.lower, base)).any():
        notes.append(
            Caution(
                "A rate ratio has no limits: its category or the reference has zero events where "
                "both have time."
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
                "Trend" + ", adjusted" * bool(adjustment),
                "",
                [f"Per {trend_unit(levels)}"],
                row,
            )
        )
        if levels.is_order_known and not np.isnan(test.p):
            trend = [("For a trend across the categories, p = ", Quantity(test.p, Kind.P), ".")]
    paper = _paper(findings.paper, base, found)
    footnotes = [f"Adjusted for {adjustment} by the Mantel–Haenszel method."] * bool(adjustment)
    footnotes.append(f"p is from the score test of the {'adjusted ' * bool(adjustment)}ratio.")
    more = Findings(
        r=r,
        tables=tuple(tables),
        notes=tuple(notes),
        reading=(_reading(labels, base, last, adjustment, level),),
        plots=(Forest(f"{names[-1]} by {spoken(title)}", "Rate ratio", labels, *last.ratios),),
        methods=(method,),
    )
    paper = replace(paper, footnotes=(*paper.footnotes, *footnotes, *trend))
    return replace(findings.plus(more), paper=paper)


def _table(key: str, name: str, heading: str, labels: list[str], found: RateRatios) -> Table:
    numbers = (*found.ratios, found.statistic, found.p)
    columns = dict(zip(("estimate", "lower", "upper", "statistic", "p"), numbers, strict=True))
    return table(
        key, name, {"term": labels, **columns}, headings={"term": heading, "estimate": "Rate ratio"}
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

    names = ["Rate ratio"] if len(found) == 1 else ["Crude rate ratio", "Adjusted rate ratio"]
    lines = [extended(at, line) for at, line in enumerate(paper.lines)]
    return replace(paper, headings=(*paper.headings, *names, "p"), lines=lines)


def _reading(
    labels: list[str], base: int, found: RateRatios, adjustment: str, level: float
) -> Sentence:
    others = [at for at in np.flatnonzero(~np.isnan(found.ratios.value)).tolist() if at != base]
    if not others:
        return ("No rate ratio can be estimated. The notes say why.",)
    verb, joiner = "was ", " and "
    if len(others) > _MOST_READ:
        low, *_, high = sorted(others, key=lambda at: found.ratios.value[at])
        others, verb, joiner = [low, high], "ran from ", " to "
    adjusted = f", and adjusted for {adjustment}" * bool(adjustment)
    parts: list[str | Quantity] = [
        f"Against {quoted(labels[base])}{adjusted}, the rate ratio {verb}"
    ]
    for at in others:
        ratio = row_of(found.ratios, at)
        before = "" if at == others[0] else joiner if at == others[-1] else ", "
        parts += [before, Quantity(ratio.value), *sentences.interval(ratio, level)]
        parts.append(f" for {quoted(labels[at])}")
    return (*parts, ".")
