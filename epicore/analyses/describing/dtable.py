"""dtable: who was in the study, as a paper's first table has it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.describing.description_counts import describe, read_groups
from epicore.analyses.describing.description_tables import (
    Variable,
    distribution,
    full_tables,
    group_names,
)
from epicore.analyses.describing.fisher import SIMULATE, advice, fisher
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.errors import InputError, counted, listed, quoted
from epicore.methods.group_tests import equal_means, kruskal_wallis
from epicore.methods.pearson_test import expected_counts, pearson_two_way
from epicore.presentation.exposure_names import as_heading
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import PaperTable
from epicore.presentation.speech import outcome_noun
from epicore.presentation.tables import table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, Variables
from epicore.syntax.prefixed import PREFIXED, resolve_parts

_PEARSON, _FISHER = "Pearson's χ² test", "Fisher's exact test"
_SIMULATED = "Fisher's test with a simulated p"
_SMALL = 5


class Test(NamedTuple):
    method: str
    statistic: float = np.nan
    df: float = np.nan
    p: float = np.nan
    residual_df: float = np.nan


class SomeOrAll(Variables):
    """Columns, or with no brackets all of them."""

    optional = True

    def read(self, text: str) -> object:
        return super().read(text or "_all")

    def check(self, value: object, what: str) -> tuple[str, ...]:
        return super().check("_all" if value is True else value, what)


def analyse(request: Request, records: Records) -> Findings:
    grouping = read_groups(request, records, keep_missing=bool(request["missing"]))
    has_total = bool(grouping.column) and not request["nototals"]
    parts = resolve_parts(request["variables"], records.data)
    if based := [str(part) for part in parts.values() if part.rule or part.base is not None]:
        raise InputError(f"{quoted(based[0])} names a reference, but nothing is compared with one.")
    medians = records.data.expand(request["median"] or ())
    variables = [
        Variable(describe(records, column, part, grouping), has_total, column in medians)
        for column, part in parts.items()
    ]
    numbers = [each.found.column for each in variables if each.found.labels is None]
    if request["median"] != ("_all",) and (odd := [c.name for c in medians if c not in numbers]):
        raise InputError(
            f"median() names {quoted(odd[0])}, which is not among the table's numbers."
        )
    known = [each.found for each in variables if len(each.found.values)]
    if not known:
        raise InputError(
            f"{quoted(variables[0].found.column.name)} is missing in every row in use."
        )
    groups, total = group_names(grouping), grouping.sizes.sum()
    names, sizes = [*groups, *["Total"] * has_total], variables[0].with_total(grouping.sizes)
    tests = [_test(e, grouping.known, request, records) for e in variables if request["tests"]]
    methods = _methods(variables, tests)
    by = f" by {outcome_noun(grouping.column.title) or 'outcome'}" if grouping.column else ""
    split = "; ".join(f"{name}, {size:,.0f}" for name, size in zip(groups, sizes, strict=False))
    people = counted(total, "person", "people") + f" ({split})" * bool(by)
    drawn = next((each for each in known if each.labels is None), known[0])
    return Findings(
        "Description",
        {"N": total},
        (*full_tables(variables, names, sizes), *_tests_table(variables, tests)),
        (),
        Headline("People described", total, kind=Kind.COUNT),
        ((f"The table describes {people}.",),),
        (distribution(drawn, groups, by),),
        tuple(methods),
        paper=PaperTable(
            f"Characteristics of the participants{by}",
            [
                "",
                *(
                    f"{as_heading(name)} (n = {size:,.0f})"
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
            return Test("the Kruskal–Wallis test", *(kruskal_wallis(*cells) if rows.any() else ()))
        method = "Student's t test" if known == 2 else "analysis of variance"
        return Test(method, *(equal_means(*cells) if rows.any() else ()))
    counts = found.counts[:, :known]
    counts = counts[np.ix_(counts.any(axis=1), counts.any(axis=0))]
    if min(counts.shape) < 2:
        return Test(_FISHER if request["exact"] else _PEARSON)
    if request["exact"]:
        if (test := fisher(counts, request)) is None:
            declined = f"Fisher's test would take too long for {name}, so its p is Pearson's."
            records.note(Caution(f"{declined} {advice(request)}"))
        elif test.tables:
            records.note(
                f"Fisher's p for {name} was estimated from {test.tables:,} random tables with the "
                f"same totals, with a Monte Carlo standard error of {test.error:.5f}."
            )
            return Test(_SIMULATED, p=test.p)
        else:
            return Test(_FISHER, p=test.p)
    elif (expected_counts(counts) < _SMALL).mean() > 0.2:
        records.note(Caution(f"Some counts of {name} are small, so prefer the exact test to χ²."))
    return Test(_PEARSON, *pearson_two_way(counts))


def _tests_table(variables: Sequence[Variable], tests: Sequence[Test]) -> list[Table]:
    if not tests:
        return []
    columns: dict[str, object] = {"term": [each.found.column.name for each in variables]}
    columns |= {name: [getattr(test, name) for test in tests] for name in Test._fields[1:]}
    methods = (test.method.removeprefix("the ") for test in tests)
    columns["method"] = [method[0].upper() + method[1:] for method in methods]
    headings = {"term": "Column", "statistic": "χ² or F", "residual_df": "Residual df"}
    return [table("tests", "Tests", columns, kind=Kind.COUNT, headings=headings)]


def _methods(variables: Sequence[Variable], tests: Sequence[Test]) -> list[str]:
    """The first sentence says what the table's own labels do."""
    used = dict.fromkeys(
        "counts and percentages"
        if each.found.labels is not None
        else ("medians with quartiles" if each.uses_median else "means with standard deviations")
        for each in variables
    )
    methods = [f"Participants were described by {', and by '.join(used)}."]
    if any(each.found.labels for each in variables):
        methods.append("Percentages were taken of those with a known value.")
    if tests:
        methods.append(f"Groups were compared by {listed(dict.fromkeys(t.method for t in tests))}.")
    return methods


DTABLE = Analysis(
    "dtable",
    (argument("variables", PREFIXED, "Columns", "Numbers such as age, and categories as i.sex."),),
    (
        *QUALIFIERS,
        Option("by", VARIABLE, "Groups", "The column whose values each get a column of the table."),
        replace(
            options.BY[1],
            label="Missing values form a group",
            help="Otherwise rows whose group is not known are left out.",
        ),
        Option("tests", FLAG, "Test for differences", short="test", needs=("by",), place="by"),
        Option("nototals", FLAG, "Leave out the total", short="notot", needs=("by",), place="by"),
        Option(
            "median",
            SomeOrAll(),
            "Median and quartiles",
            "The numbers to show this way, and not by mean and SD.",
            short="med",
        ),
        replace(options.EXACT, help="Fisher's exact test for categories.", needs=("tests",)),
        SIMULATE,
    ),
    analyse,
    doc="""Describe some columns, in all and by group: a paper's Table 1.

    >>> guests = epicore.dtable(epicore.sample("oswego"), "age i.sex", by="ill")
    >>> guests.tables["groups"]["count"].tolist()
    [29.0, 46.0, 75.0]
    """,
    example="sysuse oswego\ndtable age i.sex, by(ill, tests)",
)
