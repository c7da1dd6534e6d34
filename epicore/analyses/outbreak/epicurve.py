"""epicurve: cases by time of onset, and the time from exposure to onset."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Self

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.describing.description_tables import group_names
from epicore.analyses.outbreak.onsets import (
    MOST_PERIODS,
    UNITS,
    Onsets,
    Periods,
    has_times,
    read_onsets,
)
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.dates import calendar
from epicore.errors import InputError, counted, quoted
from epicore.methods.summaries import percentiles
from epicore.methods.tables import Floats, Mask, floats
from epicore.presentation.exposure_names import as_heading
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.presentation.paper import Cell, Line, PaperTable
from epicore.presentation.plots import Bars
from epicore.presentation.speech import spoken
from epicore.presentation.tables import table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VARIABLE, Choice, Number

_LABELS = {
    "hour": "{0:%H:%M}\n{0.day} {0:%b}",
    "day": "{0.day}\n{0:%b}",
    "week": "{0.day}\n{0:%b}",
    "month": "{0:%b}\n{0.year}",
}
# With more than this share undated, the shape of the curve is in doubt.
_MANY = 0.1
_AXES = {"hour": "Time", "day": "Date", "week": "Week", "month": "Month"}


@dataclass(frozen=True, eq=False)
class Incubation:
    unit: str
    # For each group and then for all: the cases, and their median, shortest and longest times.
    rows: Floats

    @classmethod
    def of(cls, onsets: Onsets, members: list[Mask], records: Records) -> Self | None:
        """In whole days, unless both the onsets and the exposures have times."""
        if not (has_exposure := ~np.isnan(onsets.exposures)).any():
            return None
        if is_timed := onsets.has_times and has_times(onsets.exposures):
            times = np.round(24 * (onsets.moments - onsets.exposures), 4)
            times[onsets.is_untimed] = np.nan
        else:
            times = np.floor(onsets.moments) - np.floor(onsets.exposures)
        for rows, kind, why in (
            (times < 0, Caution, "began before the exposure"),
            (~has_exposure, str, "had no known time of exposure"),
            (np.isnan(times) & has_exposure, str, "had no known time of onset"),
        ):
            if count := onsets.weights[rows].sum():
                cases = counted(count, "case")
                records.note(kind(f"{cases} {why}: on the curve, but not in the incubation."))
        found = [
            (times[rows], onsets.weights[rows]) for rows in (m & (times >= 0) for m in members)
        ]
        summaries = [[w.sum(), *percentiles(t, w, (50, 0, 100))] for t, w in found]
        return (
            cls("hours" if is_timed else "days", floats(summaries)) if len(found[-1][0]) else None
        )

    def words(self, at: int, before: str, after: str = "") -> Sentence:
        median, least, most = (Quantity(x, Kind.AMOUNT) for x in self.rows[at, 1:])
        return (median, before, least, "–", most, f"){after}") if self.rows[at, 0] else (median,)

    def table(self, names: list[str]) -> Table:
        columns = dict(zip(("cases", "median", "minimum", "maximum"), self.rows.T, strict=True))
        title = f"Incubation, in {self.unit}"
        return table(
            "incubation", title, {"term": names, **columns}, kind=Kind.AMOUNT, headings={"term": ""}
        )


def analyse(request: Request, records: Records) -> Findings:
    onsets = read_onsets(request, records)
    periods, groups = Periods.suiting(onsets, request, records), group_names(onsets.grouping)
    is_grouped = onsets.grouping.column is not None
    members = [onsets.groups == at for at in range(len(groups) * is_grouped)] + [onsets.groups >= 0]
    names = [*groups * is_grouped, "All cases"]
    numbers, cases = _counted(onsets, periods)
    starts, totals = periods.start(numbers), cases.sum(axis=0)
    incubation = Incubation.of(onsets, members, records)
    stored = {"N": totals.sum(), "peak": totals.max()}
    reading = [_course(onsets, periods, starts, totals)]
    each = _length(periods).removeprefix("1 ")
    methods = [
        f"Cases were counted by their onset in each {'period of ' * (periods.width > 1)}{each}."
    ]
    if incubation:
        in_days = incubation.rows[-1, 1:] / (24 if incubation.unit == "hours" else 1)
        stored |= zip(("inc_median", "inc_min", "inc_max"), in_days, strict=True)
        spread = incubation.words(-1, f" {incubation.unit} (range ", ".")
        reading.append(("The median incubation was ", *spread))
        methods.append(
            "Incubation was the time from exposure to onset, where that was not negative."
        )
    by_group = {f"group{at + 1}": row for at, row in enumerate(cases)} if is_grouped else {}
    by = f", by {spoken(onsets.grouping.column.title)}" if onsets.grouping.column else ""
    undated = [f"Not shown: {counted(onsets.undated, 'case')} with no known onset."]
    undated *= bool(onsets.undated)
    defined = []
    if (event := onsets.event) and not event.is_plain:
        defined = [f"The cases are those with {quoted(event.values)} in {quoted(event.title)}."]
    return Findings(
        "Epidemic curve",
        stored,
        (
            table(
                "periods",
                f"Cases in each period of {_length(periods)}",
                {"term": [str(x) for x in calendar.as_cells(starts)], **by_group, "cases": totals},
                kind=Kind.COUNT,
                headings={"term": "From", **dict(zip(by_group, groups, strict=False))},
            ),
            *([incubation.table(names)] if incubation else []),
        ),
        tuple(map(Caution if onsets.undated > _MANY * totals.sum() else str, undated)),
        Headline("Cases with a known onset", totals.sum(), kind=Kind.COUNT),
        tuple(reading),
        (_curve(onsets, periods, numbers, list(zip(groups, cases, strict=True)), by),),
        tuple(methods),
        paper=PaperTable(
            f"Onset{' and incubation' * bool(incubation)} of illness{by}",
            ["", *map(as_heading, names)],
            _lines(onsets, members, incubation),
            [*defined, *undated],
        ),
    )


def _counted(onsets: Onsets, periods: Periods) -> tuple[Floats, Floats]:
    """Every period from the first onset to the last, and each group's cases in it."""
    moments = np.r_[onsets.moments, onsets.exposures]
    ends = floats([np.nanmin(moments), np.nanmax(moments)])
    if (count := np.ptp(periods.place(ends))) > MOST_PERIODS:
        first, last = (_written(end, timed=False) for end in ends)
        raise InputError(
            f"From {first} to {last} there would be {count:,.0f} bars, past the limit of "
            f"{MOST_PERIODS:,}. Choose a longer period, or check those dates."
        )
    places = np.floor(periods.place(onsets.moments))
    numbers, groups = np.arange(places.min(), places.max() + 1), len(onsets.grouping.labels)
    cells = onsets.groups * len(numbers) + (places - numbers[0]).astype(np.intp)
    return numbers, floats(np.bincount(cells, onsets.weights, groups * len(numbers))).reshape(
        groups, -1
    )


