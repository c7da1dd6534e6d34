"""svy: proportion, mean, total and ratio."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.group_labels import group_labels
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.common.outcome import measurements
from epicore.analyses.surveys import outputs
from epicore.analyses.surveys.design import OPTIONS, Survey, read_survey
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.column import Column
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_names, level_label, spelt_out
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import Message, Text, cut_short, joined, msg, note, quoted
from epicore.methods.survey import SurveyEstimate, estimate
from epicore.methods.tables import Estimate, Estimates, Floats, floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import MOST_LINES, Cell, Line, PaperTable, WithLimits
from epicore.presentation.tables import estimate_columns, table
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import POSITIVE, VARIABLES, Variables
from epicore.syntax.scanner import QUOTED, write_name

_MOST_ESTIMATES = 1000
EXAMPLE = "sysuse nhanes\nsvyset cluster [pweight=weight], strata(stratum)\n"


class Measured(NamedTuple):
    """One thing to estimate, in the rows in use. A total has no denominators."""

    label: Text
    values: Floats
    denominators: Floats | None
    # Whether it is the one to lead with, as Yes is in a yes/no column.
    leads: bool = True


class Statistic(NamedTuple):
    name: Message
    kind: Kind
    reading: Message
    read: Callable[[Request, Records, list[Column]], list[Measured]]


def _proportions(request: Request, records: Records, columns: list[Column]) -> list[Measured]:
    found, ones = [], np.ones(len(records))
    for column in columns:
        if len(present := records.present(column)) > _MOST_ESTIMATES:
            raise InputError(msg("There are too many categories and strata. Group some of them."))
        records.note(*column.spelling_notes)
        for at, label in zip(present, spelt_out(column.categories.labels(present)), strict=True):
            leads = column.answers is None or column.answers[at] == 1
            found.append(
                Measured(
                    level_label(column.title, label),
                    floats(records.codes(column) == at),
                    ones,
                    bool(leads),
                )
            )
    return found


def _means(request: Request, records: Records, columns: list[Column]) -> list[Measured]:
    return [
        Measured(each.title, measurements(records, each), np.ones(len(records))) for each in columns
    ]


def _totals(request: Request, records: Records, columns: list[Column]) -> list[Measured]:
    return [Measured(each.title, measurements(records, each), None) for each in columns]


def _ratio(request: Request, records: Records, columns: list[Column]) -> list[Measured]:
    above, below = (records.data.variable(name) for name in request["columns"])
    label: Text = msg(
        "{numerator} over {denominator}", numerator=above.title, denominator=below.title
    )
    if request["per"] != 1:
        label = msg(
            "{numerator} per {per} of {denominator}",
            numerator=above.title,
            per=request["per"],
            denominator=below.title,
        )
    return [
        Measured(label, request["per"] * measurements(records, above), measurements(records, below))
    ]


PROPORTION = Statistic(
    msg("Weighted percentage"),
    Kind.PERCENT,
    msg(
        "The weighted percentage with {term} was {value} ({interval}), with a design effect of "
        "{effect}."
    ),
    _proportions,
)
_MEAN = Statistic(
    msg("Weighted mean"),
    Kind.RATIO,
    msg("The weighted mean of {term} was {value} ({interval}), with a design effect of {effect}."),
    _means,
)
_TOTAL = Statistic(
    msg("Estimated total"),
    Kind.AMOUNT,
    msg(
        "The estimated total of {term} was {value} ({interval}), with a design effect of {effect}."
    ),
    _totals,
)
_RATIO = Statistic(
    msg("Weighted ratio"),
    Kind.RATIO,
    msg("The ratio {term} was {value} ({interval}), with a design effect of {effect}."),
    _ratio,
)


class _Row(NamedTuple):
    term: Text
    group: Text
    cases: float
    size: float
    limits: Estimate
    found: SurveyEstimate
    leads: bool


def analyse(
    statistic: Statistic, request: Request, records: Records, names: Sequence[str] = ()
) -> Findings:
    """As in Stata, a row that lacks any of the columns is left out of all of them."""
    survey, data = read_survey(request, records), records.data
    columns, over = data.expand(names or request["columns"]), data.expand(request["over"] or ())
    records.require(*columns, *over)
    for column in (*columns, *over):
        leave_out_unsure(records, column)
    measured, groups = statistic.read(request, records, columns), stratify(records, over)
    if len(measured) * groups.count > _MOST_ESTIMATES:
        raise InputError(msg("There are too many categories and strata. Group some of them."))
    sample, clusters, weights, level = (
        survey.sample,
        survey.clusters,
        survey.weights,
        request["level"],
    )
    domains = [(label, groups.codes == at) for at, label in enumerate(group_labels(groups)) if over]
    rows, is_share = [], statistic.kind is Kind.PERCENT
    for each in measured:
        for label, members in [*domains, (msg("All"), np.ones(len(records), dtype=np.bool_))]:
            found = estimate(
                sample,
                clusters[members],
                weights[members],
                each.values[members],
                None if each.denominators is None else each.denominators[members],
            )
            limits = (found.logit_limits if is_share else found.limits)(level, sample.df)
            rows.append(
                _Row(
                    each.label,
                    label,
                    each.values[members].sum(),
                    members.sum(),
                    limits,
                    found,
                    each.leads,
                )
            )
    return _findings(statistic, survey, rows, groups, column_names(columns), level)


def _findings(
    statistic: Statistic,
    survey: Survey,
    rows: list[_Row],
    groups: Strata,
    subject: Text,
    level: float,
) -> Findings:
    kind, is_share, each = (
        statistic.kind,
        statistic.kind is Kind.PERCENT,
        groups.count + 1 if groups.columns else 1,
    )
    shown = [row for row in rows if row.leads] or rows
    lead, title = (
        shown[each - 1],
        msg("{measure} of {subject}", measure=statistic.name, subject=subject),
    )
    title = (
        msg("{measure} by {heading}", measure=title, heading=groups.names)
        if groups.columns
        else title
    )
    lines = []
    for at, row in enumerate(shown[:MOST_LINES]):
        count: Cell = (
            msg("{part}/{whole}", part=row.cases, whole=row.size)
            if is_share
            else Quantity(row.size, Kind.COUNT)
        )
        lines += [Line(row.term, (), "group")] * (each > 1 and at % each == 0)
        lines.append(
            Line(
                row.group if each > 1 else row.term,
                [count, WithLimits(*row.limits, kind), Quantity(row.found.design_effect)],
                "level" if each > 1 else "plain",
            )
        )
    notes = [
        note(
            "no-interval",
            msg("An estimate whose variance is zero or unknown has no confidence interval."),
        )
    ] * any(np.isnan(row.limits.lower) for row in rows)
    intervals = (
        msg(
            "Confidence intervals were on the logit scale, with t on {df} degrees of freedom.",
            df=survey.sample.df,
        )
        if is_share
        else msg("Confidence intervals used t on {df} degrees of freedom.", df=survey.sample.df)
    )
    columns = {
        "term": [row.term for row in rows],
        "group": [row.group for row in rows],
        **({"count": [row.cases for row in rows]} if is_share else {}),
        "n": [row.size for row in rows],
    }
    labels = [
        row.term
        if each == 1
        else row.group
        if len(shown) == each
        else joined([row.term, row.group], ", ")
        for row in shown
    ]
    return Findings(
        statistic.name,
        survey.stored
        | dict(
            zip(
                ("estimate", "lb", "ub", "se", "deff"), (*lead.limits, *lead.found[1:]), strict=True
            )
        ),
        (
            table(
                "estimates",
                title,
                columns
                | estimate_columns([row.limits for row in rows])
                | {
                    "se": [row.found.error for row in rows],
                    "deff": [row.found.design_effect for row in rows],
                },
                kind=kind,
                kinds={
                    "group": Kind.TEXT,
                    "count": Kind.COUNT,
                    "n": Kind.COUNT,
                    "deff": Kind.RATIO,
                },
                headings={
                    "n": msg("Unweighted n"),
                    "estimate": statistic.name,
                    "se": msg("Standard error"),
                    "deff": msg("Design effect"),
                },
            ),
        ),
        tuple(notes),
        Headline(quoted(lead.term), *lead.limits, kind),
        (
            statistic.reading.with_values(
                term=quoted(lead.term),
                value=Quantity(lead.limits.value, kind),
                interval=interval(lead.limits, level, kind),
                effect=Quantity(lead.found.design_effect),
            ),
        ),
        (level_plot(title, labels, Estimates(*np.array([row.limits for row in shown]).T), kind),),
        (survey.method, intervals),
        paper=PaperTable(
            title,
            [
                "",
                msg("Unweighted n"),
                msg("Estimate") if is_share else statistic.name,
                msg("Design effect"),
            ],
            lines,
            [
                survey.method,
                intervals,
                *[cut_short(MOST_LINES, len(shown))] * (len(shown) > MOST_LINES),
            ],
        ),
    )


class _Quotient(Variables):
    """Two columns, with or without a slash between them."""

    def read(self, text: str) -> object:
        if re.sub(QUOTED, "x", text).count("/") > 1:
            raise InputError(msg("Give a numerator and a denominator, as in deaths/days."))
        return super().read(re.sub(rf"({QUOTED})|[/()]", lambda part: part[1] or " ", text))

    def check(self, value: object, what: Text) -> tuple[str, ...]:
        if len(names := super().check(value, what)) != 2:
            raise InputError(msg("Give a numerator and a denominator, as in deaths/days."))
        return names

    def write(self, value: tuple[str, ...]) -> str:
        return "/".join(map(write_name, value))


_OVER = Option(
    "over", VARIABLES, msg("By group"), msg("Each combination gets an estimate of its own.")
)


def _declared(
    name: str,
    statistic: Statistic,
    columns: Option,
    doc: str,
    example: str,
    *more: Option,
    aliases: tuple[str, ...] = (),
) -> Analysis:
    return Analysis(
        f"svy: {name}",
        (columns,),
        (*OPTIONS, _OVER, *more),
        partial(analyse, statistic),
        doc=doc,
        example=f"{EXAMPLE}svy: {name} {example}",
        aliases=aliases,
        chooses_rows=False,
        rows_are_people=True,
        needs_svyset=True,
        outputs=outputs.ESTIMATES,
    )


_COLUMNS = argument("columns", VARIABLES, msg("Columns"))
SVY_PROPORTION = _declared(
    "proportion",
    PROPORTION,
    _COLUMNS,
    "Estimate prevalence or coverage from the survey that `svyset` declared.",
    "high_cholesterol, over(age)",
    aliases=("svy: prop",),
)
SVY_MEAN = _declared(
    "mean", _MEAN, _COLUMNS, "Estimate means from a survey.", "high_cholesterol, over(sex)"
)
SVY_TOTAL = _declared(
    "total",
    _TOTAL,
    _COLUMNS,
    "Estimate totals in the population from a survey.",
    "high_cholesterol",
)
SVY_RATIO = _declared(
    "ratio",
    _RATIO,
    argument("columns", _Quotient(), msg("Numerator and denominator")),
    "Estimate the ratio of two totals from a survey, such as deaths per 10,000 person-days.",
    "high_cholesterol/age, per(100)",
    Option(
        "per",
        POSITIVE,
        msg("Per"),
        msg("Such as 10000, for deaths per 10,000 person-days."),
        default=1.0,
    ),
)
