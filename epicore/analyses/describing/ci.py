"""ci and cii: one proportion, rate or mean, with its limits."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.outcome import code_events, count_events
from epicore.analyses.describing.level_plot import level_plot
from epicore.dataset.categories import plain
from epicore.dataset.coding import OUTCOME, code
from epicore.dataset.dataset import Column
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.side_names import name_side
from epicore.errors import InputError, quoted
from epicore.methods import proportions, summaries
from epicore.methods.poisson import exact_count_limits
from epicore.methods.tables import Estimates, Floats, floats
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Cell, Line, PaperTable, WithLimits
from epicore.presentation.speech import headed, spoken
from epicore.presentation.tables import table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import COUNT, FLAG, POSITIVE, VARIABLE, VARIABLES, Number


class _Measure(NamedTuple):
    name: str
    # Among the stored results.
    key: str
    kind: Kind
    size: str
    method: str
    described: str


_EXACT = _Measure(
    "Proportion", "proportion", Kind.PERCENT, "Total", "Exact", "exact (Clopper–Pearson)"
)
_WILSON = _EXACT._replace(method="Wilson", described="Wilson's")
_RATE = _Measure("Rate", "mean", Kind.RATE, "Person-time", "Exact", "exact Poisson limits")
_MEAN = _Measure("Mean", "mean", Kind.COEFFICIENT, "Subjects", "t", "from the t distribution")
# A line's label and its numbers: the size, then the count or else the mean and its SD.
_Sample = tuple[str, Sequence[float]]


def _analyse(request: Request, samples: Sequence[_Sample]) -> Findings:
    labels, level = [label for label, _ in samples], request["level"]
    size, count, *spread = np.array([numbers for _, numbers in samples], dtype=np.float64).T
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
    of = f" of {spoken(labels[-1])}" * (labels[-1] != "All")
    columns = {"term": labels, **cases, "n": size, "estimate": found.value, "se": error}
    columns |= {"lower": found.lower, "upper": found.upper, "method": [measure.method] * len(size)}
    method = f"Confidence limits were {measure.described}."
    return Findings(
        f"{name}{'s' * (len(size) > 1)} with confidence limits",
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
                headings={"term": "", "n": measure.size, "estimate": name, "se": "Standard error"},
            ),
        ),
        _notes(measure, size, count, level),
        Headline(name + of, *last, kind),
        (
            (
                f"The {name.lower()}{of} was ",
                Quantity(last.value, kind),
                *sentences.interval(last, level, kind),
                ".",
            ),
        ),
        (level_plot(name, labels, found, kind),),
        (method,),
        paper=PaperTable(
            name + of * (len(size) == 1),
            ["", *["Cases"] * len(cases), measure.size, name + ", %" * (kind is Kind.PERCENT)],
            [_line(*each, kind) for each in zip(samples, np.array(found).T, strict=True)],
            [method],
        ),
    )


def _line(sample: _Sample, estimate: Floats, kind: Kind) -> Line:
    label, (size, count, *spread) = sample
    cases: list[Cell] = [] if spread else [Quantity(count, Kind.COUNT)]
    value, lower, upper = estimate
    return Line(
        headed(label), [*cases, Quantity(size, Kind.AMOUNT), WithLimits(value, lower, upper, kind)]
    )


def _notes(measure: _Measure, size: Floats, count: Floats, level: float) -> tuple[str, ...]:
    if measure is _MEAN:
        return ("A mean of one value has no limits.",) * bool((size < 2).any())
    at_an_end = (count == 0) | ((count == size) & (measure is _EXACT))
    note = (
        "Where the estimate is at the end of its range, the interval is one-sided, at "
        f"{plain(round(50 + level / 2, 6))}%."
    )
    return (note,) * bool(measure.method == "Exact" and at_an_end.any())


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
    return name_side(column, coding.yes).in_full, (size, cases)


def _rate_or_mean(request: Request, records: Records, column: Column) -> _Sample:
    if not request["poisson"]:
        found = summaries.moments(records.numbers(column), records.weights())
        return column.title, (found.size, found.mean, found.sd)
    time = records.data.variable(request["exposure"]) if request["exposure"] else None
    records.require(*filter(None, [time]))
    coding = code_events(request, records, column)
    cases = count_events(records, column, coding)
    amounts = np.ones(len(records)) if time is None else records.amounts(time, "Person-time")
    if not amounts.any():
        raise InputError(f"There is no person-time, so {quoted(column.name)} has no rate.")
    name = name_side(column, coding.yes).in_full if coding else column.title
    return name, (records.weighted(amounts).sum(), records.weighted(cases).sum())


def _typed_share(request: Request) -> Findings:
    size, count = request["n"], request["k"]
    if count > size:
        raise InputError(
            f"There cannot be {plain(count)} cases among {plain(size)} people. The total comes "
            "before the cases."
        )
    return _analyse(request, [("All", (size, count))])


def _typed_mean(request: Request) -> Findings:
    if request["poisson"]:
        return _analyse(request, [("All", (request["n"], COUNT.check(request["k"], "Cases")))])
    if request["sd"] is None:
        raise InputError(
            "For a rate, add the option poisson. For a mean, give the size, the mean and the SD."
        )
    size = _SIZE.check(request["n"], "The number of subjects")
    return _analyse(request, [("All", (size, request["k"], request["sd"]))])


_SIZE = replace(COUNT, low=1)
_COLUMNS = argument("columns", VARIABLES, "Columns")
_SHARE_OPTIONS = (
    Option("exact", FLAG, "Exact limits", "Clopper and Pearson's. The default."),
    Option("wilson", FLAG, "Wilson limits", "From the score test.", conflicts=("exact",)),
    options.LEVEL,
)
_POISSON = Option("poisson", FLAG, "A rate", "Cases over person-time.", short="pois")

CI_PROPORTIONS = Analysis(
    "ci proportions",
    (_COLUMNS,),
    (*QUALIFIERS, *_SHARE_OPTIONS, *options.OUTCOME_CODING),
    lambda request, records: _of_columns(request, records, _share),
    doc="Give the proportion of yes in each of some columns, with its limits.",
    example="sysuse oswego\nci proportions milk ill",
    aliases=("ci prop", "ci proportion"),
)
CII_PROPORTIONS = Calculator(
    "cii proportions",
    (argument("n", _SIZE, "Total"), argument("k", COUNT, "Cases")),
    _SHARE_OPTIONS,
    _typed_share,
    doc="""Give limits for the proportion that `k` cases are of `n` people.

    >>> round(epicore.cii_proportions(100, 30).r["lb"], 4)
    0.2124
    """,
    example="cii proportions 20 0",
    aliases=("cii prop", "cii proportion"),
)
CI_MEANS = Analysis(
    "ci means",
    (_COLUMNS,),
    (
        *QUALIFIERS,
        _POISSON,
        Option(
            "exposure", VARIABLE, "Person-time", "Each row's time.", short="e", needs=("poisson",)
        ),
        options.LEVEL,
        *(replace(option, needs=("poisson",)) for option in options.OUTCOME_CODING),
    ),
    lambda request, records: _of_columns(request, records, _rate_or_mean),
    doc="Give the mean of each of some columns, or with `poisson` its rate, with limits.",
    example="sysuse doll_hill\nci means deaths, poisson exposure(person_years)",
    aliases=("ci mean",),
)
CII_MEANS = Calculator(
    "cii means",
    (
        argument("n", POSITIVE, "Person-time", "For a mean, the number of subjects."),
        argument("k", Number(), "Cases", "For a mean, the mean."),
        argument("sd", Number(0), "Standard deviation", required=False),
    ),
    (replace(_POISSON, conflicts=("sd",)), options.LEVEL),
    _typed_mean,
    doc="Give limits for a mean, or with `poisson` for the rate of `k` cases in time `n`.",
    example="cii means 50 7, poisson",
    aliases=("cii mean",),
)