def _moment(days: float) -> datetime:
    return datetime(1960, 1, 1) + timedelta(seconds=round(days * 86_400))


def _written(days: float, *, timed: bool) -> str:
    moment = _moment(days)
    return f"{moment.day} {moment:%B %Y}" + f", {moment:%H:%M}" * timed


def _length(periods: Periods) -> str:
    return counted(periods.width, periods.unit)


def _course(onsets: Onsets, periods: Periods, starts: Floats, totals: Floats) -> Sentence:
    first, last = (_written(f(onsets.moments), timed=False) for f in (np.min, np.max))
    span = f"All began on {first}" if first == last else f"Onset ran from {first} to {last}"
    peaks = starts[totals == totals.max()]
    when = _written(peaks[0], timed=periods.unit == "hour")
    length = _length(periods).removeprefix("1 ")
    when = f"on {when}" if length == "day" else f"in the {length} from {when}"
    again = ", and was reached again later" * (len(peaks) > 1)
    return (f"{span}. The peak, of {counted(totals.max(), 'case')}, came {when}{again}.",)


def _onset(onsets: Onsets, rows: Mask, pick: Callable[[Floats], float]) -> str:
    """The first or the last, with its time if that is known for every case of its day."""
    moment = pick(onsets.moments[rows])
    untimed = onsets.moments[rows & onsets.is_untimed]
    return _written(moment, timed=onsets.has_times and np.floor(moment) not in untimed)


