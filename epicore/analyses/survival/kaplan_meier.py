"""sts list, sts graph and stci: Kaplan–Meier survival at chosen times, its curve and its median."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.follow_up.follow_up_notes import followed, with_rows_left_out
from epicore.analyses.follow_up.person_time import FollowUp, follow
from epicore.analyses.survival import outputs
from epicore.analyses.survival.spells import duration, read_groups, read_spells, time_title
from epicore.analyses.survival.survival_plots import censoring_times, round_times, survival_curves
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_names
from epicore.messages import Message, Note, Text, msg, note, quoted, warning
from epicore.methods.survival import KaplanMeier, log_rank
from epicore.methods.tables import Estimate, Estimates, Floats, floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import MOST_LINES, Line, PaperTable, WithLimits
from epicore.presentation.tables import TestRow, estimate_columns, table, tests_table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request
from epicore.syntax.kinds import FLAG, VARIABLES, Choice, Number, Numlist

_PARTS = ("estimate", "lower", "upper")
_METHOD = msg(
    "Survival was estimated by the Kaplan–Meier method, with Greenwood's variance and log–log "
    "confidence intervals."
)
_TESTED = msg("The groups were compared by the log-rank test.")
_READ_OUT = 4


@dataclass(frozen=True, eq=False)
class _Groups:
    study: FollowUp
    labels: list[Text]
    curves: list[KaplanMeier]
    people: Floats
    level: float
    as_risk: bool

    @property
    def measure(self) -> Message:
        return msg("Cumulative risk") if self.as_risk else msg("Survival")

    def at(self, curve: KaplanMeier, times: Floats) -> Estimates:
        found = curve.at(times)
        return (
            Estimates(1 - found.value, 1 - found.upper, 1 - found.lower) if self.as_risk else found
        )

    def about(self, label: Text, sentence: Message) -> Message:
        return (
            msg("{group}: {sentence}", group=label, sentence=sentence)
            if len(self.labels) > 1
            else sentence
        )

    def events(self, curve: KaplanMeier) -> float:
        return float(curve.spells.weights @ curve.spells.is_event)


def _analyse(
    request: Request, records: Records, *, leads_with_percentile: bool = False
) -> Findings:
    columns = records.data.expand(request["by"] or ())
    study = follow(request, records, columns)
    spells, (codes, labels) = read_spells(study), read_groups(records, columns)
    members = [codes == at for at in range(len(labels))]
    curves = [KaplanMeier(spells.select(rows), request["level"]) for rows in members]
    groups = _Groups(
        study,
        labels,
        curves,
        study.people(codes, len(labels)),
        request["level"],
        bool(request["failure"]),
    )
    chosen, percent = np.unique(request["at"]) if request["at"] else None, request["p"] or 50.0
    shortest = min(each.spells.exits.max() for each in curves)
    shown = round_times(spells.exits.max())[1:] if chosen is None else chosen
    percentiles = [each.percentile(percent) for each in curves]
    name = (
        msg("Median survival time")
        if percent == 50
        else msg("Time to events in {percent}%", percent=percent)
    )
    outcome = study.event.outcome
    title = (
        msg("Cumulative risk of {outcome}", outcome=outcome)
        if groups.as_risk
        else msg("Survival without {outcome}", outcome=outcome)
    )
    title = (
        msg("{measure} by {heading}", measure=title, heading=column_names(columns))
        if columns
        else title
    )
    marks = censoring_times(study, spells) if request["censored"] else np.full(len(codes), np.nan)
    if leads_with_percentile:
        lead = _percentile_lead(groups, name, percentiles)
    else:
        lead = _survival_lead(groups, max(shown[shown <= shortest], default=shown[0]))
    findings = Findings(
        msg("Kaplan–Meier survival"),
        {"N_sub": study.people().item(), "failures": sum(map(groups.events, curves))}
        | (
            dict(zip((f"p{percent:g}", "lb", "ub"), percentiles[-1], strict=True))
            if leads_with_percentile
            else {}
        ),
        (_survival_table(groups, chosen), _percentile_table(groups, name, percentiles)),
        tuple(_notes(groups)),
        lead[0],
        (*lead[1], followed(study, sum(map(groups.events, curves)), study.amounts()[1].sum())),
        (
            survival_curves(
                study,
                title,
                labels,
                curves,
                [marks[rows] for rows in members],
                as_risk=groups.as_risk,
                has_bands=bool(request["ci"]),
            ),
        ),
        (_METHOD,),
        paper=_paper(
            groups,
            title,
            shown[:0] if leads_with_percentile else shown[:MOST_LINES],
            name,
            percentiles,
        ),
    )
    if len(labels) > 1 and findings.paper:
        test = log_rank(spells, codes, len(labels), np.zeros_like(codes)).test
        said = msg("The log-rank test gave {p}.", p=Quantity(test.p, Kind.P))
        findings = replace(
            findings, paper=replace(findings.paper, footnotes=(*findings.paper.footnotes, said))
        ).plus(
            Findings(
                r={"chi2": test.statistic, "df": test.df, "p": test.p},
                tables=(
                    tests_table([TestRow(msg("Equality of the curves"), test, msg("Log-rank"))]),
                ),
                reading=(said,),
                methods=(_TESTED,),
            )
        )
    return with_rows_left_out(findings, study)


def _survival_lead(groups: _Groups, time: float) -> tuple[Headline, list[Message]]:
    found, when = (
        [groups.at(each, floats(time)).only() for each in groups.curves],
        duration(groups.study, time),
    )
    wording = (
        msg("The cumulative risk at {time} was {value} ({interval}).")
        if groups.as_risk
        else msg("Survival at {time} was {value} ({interval}).")
    )
    reading = [
        groups.about(
            label,
            msg("Nobody was followed up for {time}.", time=when)
            if np.isnan(each.value)
            else wording.with_values(
                time=when,
                value=Quantity(each.value, Kind.PERCENT),
                interval=interval(each, groups.level, Kind.PERCENT),
            ),
        )
        for label, each in zip(groups.labels[:_READ_OUT], found, strict=False)
    ]
    return Headline(
        _heading(groups, msg("{measure} at {time}", measure=groups.measure, time=when)),
        *found[0],
        Kind.PERCENT,
    ), reading


def _percentile_lead(
    groups: _Groups, name: Message, found: list[Estimate]
) -> tuple[Headline, list[Message]]:
    reading = [
        groups.about(
            label,
            msg("{measure}: not reached.", measure=name)
            if np.isnan(each.value)
            else msg(
                "{measure}: {value} ({interval}).",
                measure=name,
                value=duration(groups.study, each.value),
                interval=interval(_open_ended(each), groups.level, Kind.AMOUNT),
            ),
        )
        for label, each in zip(groups.labels[:_READ_OUT], found, strict=False)
    ]
    return Headline(_heading(groups, name), *_open_ended(found[0]), Kind.AMOUNT), reading


def _heading(groups: _Groups, measure: Message) -> Message:
    return (
        msg("{measure} for {term}", measure=measure, term=quoted(groups.labels[0]))
        if len(groups.labels) > 1
        else measure
    )


def _open_ended(time: Estimate) -> Estimate:
    return (
        time._replace(upper=np.inf) if np.isnan(time.upper) and not np.isnan(time.value) else time
    )


def _survival_table(groups: _Groups, chosen: Floats | None) -> Table:
    """With no times chosen, it has every time of an event."""
    parts, labels = [], list[Text]()
    for label, curve in zip(groups.labels, groups.curves, strict=True):
        times = curve.times if chosen is None else chosen
        parts.append(
            [
                times,
                curve.spells.at_risk(times),
                curve.spells.events(times),
                *groups.at(curve, times),
            ]
        )
        labels += [label] * len(times)
    return table(
        "survival",
        groups.measure,
        {
            "group": labels,
            **dict(zip(("time", "at_risk", "events", *_PARTS), np.hstack(parts), strict=True)),
        },
        kind=Kind.PERCENT,
        kinds={
            "group": Kind.TEXT,
            "time": Kind.AMOUNT,
            "at_risk": Kind.COUNT,
            "events": Kind.COUNT,
        },
        headings={
            "time": time_title(groups.study),
            "at_risk": msg("At risk"),
            "events": msg("Events"),
            "estimate": groups.measure,
        },
    )


def _percentile_table(groups: _Groups, name: Message, found: list[Estimate]) -> Table:
    counts = {"people": groups.people, "events": list(map(groups.events, groups.curves))}
    return table(
        "percentiles",
        name,
        {"term": groups.labels, **counts, **estimate_columns(found)},
        kind=Kind.AMOUNT,
        headings={
            "term": msg("Group"),
            "people": msg("People"),
            "events": msg("Events"),
            "estimate": name,
        },
    )


def _paper(
    groups: _Groups, title: Message, times: Floats, name: Message, percentiles: list[Estimate]
) -> PaperTable:
    """A column for each group. Its rows differ in kind, so each names its own unit."""
    curves, found = groups.curves, [groups.at(each, times) for each in groups.curves]
    lines = [
        Line(msg("People"), [Quantity(each, Kind.COUNT) for each in groups.people]),
        Line(msg("Events"), [Quantity(groups.events(each), Kind.COUNT) for each in curves]),
        Line(
            msg("{name} ({label})", name=name, label=time_title(groups.study)),
            [
                msg("Not reached")
                if np.isnan(each.value)
                else WithLimits(*_open_ended(each), Kind.AMOUNT)
                for each in percentiles
            ],
        ),
        *[Line(groups.measure, (), "group")] * bool(len(times)),
        *(
            Line(
                duration(groups.study, time),
                [
                    WithLimits(each.value[at], each.lower[at], each.upper[at], Kind.PERCENT)
                    for each in found
                ],
                "level",
            )
            for at, time in enumerate(times)
        ),
    ]
    unknown = [msg("A dash marks a time after the last follow-up in that group.")] * any(
        np.isnan(each.value).any() for each in found
    )
    return PaperTable(title, ["", *groups.labels], lines, [_METHOD, *unknown])


def _notes(groups: _Groups) -> Iterator[Note]:
    for label, curve in zip(groups.labels, groups.curves, strict=True):
        if not len(curve.times):
            yield note(
                "no-events",
                groups.about(
                    label,
                    msg(
                        "There were no events, so survival is 100% and has no confidence interval."
                    ),
                ),
            )
        if not np.isnan(gap := curve.first_gap):
            yield warning(
                "empty-risk-set",
                groups.about(
                    label,
                    msg(
                        "Nobody was left at risk after {time}, though others entered later. The "
                        "curve cannot be trusted from there on. Start the follow-up later, where "
                        "enough people are at risk.",
                        time=duration(groups.study, gap),
                    ),
                ),
            )


class _Marks(Choice):
    optional = True

    def check(self, value: object, what: Text) -> str:
        return super().check("single" if value in (True, "") else value, what)


_BY = Option(
    "by", VARIABLES, msg("A curve for each"), msg("The columns whose combinations make the groups.")
)
_LOOK = (
    Option("failure", FLAG, msg("Show the cumulative risk, 1 − survival"), short="f"),
    Option("ci", FLAG, msg("Confidence bands")),
    Option("censored", _Marks(("single",)), msg("Mark the censored"), short="cen"),
    Option(
        "risktable",
        FLAG,
        msg("Numbers at risk"),
        msg("Accepted as in Stata. They are always shown."),
        short="riskt",
    ),
)
_OPTIONS = (
    *QUALIFIERS,
    _BY,
    Option(
        "at",
        Numlist(Number(0)),
        msg("At the times"),
        msg("In the unit of the follow-up, such as 1 2 5."),
    ),
    *_LOOK,
    options.LEVEL,
)
EXAMPLE = "sysuse leukemia\nstset weeks, failure(relapsed) unit(weeks)\n"
STS_LIST = Analysis(
    "sts list",
    (),
    _OPTIONS,
    _analyse,
    doc="Give Kaplan–Meier survival at chosen times, from the follow-up that `stset` declared.",
    example=EXAMPLE + "sts list, by(treatment) at(10 20)",
    aliases=("sts l", "sts li"),
    needs_stset=True,
    outputs=outputs.CURVES,
)
STS_GRAPH = Analysis(
    "sts graph",
    (),
    _OPTIONS,
    _analyse,
    doc="Draw Kaplan–Meier curves with their numbers at risk. The tables are those of `sts_list`.",
    example=EXAMPLE + "sts graph, by(treatment) ci censored(single) failure",
    aliases=("sts g", "sts gr"),
    needs_stset=True,
    outputs=outputs.CURVES,
)
STCI = Analysis(
    "stci",
    (),
    (
        *QUALIFIERS,
        _BY,
        Option(
            "p", Number(0, 100, strict=True), msg("Percentile"), msg("Otherwise it is the median.")
        ),
        Option("median", FLAG, msg("Median"), conflicts=("p",), short="m"),
        options.LEVEL,
    ),
    partial(_analyse, leads_with_percentile=True),
    doc="Give the median survival time, or another percentile, with its confidence interval.",
    example=EXAMPLE + "stci, by(treatment)",
    needs_stset=True,
    outputs=outputs.STCI,
)
