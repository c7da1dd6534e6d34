"""epicurve: cases by time of onset, and the time from exposure to onset."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Self

import numpy as np
import pandas as pd

from epicore.analyses.command import Analysis
from epicore.analyses.describing.description_tables import group_names
from epicore.analyses.outbreak import outputs
from epicore.analyses.outbreak.case_rows import CASE_OPTIONS
from epicore.analyses.outbreak.onsets import (
    MOST_PERIODS,
    UNITS,
    Onsets,
    Periods,
    has_times,
    read_onsets,
)
from epicore.dataset.categories import plain
from epicore.dataset.exclusions import EXCLUDED, with_count
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name
from epicore.dates import calendar, parsing
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Text,
    case_count,
    joined,
    msg,
    note,
    plural,
    quoted,
    sentences,
    warning,
)
from epicore.messages.dates import WEEKDAY_NAMES, long_date, long_date_and_time, short_month
from epicore.methods.summaries import percentiles
from epicore.methods.tables import Floats, Mask, floats
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import Cell, Line, PaperTable
from epicore.presentation.plots import Bars
from epicore.presentation.tables import table
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VALUES, VARIABLE, Choice, Number

# With more than this share undated, the shape of the curve is in doubt.
_MANY = 0.1
_AXES = {
    "hour": msg("Time of onset"),
    "day": msg("Date of onset"),
    "week": msg("Week of onset"),
    "month": msg("Month of onset"),
    "year": msg("Year of onset"),
}
_HOURS, _DAYS = msg("hours"), msg("days")


@dataclass(frozen=True, eq=False)
class Incubation:
    unit: Message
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
        for rows, make, wording in (
            (
                times < 0,
                warning,
                msg(
                    "On the curve, but not in the incubation period: {cases} with onset before "
                    "the exposure.",
                    cases=EXCLUDED,
                ),
            ),
            (
                ~has_exposure,
                note,
                msg(
                    "On the curve, but not in the incubation period: {cases} with no known time "
                    "of exposure.",
                    cases=EXCLUDED,
                ),
            ),
            (
                np.isnan(times) & has_exposure,
                note,
                msg(
                    "On the curve, but not in the incubation period: {cases} with no known time "
                    "of onset.",
                    cases=EXCLUDED,
                ),
            ),
        ):
            if count := onsets.weights[rows].sum():
                records.note(make("no-incubation", with_count(wording, case_count(count))))
        found = [
            (times[rows], onsets.weights[rows]) for rows in (m & (times >= 0) for m in members)
        ]
        summaries = [[w.sum(), *percentiles(t, w, (50, 0, 100))] for t, w in found]
        return cls(_HOURS if is_timed else _DAYS, floats(summaries)) if len(found[-1][0]) else None

    def quantities(self, at: int) -> dict[str, Quantity]:
        found = (Quantity(x, Kind.AMOUNT) for x in self.rows[at, 1:])
        return dict(zip(("median", "lower", "upper"), found, strict=True))

    def cell(self, at: int) -> Cell:
        found = self.quantities(at)
        return msg("{median} ({lower}–{upper})", **found) if self.rows[at, 0] else found["median"]

    def table(self, names: Sequence[Text]) -> Table:
        columns = dict(zip(("cases", "median", "minimum", "maximum"), self.rows.T, strict=True))
        title = msg("Incubation period, in {unit}", unit=self.unit)
        return table(
            "incubation", title, {"term": names, **columns}, kind=Kind.AMOUNT, headings={"term": ""}
        )


def analyse(request: Request, records: Records) -> Findings:
    onsets = read_onsets(request, records)
    periods, groups = Periods.suiting(onsets, request, records), group_names(onsets.grouping)
    is_grouped = onsets.grouping.column is not None
    members = [onsets.groups == at for at in range(len(groups) * is_grouped)] + [onsets.groups >= 0]
    names = [*(groups if is_grouped else ()), msg("All cases")]
    numbers, cases = _counted(onsets, periods)
    starts, totals = periods.start(numbers), cases.sum(axis=0)
    incubation = Incubation.of(onsets, members, records)
    stored = {"N": totals.sum(), "peak": totals.max()}
    reading = [_course(onsets, periods, starts, totals)]
    methods = [
        msg("Cases were counted by their onset in periods of {length}.", length=_length(periods))
    ]
    if incubation:
        in_days = incubation.rows[-1, 1:] / (24 if incubation.unit == _HOURS else 1)
        stored |= zip(("inc_median", "inc_min", "inc_max"), in_days, strict=True)
        reading.append(
            msg(
                "The median incubation period was {median} {unit} (range {lower}–{upper}).",
                unit=incubation.unit,
                **incubation.quantities(-1),
            )
        )
        methods.append(
            msg(
                "The incubation period was the time from exposure to onset, where that was not "
                "negative."
            )
        )
    by_group = {f"group{at + 1}": row for at, row in enumerate(cases)} if is_grouped else {}
    by = column_name(onsets.grouping.column) if onsets.grouping.column else ""
    title = msg("Onset and incubation period of illness") if incubation else msg("Onset of illness")
    undated = [
        plural(
            "Not shown: {count} case with no known onset.",
            "Not shown: {count} cases with no known onset.",
            onsets.undated,
        )
    ]
    undated *= bool(onsets.undated)
    defined = []
    if (event := onsets.event) and not event.is_plain:
        defined = [
            msg(
                "The cases are those with {values} in {title}.",
                values=quoted(event.values),
                title=quoted(event.title),
            )
        ]
    return Findings(
        msg("Epidemic curve"),
        stored,
        (
            table(
                "periods",
                msg("Cases in each period of {length}", length=_length(periods)),
                {"term": [str(x) for x in calendar.as_cells(starts)], **by_group, "cases": totals},
                kind=Kind.COUNT,
                headings={"term": msg("From"), **dict(zip(by_group, groups, strict=False))},
            ),
            *([incubation.table(names)] if incubation else []),
        ),
        tuple(
            (warning if onsets.undated > _MANY * totals.sum() else note)("undated", each)
            for each in undated
        ),
        Headline(msg("Cases with a known onset"), totals.sum(), kind=Kind.COUNT),
        tuple(reading),
        (_curve(onsets, periods, numbers, list(zip(groups, cases, strict=True)), by, request),),
        tuple(methods),
        paper=PaperTable(
            _by(title, by), ["", *names], _lines(onsets, members, incubation), [*defined, *undated]
        ),
    )


def _by(title: Message, group: Text) -> Message:
    return msg("{title}, by {group}", title=title, group=group) if group else title


def _counted(onsets: Onsets, periods: Periods) -> tuple[Floats, Floats]:
    """Every period from the first onset to the last, and each group's cases in it."""
    moments = np.r_[onsets.moments, onsets.exposures]
    ends = floats([np.nanmin(moments), np.nanmax(moments)])
    if (count := np.ptp(periods.place(ends))) > MOST_PERIODS:
        first, last = (_written(end, timed=False) for end in ends)
        raise InputError(
            msg(
                "From {first} to {last} there would be {number:,.0f} bars, past the limit of "
                "{most_periods}. Choose a longer period, or check those dates.",
                first=first,
                last=last,
                number=count,
                most_periods=MOST_PERIODS,
            )
        )
    places = np.floor(periods.place(onsets.moments))
    numbers, groups = np.arange(places.min(), places.max() + 1), len(onsets.grouping.labels)
    cells = onsets.groups * len(numbers) + (places - numbers[0]).astype(np.intp)
    return numbers, floats(np.bincount(cells, onsets.weights, groups * len(numbers))).reshape(
        groups, -1
    )


