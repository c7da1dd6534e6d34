"""cstable, cctable and irtable: one outcome against each of many exposures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.level_counts import read_events, tabulate_levels
from epicore.analyses.common.measures import (
    EXACT_ODDS,
    EXACT_RATE,
    ODDS_RATIO,
    RATE_RATIO,
    RISK_RATIO,
    Interval,
    Measure,
    odds_interval,
)
from epicore.analyses.common.outcome import read_outcome, stratifiers
from epicore.analyses.outbreak import outputs
from epicore.analyses.outbreak.comparisons import Exposure
from epicore.analyses.outbreak.exposure_findings import present
from epicore.analyses.outbreak.exposure_layouts import counted_cells
from epicore.analyses.outbreak.exposure_notes import Remarks
from epicore.dataset.coding import EXPOSURE, locate
from epicore.dataset.column import Column
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.messages import Text, msg, note, option, quoted, sentences
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Findings
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, Choice
from epicore.syntax.prefixed import PREFIXED, resolve_parts

_SIDES = (EXPOSURE.yes, EXPOSURE.no)
_ROLES = ("case", "fweight", "time")


def analyse(
    request: Request, records: Records, measure: Measure[Any], interval: Interval[Any]
) -> Findings:
    by, needed = stratifiers(request, records)
    (read_events if request["time"] else read_outcome)(request, records, *needed)
    roles = {*by, *(records.data.variable(request[name]) for name in _ROLES if request[name])}
    parts = resolve_parts(request["exposures"], records.data)
    if numbers := [str(part) for part in parts.values() if part.prefix == "c"]:
        raise InputError(
            msg(
                "{numbers} would enter as a number, which only a regression can do. Put i. before "
                "its name to compare its categories.",
                numbers=quoted(numbers[0]),
            )
        )
    _check_values(request, [column for column, part in parts.items() if not part.prefix])
    exposures, remarks = [], Remarks(records)
    for column, part in parts.items():
        if column in roles:
            remarks.others.append(
                note(
                    "other-role",
                    msg(
                        "{name} has another role in this analysis, so it has no row.",
                        name=quoted(column.name),
                    ),
                )
            )
            continue
        own = records.fork()
        try:
            counts = tabulate_levels(_for_exposure(request, column), own, column, part)
        except InputError as error:
            remarks.skipped[column.name] = msg(
                "{name} was not analysed. {error}", name=quoted(column.name), error=error.message
            )
            continue
        exposures.append(Exposure.of(counts, request, measure, interval))
        remarks.take(exposures[-1], own)
    if not exposures:
        reasons = [*remarks.skipped.values()][:3]
        raise InputError(
            sentences(*reasons)
            if reasons
            else msg("Name at least one exposure besides the outcome.")
        )
    exposures = _sorted(exposures, request, measure.frequency)
    outcome = records.data.variable(request["case"])
    return present(exposures, request, outcome, by, measure, interval, remarks)


def _check_values(request: Request, columns: list[Column]) -> None:
    """A value need not occur in every exposure, but one that occurs in none is a mistake."""
    for side in _SIDES:
        for value in request[side] or ():
            if not columns:
                raise InputError(
                    msg(
                        "{option} codes yes/no exposures, and there are none here. Name the "
                        "reference of several levels as in ib2.dose.",
                        option=option(side),
                    )
                )
            if not any(column.categories.find(value) for column in columns):
                locate(columns[0], value, side)


def _for_exposure(request: Request, column: Column) -> Request:
    """Each column takes the values that it holds, so that exposed("Y" "Male") serves both kinds."""
    given = dict(request.given)
    for side in _SIDES:
        if held := [v for v in request[side] or () if column.categories.find(v)]:
            given[side] = tuple(held)
    return replace(request, given=given)


def _sorted(exposures: list[Exposure], request: Request, frequency: Frequency) -> list[Exposure]:
    """The levels of an exposure stay together, at the place of the one that ranks first."""
    flags = {"rr": "ratio", "or": "ratio", "pvalue": "p", "ar": "exposed_risk", "pe": "cases_share"}
    order = request["sort"] or next((by for flag, by in flags.items() if request[flag]), None)

    def rank(exposure: Exposure) -> tuple[bool, float]:
        rows = exposure.compared
        if order == "p":
            keys = [row.adjusted.p for row in rows]
        elif order == "ratio":
            keys = [-row.adjusted.estimate.value for row in rows]
        else:
            keys = [-counted_cells(exposure, row, frequency)[str(order)] for row in rows]
        return min((bool(np.isnan(key)), float(np.nan_to_num(key))) for key in keys)

    return sorted(exposures, key=rank) if order else exposures


def _sort_flags(**helps: Text) -> Sequence[Option]:
    """Stata's ways to ask for an order."""
    helps = {name.removesuffix("_"): text for name, text in helps.items()}
    helps["pvalue"] = msg("The same as sort(p).")
    return [
        Option(
            name,
            FLAG,
            msg("Sort the exposures"),
            text,
            short=name[:2],
            conflicts=("sort", *(other for other in helps if other != name)),
        )
        for name, text in helps.items()
    ]


