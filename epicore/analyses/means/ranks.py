"""ranksum, kwallis and centile: medians, and tests on ranks."""

from dataclasses import replace
from functools import partial

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.common.outcome import measurements
from epicore.analyses.means import outputs
from epicore.analyses.means.groups import EXAMPLE, GROUPS, by_group
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.records import Records
from epicore.messages import joined, listed, msg, note, quoted
from epicore.methods.group_tests import chance_of_larger, kruskal_wallis
from epicore.methods.means import percentile_limits
from epicore.methods.tables import Estimates
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import MOST_LINES, Line, PaperTable, WithLimits
from epicore.presentation.tables import (
    EstimateRow,
    TestRow,
    estimate_columns,
    estimates_paper,
    estimates_table,
    table,
    tests_table,
)
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VARIABLES, Number, Numlist

_INTERVALS = msg("Percentiles had binomial confidence intervals, interpolated between ranks.")
_TOO_FEW = note(
    "no-interval",
    msg(
        "With so few values, a confidence limit lies beyond the smallest or the largest of them, "
        "and is not given."
    ),
)


def _compare(request: Request, records: Records, *, only_two: bool) -> Findings:
    found, level = (
        by_group(request, records, request["outcome"], only_two=only_two),
        request["level"],
    )
    test, name = (
        kruskal_wallis(*found.together),
        msg("Wilcoxon rank-sum (Mann–Whitney) test") if only_two else msg("Kruskal–Wallis test"),
    )
    medians = [
        percentile_limits(values, weights, 50, level)
        for values, weights in zip(found.values, found.weights, strict=True)
    ]
    sizes, tested = (
        [each.size for each in found.moments],
        msg("{test}: {p}.", test=name, p=Quantity(test.p, Kind.P)),
    )
    numbers = {"N": sum(sizes), "chi2_adj": test.statistic, "df": test.df, "p": test.p}
    if only_two:
        chance = chance_of_larger(*found.together)
        numbers |= {"z": np.sign(chance - 0.5) * np.sqrt(test.statistic), "porder": chance}
    said = msg("The groups were compared by: {test}, corrected for ties.", test=name)
    listing = listed(
        msg("{value} ({group})", value=Quantity(each.value, Kind.AMOUNT), group=quoted(label))
        for label, each in zip(found.labels, medians, strict=True)
    )
    few = [
        note("small-groups", msg("With fewer than 8 in a group, the p-value is only approximate."))
    ] * (min(sizes) < 8)
    return Findings(
        name,
        numbers,
        (
            tests_table([TestRow(name, test, msg("Corrected for ties"))]),
            table(
                "medians",
                msg("Medians"),
                {"term": found.labels, "n": sizes, **estimate_columns(medians)},
                kind=Kind.AMOUNT,
                headings={"term": msg("Group"), "n": msg("Number"), "estimate": msg("Median")},
            ),
        ),
        (*few, *[_TOO_FEW] * bool(np.isnan(medians).any())),
        Headline(msg("p, {test}", test=name), test.p, kind=Kind.P),
        (
            msg("The medians of {outcome} were {medians}.", outcome=found.subject, medians=listing),
            tested,
        ),
        (found.plot,),
        (said, _INTERVALS),
        paper=PaperTable(
            found.heading,
            ["", msg("Number"), msg("Median")],
            [
                Line(label, [Quantity(size, Kind.COUNT), WithLimits(*each, Kind.AMOUNT)])
                for label, size, each in zip(found.labels, sizes, medians, strict=True)
            ],
            [tested, _INTERVALS],
        ),
    )


def _centile(request: Request, records: Records) -> Findings:
    rows, level = list[EstimateRow](), request["level"]
    for column in records.data.expand(request["columns"]):
        (own := records.fork()).require(column)
        leave_out_unsure(own, column)
        records.note(*own.notes)
        values, weights = measurements(own, column), own.weighted(np.ones(len(own)))
        for percent in request["centile"]:
            label = msg("Median") if percent == 50 else msg("Percentile {percent}", percent=percent)
            rows.append(
                EstimateRow(
                    joined([column.title, label], ", "),
                    percentile_limits(values, weights, percent, level),
                    msg("Binomial"),
                    Kind.AMOUNT,
                )
            )
    last, first, title = rows[-len(request["centile"]) :], rows[0], msg("Percentiles")
    return Findings(
        title,
        {"N": weights.sum()}
        | {
            f"{key}_{at}": value
            for at, row in enumerate(last, 1)
            for key, value in zip(("c", "lb", "ub"), row.estimate, strict=True)
        },
        (estimates_table(rows),),
        (_TOO_FEW,) * bool(np.isnan([row.estimate for row in rows]).any()),
        Headline(first.term, *first.estimate, Kind.AMOUNT),
        (
            msg(
                "{measure}: {value} ({interval}).",
                measure=first.term,
                value=Quantity(first.estimate.value, Kind.AMOUNT),
                interval=interval(first.estimate, level, Kind.AMOUNT),
            ),
        ),
        (
            level_plot(
                title,
                [row.term for row in rows],
                Estimates(*np.array([row.estimate for row in rows]).T),
                Kind.AMOUNT,
            ),
        ),
        (_INTERVALS,),
        paper=estimates_paper(title, rows[:MOST_LINES], [_INTERVALS]),
    )


_OPTIONS = (*QUALIFIERS, replace(GROUPS, required=True), options.LEVEL)
RANKSUM = Analysis(
    "ranksum",
    (options.MEASUREMENT,),
    _OPTIONS,
    partial(_compare, only_two=True),
    doc="Compare two groups by the Wilcoxon rank-sum (Mann–Whitney) test.",
    example=EXAMPLE + "ranksum grams, by(smoked)",
    rows_are_people=True,
    outputs=outputs.RANKS,
)
KWALLIS = Analysis(
    "kwallis",
    (options.MEASUREMENT,),
    _OPTIONS,
    partial(_compare, only_two=False),
    doc="Compare several groups by the Kruskal–Wallis test.",
    example=EXAMPLE + "kwallis grams, by(race)",
    rows_are_people=True,
    outputs=outputs.RANKS,
)
CENTILE = Analysis(
    "centile",
    (argument("columns", VARIABLES, msg("Columns")),),
    (
        *QUALIFIERS,
        Option(
            "centile",
            Numlist(Number(0, 100, strict=True)),
            msg("Percentiles"),
            default=(50.0,),
            short="c",
        ),
        options.LEVEL,
    ),
    _centile,
    doc="Give a median, or other percentiles, with confidence intervals.",
    example=EXAMPLE + "centile grams, centile(50 10 90)",
    rows_are_people=True,
    outputs=outputs.CENTILE,
)