def _lines(onsets: Onsets, members: list[Mask], incubation: Incubation | None) -> list[Line]:
    sizes: list[Cell] = [Quantity(onsets.weights[rows].sum(), Kind.COUNT) for rows in members]
    lines = [Line("Cases", sizes)]
    for label, pick in (("First onset", np.min), ("Last onset", np.max)):
        lines.append(Line(label, [_onset(onsets, rows, pick) for rows in members]))
    if incubation:
        cells = [incubation.words(at, " (") for at in range(len(members))]
        lines.append(Line(f"Incubation in {incubation.unit}, median (range)", cells))
        if incubation.rows[-1, 0] < onsets.weights.sum():
            known = [Quantity(count, Kind.COUNT) for count in incubation.rows[:, 0]]
            lines.append(Line("Cases with a known incubation", known, "level"))
    return lines


def _curve(
    onsets: Onsets, periods: Periods, numbers: Floats, groups: list[tuple[str, Floats]], by: str
) -> Bars:
    """With an empty period at each end, to show that the outbreak starts and stops."""
    known, marks = ~np.isnan(onsets.exposures), []
    if known.any():
        exposures = onsets.exposures[known]
        moment = percentiles(exposures, onsets.weights[known], 50)
        # A day with no time is marked at its middle.
        moment = moment if has_times(exposures) else np.floor(moment) + 0.5
        marks = [(periods.place(moment)[0], "Median exposure" if np.ptp(exposures) else "Exposure")]
    reach = np.floor([numbers[0], numbers[-1], *(place for place, _ in marks)])
    first, last = reach.min() - 1, reach.max() + 1
    if periods.unit == "hour" and periods.width <= 3:
        first -= first % (6 // periods.width)
    moments = [_moment(start) for start in periods.start(np.arange(first, last + 1))]
    padding = int(numbers[0] - first), int(last - numbers[-1])
    years = "–".join(map(str, sorted({moments[0].year, moments[-1].year})))
    step = "" if periods.width == 1 else f" (periods of {_length(periods)})"
    step = step or " (from Monday)" * (periods.unit == "week")
    return Bars(
        f"Epidemic curve{by}",
        f"{_AXES[periods.unit]} of onset{step}, {years}",
        "Cases",
        [_LABELS[periods.unit].format(moment) for moment in moments],
        [(as_heading(name), np.pad(cases, padding)) for name, cases in groups],
        spacing="edges" if periods.unit == "hour" or periods.width > 1 else "touching",
        marks=[(place - first, text) for place, text in marks],
    )


EPICURVE = Analysis(
    "epicurve",
    (argument("onset", VARIABLE, "Onset", "The date, or date and time, when each fell ill."),),
    (
        *QUALIFIERS,
        Option("by", VARIABLE, "Stack by", "The column whose groups each get a colour."),
        Option("unit", Choice(UNITS), "Period", "Otherwise it suits the outbreak's length."),
        Option("width", Number(1, 100, whole=True), "Periods in each bar", needs=("unit",)),
        Option("time", VARIABLE, "Time of onset", "The time of day, if it has its own column."),
        Option(
            "exposure",
            VARIABLE,
            "Time of exposure",
            "One moment, such as 2006-11-11 19:00, or a column with each person's own.",
        ),
        Option("case", VARIABLE, "Outcome", "Count only those whom this column marks as cases."),
        *(replace(option, needs=("case",)) for option in options.OUTCOME_CODING),
    ),
    analyse,
    doc="""Count cases by time of onset. Incubation times are stored in days.

    >>> curve = epicore.epicurve(epicore.sample("oswego"), "onset", exposure="meal")
    >>> round(24 * curve.r["inc_median"], 1)
    4.0
    """,
    example="sysuse oswego\nepicurve onset, by(sex) exposure(meal)",
)