def _written(days: float, *, timed: bool) -> Message:
    return (long_date_and_time if timed else long_date)(calendar.as_datetime(days))


def _length(periods: Periods) -> Message:
    width = periods.width
    return {
        "hour": plural("{count} hour", "{count} hours", width),
        "day": plural("{count} day", "{count} days", width),
        "week": plural("{count} week", "{count} weeks", width),
        "month": plural("{count} month", "{count} months", width),
        "year": plural("{count} year", "{count} years", width),
    }[periods.unit]


def _tick(moment: datetime, unit: str) -> Text:
    month, day = short_month(moment), str(moment.day)
    if unit == "year":
        return str(moment.year)
    if unit == "hour":
        return joined([f"{moment:%H:%M}", joined([day, month], " ")], "\n")
    return joined([month, str(moment.year)] if unit == "month" else [day, month], "\n")


def _course(onsets: Onsets, periods: Periods, starts: Floats, totals: Floats) -> Message:
    first, last = (_written(f(onsets.moments), timed=False) for f in (np.min, np.max))
    span = (
        msg("All began on {date}.", date=first)
        if first == last
        else msg("Onset ran from {first} to {last}.", first=first, last=last)
    )
    peaks = starts[totals == totals.max()]
    said = {
        "date": _written(peaks[0], timed=periods.unit == "hour"),
        "cases": case_count(totals.max()),
    }
    if (periods.unit, periods.width) == ("day", 1):
        peak = msg("The peak, of {cases}, came on {date}.", **said)
    elif (periods.unit, periods.width) == ("week", 1):
        peak = msg("The peak, of {cases}, came in the week from {date}.", **said)
    else:
        peak = msg(
            "The peak, of {cases}, came in the period of {length} from {date}.",
            length=_length(periods),
            **said,
        )
    return sentences(span, peak, msg("It was reached again later.") if len(peaks) > 1 else "")


