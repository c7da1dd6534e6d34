"""dtable: who was in the study, as a paper's first table has it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.describing import outputs
from epicore.analyses.describing.description_counts import describe, read_groups
from epicore.analyses.describing.description_tables import (
    Variable,
    distribution,
    full_tables,
    group_names,
)
from epicore.analyses.describing.fisher import SIMULATE, advice, fisher
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Text,
    joined,
    msg,
    note,
    option,
    person_count,
    quoted,
    sentences,
    warning,
)
from epicore.methods.group_tests import equal_means, kruskal_wallis
from epicore.methods.means import equal_means_welch
from epicore.methods.pearson_test import expected_counts, pearson_two_way
from epicore.methods.summaries import moments
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import PaperTable
from epicore.presentation.tables import table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, Variables
from epicore.syntax.prefixed import PREFIXED, resolve_parts

_PEARSON, _FISHER = msg("Pearson's χ² test"), msg("Fisher's exact test")
_SIMULATED = msg("Fisher's test with a simulated p")
_SMALL = 5


class Test(NamedTuple):
    method: Message
    statistic: float = np.nan
    df: float = np.nan
    p: float = np.nan
    residual_df: float = np.nan


class SomeOrAll(Variables):
    """Columns, or with no brackets all of them."""

    optional = True

    def read(self, text: str) -> object:
        return super().read(text or "_all")

    def check(self, value: object, what: Text) -> tuple[str, ...]:
        return super().check("_all" if value is True else value, what)


def analyse(request: Request, records: Records) -> Findings:
    grouping = read_groups(request, records, keep_missing=bool(request["missing"]))
    has_total = bool(grouping.column) and not request["nototals"]
    parts = resolve_parts(request["variables"], records.data)
    if based := [str(part) for part in parts.values() if part.rule or part.base is not None]:
        raise InputError(
            msg(
                "{based} names a reference, but nothing is compared with one.",
                based=quoted(based[0]),
            )
        )
    medians = records.data.expand(request["median"] or ())
    variables = [
        Variable(describe(records, column, part, grouping), has_total, column in medians)
        for column, part in parts.items()
    ]
    numbers = [each.found.column for each in variables if each.found.labels is None]
    if request["median"] != ("_all",) and (odd := [c.name for c in medians if c not in numbers]):
        raise InputError(
            msg(
                "{median_option} names {odd}, which is not among the table's numbers.",
                median_option=option("median"),
                odd=quoted(odd[0]),
            )
        )
    known = [each.found for each in variables if len(each.found.values)]
    if not known:
        raise InputError(
            msg(
                "{name} is missing in every row in use.",
                name=quoted(variables[0].found.column.name),
            )
        )
    groups, total = group_names(grouping), grouping.sizes.sum()
    names, sizes = [*groups, *[msg("Total")] * has_total], variables[0].with_total(grouping.sizes)
    tests = [_test(e, grouping.known, request, records) for e in variables if request["tests"]]
    methods = _methods(variables, tests)
    by = grouping.column
    split = joined(
        (
            msg("{group}, {number}", group=name, number=size)
            for name, size in zip(groups, sizes, strict=False)
        ),
        "; ",
    )
    people = (
        msg("{people} ({groups})", people=person_count(total), groups=split)
        if by
        else person_count(total)
    )
    drawn = next((each for each in known if each.labels is None), known[0])
    return Findings(
        msg("Description"),
        {"N": total},
        (*full_tables(variables, names, sizes), *_tests_table(variables, tests)),
        (),
        Headline(msg("People described"), total, kind=Kind.COUNT),
        (msg("The table describes {people}.", people=people),),
        (distribution(drawn, groups, by),),
        tuple(methods),
        paper=PaperTable(
            msg("Characteristics of the participants by {group}", group=column_name(by))
            if by
            else msg("Characteristics of the participants"),
            [
                "",
                *(
                    msg("{group} (n = {size})", group=name, size=size)
                    for name, size in zip(names, sizes, strict=True)
                ),
                *["p"] * bool(tests),
            ],
            [
                line
                for at, each in enumerate(variables)
                for line in each.lines([Quantity(tests[at].p, Kind.P)] if tests else [])
            ],
            methods[1:],
        ),
    )


def _test(variable: Variable, known: int, request: Request, records: Records) -> Test:
    """Those whose group is missing take no part."""
    found, name = variable.found, quoted(variable.found.column.name)
    if found.labels is None:
        rows = found.groups < known
        cells = found.values[rows], found.groups[rows], found.weights[rows]
        if variable.uses_median:
            return Test(msg("Kruskal–Wallis test"), *(kruskal_wallis(*cells) if rows.any() else ()))
        if request["unequal"] and rows.any():
            values, groups, weights = cells
            each = [
                moments(values[groups == at], weights[groups == at]) for at in np.unique(groups)
            ]
            return Test(
                msg("Welch's t test") if known == 2 else msg("Welch's analysis of variance"),
                *equal_means_welch(each),
            )
        method = msg("Student's t test") if known == 2 else msg("Analysis of variance")
        return Test(method, *(equal_means(*cells) if rows.any() else ()))
    counts = found.counts[:, :known]
    counts = counts[np.ix_(counts.any(axis=1), counts.any(axis=0))]
    if min(counts.shape) < 2:
        return Test(_FISHER if request["exact"] else _PEARSON)
    if request["exact"]:
        if (test := fisher(counts, request)) is None:
            declined = msg(
                "Fisher's test would take too long for {name}, so its p is Pearson's.", name=name
            )
            records.note(warning("exact-too-slow", sentences(declined, advice(request))))
        elif test.tables:
            records.note(
                note(
                    "simulated-p",
                    msg(
                        "Fisher's p for {name} was estimated from {tables} random tables with the "
                        "same totals, with a Monte Carlo standard error of {error:.5f}.",
                        name=name,
                        tables=test.tables,
                        error=test.error,
                    ),
                )
            )
            return Test(_SIMULATED, p=test.p)
        else:
            return Test(_FISHER, p=test.p)
    elif (expected_counts(counts) < _SMALL).mean() > 0.2:
        records.note(
            warning(
                "small-counts",
                msg("Some counts of {name} are small, so prefer the exact test to χ².", name=name),
            )
        )
    return Test(_PEARSON, *pearson_two_way(counts))


def _tests_table(variables: Sequence[Variable], tests: Sequence[Test]) -> list[Table]:
    if not tests:
        return []
    columns: dict[str, object] = {"term": [each.found.column.name for each in variables]}
    columns |= {name: [getattr(test, name) for test in tests] for name in Test._fields[1:]}
    columns["method"] = [test.method for test in tests]
    headings = {
        "term": msg("Column"),
        "statistic": msg("χ² or F"),
        "residual_df": msg("Residual df"),
    }
    return [table("tests", msg("Tests"), columns, kind=Kind.COUNT, headings=headings)]


def _methods(variables: Sequence[Variable], tests: Sequence[Test]) -> list[Message]:
    """The first sentence says what the table's own labels do."""
    used = dict.fromkeys(
        msg("counts and percentages")
        if each.found.labels is not None
        else (
            msg("medians with quartiles")
            if each.uses_median
            else msg("means with standard deviations")
        )
        for each in variables
    )
    methods = [msg("Participants were described by {summaries}.", summaries=joined(used, "; "))]
    if any(each.found.labels for each in variables):
        methods.append(msg("Percentages were taken of those with a known value."))
    if tests:
        methods.append(
            msg(
                "Tests of a difference between the groups: {tests}.",
                tests=joined(dict.fromkeys(t.method for t in tests), "; "),
            )
        )
    return methods


