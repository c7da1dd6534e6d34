"""ci and cii: one proportion, rate or mean, with its confidence interval."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.common.outcome import code_events, count_events
from epicore.analyses.describing import outputs
from epicore.dataset.categories import plain
from epicore.dataset.coding import OUTCOME, code
from epicore.dataset.column import Column
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.side_names import column_name, name_side
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, note, quoted
from epicore.methods import proportions, summaries
from epicore.methods.poisson import exact_count_limits
from epicore.methods.tables import Estimate, Estimates, Floats, floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.group_names import name_event
from epicore.presentation.paper import Cell, Line, PaperTable, WithLimits
from epicore.presentation.tables import table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import COUNT, FLAG, POSITIVE, VARIABLE, VARIABLES, Number


class _Measure(NamedTuple):
    name: Message
    # Among the stored results.
    key: str
    kind: Kind
    size: Message
    method: Text
    described: Message


_EXACT = _Measure(
    msg("Proportion"),
    "proportion",
    Kind.PERCENT,
    msg("Total"),
    msg("Exact"),
    msg("Confidence intervals were exact (Clopper–Pearson)."),
)
_WILSON = _EXACT._replace(
    method=msg("Wilson"), described=msg("Confidence intervals were Wilson's.")
)
_RATE = _Measure(
    msg("Rate"),
    "mean",
    Kind.RATE,
    msg("Person-time"),
    msg("Exact"),
    msg("Confidence intervals were exact Poisson intervals."),
)
_MEAN = _Measure(
    msg("Mean"),
    "mean",
    Kind.COEFFICIENT,
    msg("Subjects"),
    "t",
    msg("Confidence intervals were from the t distribution."),
)


class _Sample(NamedTuple):
    label: Text
    # The size, then the count or else the mean and its SD.
    numbers: Sequence[float]
    # What a sentence calls it, if it comes from a column.
    subject: Text = ""


def _analyse(request: Request, samples: Sequence[_Sample]) -> Findings:
    labels, level = [each.label for each in samples], request["level"]
    size, count, *spread = np.array([each.numbers for each in samples], dtype=np.float64).T
    if spread:
        measure, error = _MEAN, spread[0] / np.sqrt(size)
        found = proportions.mean_limits(count, error, size, level)
    elif request["poisson"]:
        measure, error = _RATE, np.sqrt(count) / size
        found = Estimates(*(part / size for part in exact_count_limits(count, level)))
    else:
        measure = _WILSON if request["wilson"] else _EXACT
        limits = (
            proportions.wilson_proportion if request["wilson"] else proportions.exact_proportion
        )
        error, found = proportions.proportion_error(count, size), limits(count, size, level)
    cases = {} if spread else {"cases": count}
    last = Estimates(*(part[-1:] for part in found)).only()
    name, kind = measure.name, measure.kind
    subject = samples[-1].subject
    heading = msg("{measure} of {subject}", measure=name, subject=subject) if subject else name
    columns = {"term": labels, **cases, "n": size, "estimate": found.value, "se": error}
    columns |= {"lower": found.lower, "upper": found.upper, "method": [measure.method] * len(size)}
    method = measure.described
    return Findings(
        msg("{measure} with confidence interval", measure=name),
        {
            "N": size[-1],
            measure.key: last.value,
            "se": error[-1],
            "lb": last.lower,
            "ub": last.upper,
        },
        (
            table(
                "estimates",
                name,
                columns,
                kind=kind,
                kinds={"n": Kind.AMOUNT, "cases": Kind.COUNT},
                headings={
                    "term": "",
                    "n": measure.size,
                    "estimate": name,
                    "se": msg("Standard error"),
                },
            ),
        ),
        _notes(measure, size, count, level),
        Headline(heading, *last, kind),
        (_reading(measure, subject, last, level),),
        (level_plot(name, labels, found, kind),),
        (method,),
        paper=PaperTable(
            heading if len(size) == 1 else name,
            [
                "",
                *[msg("Cases")] * len(cases),
                measure.size,
                msg("Proportion, %") if kind is Kind.PERCENT else name,
            ],
            [_line(*each, kind) for each in zip(samples, np.array(found).T, strict=True)],
            [method],
        ),
    )


def _reading(measure: _Measure, subject: Text, found: Estimate, level: float) -> Message:
    said = {
        "subject": subject,
        "value": Quantity(found.value, measure.kind),
        "interval": interval(found, level, measure.kind),
    }
    if measure is _MEAN:
        return (
            msg("The mean of {subject} was {value} ({interval}).", **said)
            if subject
            else msg("The mean was {value} ({interval}).", **said)
        )
    if measure is _RATE:
        return (
            msg("The rate of {subject} was {value} ({interval}).", **said)
            if subject
            else msg("The rate was {value} ({interval}).", **said)
        )
    return (
        msg("The proportion with {subject} was {value} ({interval}).", **said)
        if subject
        else msg("The proportion was {value} ({interval}).", **said)
    )


def _line(sample: _Sample, estimate: Floats, kind: Kind) -> Line:
    label, (size, count, *spread), _ = sample
    cases: list[Cell] = [] if spread else [Quantity(count, Kind.COUNT)]
    value, lower, upper = estimate
    return Line(label, [*cases, Quantity(size, Kind.AMOUNT), WithLimits(value, lower, upper, kind)])


def _notes(measure: _Measure, size: Floats, count: Floats, level: float) -> tuple[Note, ...]:
    if measure is _MEAN:
        return (note("one-value", msg("A mean of one value has no confidence interval.")),) * bool(
            (size < 2).any()
        )
    at_an_end = (count == 0) | ((count == size) & (measure is _EXACT))
    said = msg(
        "Where the estimate is at the end of its range, the interval is one-sided, at {level}%.",
        level=round(50 + level / 2, 6),
    )
    return (note("one-sided", said),) * bool(measure is not _WILSON and at_an_end.any())


def _of_columns(
    request: Request, records: Records, sample: Callable[[Request, Records, Column], _Sample]
) -> Findings:
    """Each column drops only its own missing values."""
    samples = []
    for column in records.data.expand(request["columns"]):
        own = records.fork()
        own.require(column)
        samples.append(sample(request, own, column))
        records.note(*own.notes)
    return _analyse(request, samples)


def _share(request: Request, records: Records, column: Column) -> _Sample:
    coding = code(records, column, OUTCOME, request["cases"], request["noncases"])
    size = records.weighted(np.ones(len(records))).sum()
    check_subjects(size)
    cases = records.weighted(floats(coding.is_yes(records))).sum()
    return _Sample(
        name_side(column, coding.yes).in_full, (size, cases), name_event(column, coding).outcome
    )


def _rate_or_mean(request: Request, records: Records, column: Column) -> _Sample:
    if not request["poisson"]:
        found = summaries.moments(records.numbers(column), records.weights())
        return _Sample(column.title, (found.size, found.mean, found.sd), column_name(column))
    time = records.data.variable(request["exposure"]) if request["exposure"] else None
    records.require(*filter(None, [time]))
    coding = code_events(request, records, column)
    cases = count_events(records, column, coding)
    amounts = np.ones(len(records)) if time is None else records.amounts(time, msg("Person-time"))
    if not amounts.any():
        raise InputError(
            msg("There is no person-time, so {name} has no rate.", name=quoted(column.name))
        )
    name = name_side(column, coding.yes).in_full if coding else column.title
    return _Sample(
        name,
        (records.weighted(amounts).sum(), records.weighted(cases).sum()),
        name_event(column, coding).outcome,
    )


def _typed_share(request: Request) -> Findings:
    size, count = request["n"], request["k"]
    if count > size:
        raise InputError(
            msg(
                "There cannot be {number} cases among {size} people. The total comes before the "
                "cases.",
                number=plain(count),
                size=plain(size),
            )
        )
    return _analyse(request, [_Sample(msg("All"), (size, count))])


def _typed_mean(request: Request) -> Findings:
    if request["poisson"]:
        return _analyse(
            request, [_Sample(msg("All"), (request["n"], COUNT.check(request["k"], msg("Cases"))))]
        )
    if request["sd"] is None:
        raise InputError(
            msg(
                "For a rate, add the option poisson. For a mean, give the size, the mean and the "
                "SD."
            )
        )
    size = _SIZE.check(request["n"], msg("The number of subjects"))
    return _analyse(request, [_Sample(msg("All"), (size, request["k"], request["sd"]))])


_SIZE = replace(COUNT, low=1)
_COLUMNS = argument("columns", VARIABLES, msg("Columns"))
_SHARE_OPTIONS = (
    Option(
        "exact", FLAG, msg("Exact confidence interval"), msg("Clopper and Pearson's. The default.")
    ),
    Option(
        "wilson",
        FLAG,
        msg("Wilson confidence interval"),
        msg("From the score test."),
        conflicts=("exact",),
    ),
    options.LEVEL,
)
_POISSON = Option("poisson", FLAG, msg("A rate"), msg("Cases over person-time."), short="pois")

CI_PROPORTIONS = Analysis(
    "ci proportions",
    (_COLUMNS,),
    (*QUALIFIERS, *_SHARE_OPTIONS, *options.OUTCOME_CODING),
    lambda request, records: _of_columns(request, records, _share),
    doc="Give the proportion of yes in each of some columns, with its confidence interval.",
    example="sysuse oswego\nci proportions milk ill",
    aliases=("ci prop", "ci proportion"),
    outputs=outputs.PROPORTION,
)
CII_PROPORTIONS = Calculator(
    "cii proportions",
    (argument("n", _SIZE, msg("Total")), argument("k", COUNT, msg("Cases"))),
    _SHARE_OPTIONS,
    _typed_share,
    doc="""Give a confidence interval for the proportion that `k` cases are of `n` people.

    >>> round(epicore.cii_proportions(100, 30).r["lb"], 4)
    0.2124
    """,
    example="cii proportions 20 0",
    aliases=("cii prop", "cii proportion"),
    outputs=outputs.PROPORTION,
)
CI_MEANS = Analysis(
    "ci means",
    (_COLUMNS,),
    (
        *QUALIFIERS,
        _POISSON,
        Option(
            "exposure",
            VARIABLE,
            msg("Person-time"),
            msg("Each row's time."),
            short="e",
            needs=("poisson",),
        ),
        options.LEVEL,
        *(replace(option, needs=("poisson",)) for option in options.OUTCOME_CODING),
    ),
    lambda request, records: _of_columns(request, records, _rate_or_mean),
    doc=(
        "Give the mean of each of some columns, or with `poisson` its rate, with a confidence "
        "interval."
    ),
    example="sysuse doll_hill\nci means deaths, poisson exposure(person_years)",
    aliases=("ci mean",),
    person_time="exposure",
    outputs=outputs.RATE,
)
CII_MEANS = Calculator(
    "cii means",
    (
        argument("n", POSITIVE, msg("Person-time"), msg("For a mean, the number of subjects.")),
        argument("k", Number(), msg("Cases"), msg("For a mean, the mean.")),
        argument("sd", Number(0), msg("Standard deviation"), required=False),
    ),
    (replace(_POISSON, conflicts=("sd",)), options.LEVEL),
    _typed_mean,
    doc=(
        "Give a confidence interval for a mean, or with `poisson` for the rate of `k` cases in "
        "time `n`."
    ),
    example="cii means 50 7, poisson",
    aliases=("cii mean",),
    outputs=outputs.RATE,
)