def _onset(onsets: Onsets, rows: Mask, pick: Callable[[Floats], float]) -> Text:
    """The first or the last, with its time if that is known for every case of its day."""
    moment = pick(onsets.moments[rows])
    untimed = onsets.moments[rows & onsets.is_untimed]
    return _written(moment, timed=onsets.has_times and np.floor(moment) not in untimed)


def _lines(onsets: Onsets, members: list[Mask], incubation: Incubation | None) -> list[Line]:
    sizes: list[Cell] = [Quantity(onsets.weights[rows].sum(), Kind.COUNT) for rows in members]
    lines = [Line(msg("Cases"), sizes)]
    for label, pick in ((msg("First onset"), np.min), (msg("Last onset"), np.max)):
        lines.append(Line(label, [_onset(onsets, rows, pick) for rows in members]))
    if incubation:
        cells = [incubation.cell(at) for at in range(len(members))]
        lines.append(
            Line(msg("Incubation period in {unit}, median (range)", unit=incubation.unit), cells)
        )
        if incubation.rows[-1, 0] < onsets.weights.sum():
            known = [Quantity(count, Kind.COUNT) for count in incubation.rows[:, 0]]
            lines.append(Line(msg("Cases with a known incubation period"), known, "level"))
    return lines


def _curve(
    onsets: Onsets,
    periods: Periods,
    numbers: Floats,
    groups: list[tuple[Text, Floats]],
    by: Text,
    request: Request,
) -> Bars:
    """With an empty period at each end, to show that the outbreak starts and stops."""
    known, marks = ~np.isnan(onsets.exposures), list[tuple[float, Text]]()
    if known.any():
        exposures = onsets.exposures[known]
        moment = percentiles(exposures, onsets.weights[known], 50)
        # A day with no time is marked at its middle.
        moment = moment if has_times(exposures) else np.floor(moment) + 0.5
        marks = [
            (
                periods.place(moment)[0],
                msg("Median exposure") if np.ptp(exposures) else msg("Exposure"),
            )
        ]
    marks += [_event(plain(each), periods) for each in request["events"] or ()]
    if any(abs(place - numbers[0]) > MOST_PERIODS for place, _ in marks):
        raise InputError(msg("An event lies too far from the onsets. Check its date."))
    reach = np.floor([numbers[0], numbers[-1], *(place for place, _ in marks)])
    first, last = reach.min() - 1, reach.max() + 1
    if periods.unit == "hour" and periods.width <= 3:
        first -= first % (6 // periods.width)
    moments = [calendar.as_datetime(start) for start in periods.start(np.arange(first, last + 1))]
    padding = int(numbers[0] - first), int(last - numbers[-1])
    years = "–".join(map(str, sorted({moments[0].year, moments[-1].year})))
    axis = _AXES[periods.unit]
    if periods.width > 1:
        axis = msg("{axis} (periods of {length})", axis=axis, length=_length(periods))
    elif periods.unit == "week":
        axis = msg("{axis} (from {weekday})", axis=axis, weekday=WEEKDAY_NAMES[periods.week_start])
    return Bars(
        _by(msg("Epidemic curve"), by),
        joined([axis, years], ", "),
        msg("Cases"),
        [_tick(moment, periods.unit) for moment in moments],
        [(name, np.pad(cases, padding)) for name, cases in groups],
        spacing="edges" if periods.unit == "hour" or periods.width > 1 else "touching",
        marks=[(place - first, text) for place, text in marks],
        line=_moving_average(
            np.pad(np.sum([cases for _, cases in groups], axis=0), padding),
            request["average"],
            padding,
        ),
        is_large=True,
    )


def _event(text: str, periods: Periods) -> tuple[float, Text]:
    found = re.fullmatch(r"\s*(\S+(?: \d\d?:\d\d)?)[\s:,]*(.*)", text)
    if not found or (moment := parsing.literal_date(found[1].rstrip(":,"))) is None:
        raise InputError(
            msg(
                "An event starts with its date, as in “2006-11-13 Kitchen closed”, unlike {text}.",
                text=quoted(text),
            )
        )
    return periods.place(floats([moment if moment % 1 else moment + 0.5]))[0], found[2]


def _moving_average(
    cases: Floats, width: float | None, padding: tuple[int, int]
) -> tuple[Text, Floats] | None:
    """Only where its whole window lies between the first onset and the last."""
    if not width:
        return None
    observed = (
        pd.Series(cases[padding[0] : len(cases) - padding[1]])
        .rolling(int(width), center=True)
        .mean()
    )
    return msg("Moving average of {number}", number=width), np.pad(
        observed.to_numpy(), padding, constant_values=np.nan
    )


EPICURVE = Analysis(
    "epicurve",
    (
        argument(
            "onset", VARIABLE, msg("Onset"), msg("The date, or date and time, when each fell ill.")
        ),
    ),
    (
        *QUALIFIERS,
        Option("by", VARIABLE, msg("Stack by"), msg("The column whose groups each get a colour.")),
        Option(
            "unit", Choice(UNITS), msg("Period"), msg("Otherwise it suits the outbreak's length.")
        ),
        Option("width", Number(1, 100, whole=True), msg("Periods in each bar"), needs=("unit",)),
        Option(
            "weekstart",
            Choice(calendar.WEEKDAYS),
            msg("Weeks start on"),
            msg("Monday for ISO weeks, and Sunday for MMWR weeks."),
        ),
        Option(
            "time",
            VARIABLE,
            msg("Time of onset"),
            msg("The time of day, if it has its own column."),
        ),
        Option(
            "exposure",
            VARIABLE,
            msg("Time of exposure"),
            msg("One moment, such as 2006-11-11 19:00, or a column with each person's own."),
        ),
        Option(
            "average",
            Number(2, 60, whole=True),
            msg("Moving average, in bars"),
            msg("Such as 7. It is centred on each bar."),
        ),
        Option(
            "events",
            VALUES,
            msg("Events to mark"),
            msg('Each with its date, as in "2006-11-13 Kitchen closed".'),
        ),
        *CASE_OPTIONS,
    ),
    analyse,
    doc="""Count cases by time of onset. Incubation times are stored in days.

    >>> curve = epicore.epicurve(epicore.sample("oswego"), "onset", exposure="meal")
    >>> round(24 * curve.r["inc_median"], 1)
    4.0
    """,
    example="sysuse oswego\nepicurve onset, by(sex) exposure(meal)",
    rows_are_people=True,
    outputs=outputs.EPICURVE,
)