DTABLE = Analysis(
    "dtable",
    (
        argument(
            "variables",
            PREFIXED,
            msg("Columns"),
            msg("Numbers such as age, and categories as i.sex."),
        ),
    ),
    (
        *QUALIFIERS,
        Option(
            "by",
            VARIABLE,
            msg("Groups"),
            msg("The column whose values each get a column of the table."),
        ),
        replace(
            options.BY[1],
            label=msg("Missing values form a group"),
            help=msg("Otherwise rows whose group is not known are left out."),
        ),
        Option("tests", FLAG, msg("Test for differences"), short="test", needs=("by",), place="by"),
        Option(
            "nototals", FLAG, msg("Leave out the total"), short="notot", needs=("by",), place="by"
        ),
        Option(
            "median",
            SomeOrAll(),
            msg("Median and quartiles"),
            msg("The numbers to show this way, and not by mean and SD."),
            short="med",
        ),
        replace(options.EXACT, help=msg("Fisher's exact test for categories."), needs=("tests",)),
        SIMULATE,
        Option(
            "unequal",
            FLAG,
            msg("Allow unequal variances (Welch's test)"),
            short="une",
            needs=("tests",),
        ),
    ),
    analyse,
    doc="""Describe some columns, in all and by group: a paper's Table 1.

    >>> guests = epicore.dtable(epicore.sample("oswego"), "age i.sex", by="ill")
    >>> guests.tables["groups"]["count"].tolist()
    [29.0, 46.0, 75.0]
    """,
    example="sysuse oswego\ndtable age i.sex, by(ill, tests)",
    rows_are_people=True,
    outputs=outputs.DTABLE,
)