_ARGUMENTS = (
    options.CASE,
    argument(
        "exposures",
        PREFIXED,
        msg("Exposures"),
        msg("Columns, a range such as ham-salad, or i.dose for each level."),
    ),
)
_OPTIONS = (
    *QUALIFIERS,
    *options.BY,
    replace(options.EXACT, help=msg("Fisher's exact p in place of the χ² one.")),
    Option(
        "sort",
        Choice(("ratio", "p")),
        msg("Sort by"),
        msg("The highest ratio first, or the smallest p-value."),
    ),
    options.LEVEL,
    *options.OUTCOME_CODING,
    *options.EXPOSURE_CODING,
)
CSTABLE = Analysis(
    "cstable",
    _ARGUMENTS,
    (
        *_OPTIONS,
        *_sort_flags(rr=msg("The same as sort(ratio)."), ar=msg("By attack rate in the exposed.")),
    ),
    lambda request, records: analyse(request, records, RISK_RATIO, RISK_RATIO.wald_interval),
    doc="""Give attack rates and the risk ratio for each of many exposures.

    >>> result = epicore.cstable(epicore.sample("oswego"), "ill", "baked_ham-fruit_salad", sort="p")
    >>> result.tables["exposures"]["term"][0]
    'vanilla_ice_cream'
    """,
    example="sysuse oswego\ncstable ill baked_ham-fruit_salad, sort(p)",
    rows_are_people=True,
    outputs=outputs.EXPOSURES,
)
CCTABLE = Analysis(
    "cctable",
    _ARGUMENTS,
    (
        *_OPTIONS,
        options.CORNFIELD,
        options.WOOLF,
        *_sort_flags(or_=msg("The same as sort(ratio)."), pe=msg("By share of cases exposed.")),
    ),
    lambda request, records: analyse(
        request, records, ODDS_RATIO, odds_interval(request, EXACT_ODDS)
    ),
    doc="Give the odds ratio for each of many exposures, as `cstable` does.",
    example="sysuse oswego\ncctable ill milk-cakes, by(sex) exact",
    rows_are_people=True,
    outputs=outputs.EXPOSURES,
)
IRTABLE = Analysis(
    "irtable",
    (
        argument(
            "case", VARIABLE, msg("Cases"), msg("Each row's number of cases, or whether it is one.")
        ),
        _ARGUMENTS[1],
    ),
    (
        Option(
            "time", VARIABLE, msg("Person-time"), msg("Each row's time at risk."), required=True
        ),
        *(
            replace(o, help=msg("Exact p-values in place of mid-p or χ² ones."))
            if o.name == "exact"
            else o
            for o in _OPTIONS
        ),
    ),
    lambda request, records: analyse(request, records, RATE_RATIO, EXACT_RATE),
    doc="Give rates and the rate ratio for each of many exposures, as `cstable` does for risks.",
    example="sysuse doll_hill\nirtable deaths smoker i.age, time(person_years)",
    person_time="time",
    outputs=outputs.EXPOSURES,
)
