"""svy: tabulate and svy: dtable: weighted cross-tables, and a weighted Table 1."""

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.group_labels import group_labels
from epicore.analyses.describing.description_counts import describe, read_groups
from epicore.analyses.describing.description_tables import group_names
from epicore.analyses.describing.dtable import DTABLE
from epicore.analyses.surveys import estimates, outputs
from epicore.analyses.surveys.design import OPTIONS, read_survey
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name, spelt_out
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import Message, Text, joined, msg, person_count, quoted
from epicore.methods import survey as methods
from epicore.methods.group_tests import FTest
from epicore.methods.tables import floats, quietly
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import Cell, Line, PaperTable, WithLimits
from epicore.presentation.plots import Bars
from epicore.presentation.tables import estimate_columns, table
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE
from epicore.syntax.prefixed import resolve_parts

_RAO_SCOTT, _WALD = msg("Rao–Scott F test"), msg("Adjusted Wald test")


def _tests_table(terms: list[Text], tests: list[FTest], names: list[Message]) -> Table:
    statistic, df, p, residual = zip(*tests, strict=True)
    columns = {
        "term": terms,
        "statistic": statistic,
        "df": df,
        "residual_df": residual,
        "p": p,
        "method": names,
    }
    return table(
        "tests",
        msg("Tests"),
        columns,
        kinds={"df": Kind.AMOUNT, "residual_df": Kind.AMOUNT},
        headings={"statistic": "F", "residual_df": msg("Residual df")},
    )


def _tabulate(request: Request, records: Records) -> Findings:
    if not request["columns"]:
        return estimates.analyse(estimates.PROPORTION, request, records, [request["rows"]])
    survey, level = read_survey(request, records), request["level"]
    pair = [records.data.variable(request[name]) for name in ("rows", "columns")]
    records.require(*pair)
    for column in pair:
        leave_out_unsure(records, column)
    down, across = (stratify(records, [column]) for column in pair)
    survey.check_size(down.count * across.count)
    sample, clusters, weights = survey.sample, survey.clusters, survey.weights
    rows, columns = down.codes.astype(np.intp), across.codes.astype(np.intp)
    test, cells = methods.rao_scott(sample, clusters, weights, rows, columns), []
    for row, column in np.ndindex(down.count, across.count):
        is_inside = (rows == row) & (columns == column)
        whole = (
            rows == row if request["row"] else columns == column if request["column"] else rows >= 0
        )
        cells.append(
            (
                is_inside.sum(),
                methods.estimate(
                    sample, clusters, weights, floats(is_inside), floats(whole)
                ).logit_limits(level, sample.df),
            )
        )
    sides, heads = group_labels(down), group_labels(across)
    title = msg(
        "Weighted distribution of {rows} by {columns}", rows=down.names, columns=across.names
    )
    base = (
        msg("Percentages are of each row.")
        if request["row"]
        else msg("Percentages are of each column.")
        if request["column"]
        else msg("Percentages are of the whole table.")
    )
    said = msg(
        "The Rao–Scott test of association gave F = {statistic} ({p}).",
        statistic=Quantity(test.statistic, Kind.STATISTIC),
        p=Quantity(test.p, Kind.P),
    )
    shares, width = (
        np.array([found.value for _, found in cells]).reshape(down.count, -1),
        across.count,
    )
    return Findings(
        msg("Weighted cross-table"),
        survey.stored
        | {
            "F_Pear": test.statistic,
            "df1_Pear": test.df,
            "df2_Pear": test.residual_df,
            "p_Pear": test.p,
        },
        (
            table(
                "cells",
                title,
                {
                    "term": [each for each in sides for _ in heads],
                    "group": heads * len(sides),
                    "count": [count for count, _ in cells],
                    **estimate_columns([found for _, found in cells]),
                },
                kind=Kind.PERCENT,
                kinds={"group": Kind.TEXT, "count": Kind.COUNT},
                headings={"term": down.title, "group": across.title, "count": msg("Unweighted n")},
            ),
            _tests_table([msg("Association")], [test], [_RAO_SCOTT]),
        ),
        (),
        Headline(msg("p, {test}", test=_RAO_SCOTT), test.p, kind=Kind.P),
        (said,),
        (
            Bars(
                title,
                down.title,
                msg("Per cent"),
                sides,
                list(zip(heads, 100 * shares.T, strict=True)),
                stacked=False,
            ),
        ),
        (
            survey.method,
            msg("Association was tested by the second-order Rao–Scott correction of Pearson's χ²."),
        ),
        paper=PaperTable(
            title,
            [down.title, *[msg("n"), msg("Estimate")] * width],
            [
                Line(
                    side,
                    [
                        cell
                        for count, found in cells[at * width : (at + 1) * width]
                        for cell in (Quantity(count, Kind.COUNT), WithLimits(*found, Kind.PERCENT))
                    ],
                )
                for at, side in enumerate(sides)
            ],
            [base, survey.method, said],
            ["", *(head for head in heads for _ in range(2))],
        ),
    )


@quietly
def _describe(request: Request, records: Records) -> Findings:
    survey = read_survey(request, records)
    grouping = read_groups(request, records, keep_missing=False)
    names: list[Text] = [*group_names(grouping), *[msg("Total")] * bool(grouping.column)]
    sample, lines, numbers, tests = (
        survey.sample,
        list[Line](),
        list[tuple[Text, Text, Text, float, float]](),
        list[tuple[Text, FTest, Message]](),
    )
    for column, part in resolve_parts(request["variables"], records.data).items():
        found = describe(records, column, part, grouping)
        if not len(found.values):
            raise InputError(
                msg("{name} is missing in every row in use.", name=quoted(column.name))
            )
        clusters, weights, values = (
            survey.all_clusters[found.rows],
            survey.all_weights[found.rows],
            found.values,
        )
        members = [
            *(found.groups == at for at in range(len(grouping.labels))),
            *[found.groups >= 0] * bool(grouping.column),
        ]
        p: list[Cell] = []
        if request["tests"]:
            survey.check_size(len(found.labels or [0]) * len(grouping.labels))
            groups = np.unique(found.groups, return_inverse=True)[1]
            test = (
                methods.equal_means(sample, clusters, weights, values, groups)
                if found.labels is None
                else methods.rao_scott(sample, clusters, weights, values.astype(np.intp), groups)
            )
            tests.append((column.name, test, _WALD if found.labels is None else _RAO_SCOTT))
            p = [Quantity(test.p, Kind.P)]
        if found.labels is None:
            means = [weights[rows] @ values[rows] / weights[rows].sum() for rows in members]
            sds = [
                np.sqrt(
                    weights[rows]
                    @ (values[rows] - mean) ** 2
                    / weights[rows].sum()
                    * rows.sum()
                    / (rows.sum() - 1)
                )
                for rows, mean in zip(members, means, strict=True)
            ]
            lines.append(
                Line(
                    joined([column.title, msg("mean (SD)")], ", "),
                    [
                        *(
                            msg("{mean} ({sd})", mean=Quantity(mean), sd=Quantity(sd))
                            for mean, sd in zip(means, sds, strict=True)
                        ),
                        *p,
                    ],
                )
            )
            numbers += [
                (column.name, "", name, rows.sum(), mean)
                for name, rows, mean in zip(names, members, means, strict=True)
            ]
        else:
            lines.append(
                Line(
                    msg("{group}, n (weighted %)", group=column.title),
                    [*[""] * len(names), *p] if p else (),
                    "group",
                )
            )
        for at, label in enumerate(spelt_out(found.labels or [])):
            cells = [
                (
                    float(np.count_nonzero(rows & (values == at))),
                    weights[rows] @ (values[rows] == at) / weights[rows].sum(),
                )
                for rows in members
            ]
            lines.append(
                Line(
                    label,
                    [
                        msg(
                            "{mean} ({sd})",
                            mean=Quantity(count, Kind.COUNT),
                            sd=Quantity(share, Kind.PERCENT),
                        )
                        for count, share in cells
                    ],
                    "level",
                )
            )
            numbers += [
                (column.name, label, name, *cell) for name, cell in zip(names, cells, strict=True)
            ]
        if found.missing.any():
            lines.append(
                Line(
                    msg("Missing"),
                    [
                        Quantity(count, Kind.COUNT)
                        for count in (*found.missing, found.missing.sum())[: len(names)]
                    ],
                    "level",
                )
            )
    title = (
        msg("Characteristics of the participants by {group}", group=column_name(grouping.column))
        if grouping.column
        else msg("Characteristics of the participants")
    )
    tested = [
        msg(
            "Tests of a difference between the groups: {tests}.",
            tests=joined(dict.fromkeys(name for *_, name in tests), "; "),
        )
    ] * bool(tests)
    contents = dict(
        zip(("term", "level", "group", "n", "estimate"), zip(*numbers, strict=True), strict=True)
    )
    return Findings(
        msg("Weighted description"),
        survey.stored,
        (
            table(
                "description",
                title,
                contents,
                kind=Kind.PROPORTION,
                kinds={"level": Kind.TEXT, "group": Kind.TEXT, "n": Kind.COUNT},
                headings={"term": msg("Column"), "n": msg("Unweighted n")},
            ),
            *(
                [
                    _tests_table(
                        [each[0] for each in tests],
                        [each[1] for each in tests],
                        [each[2] for each in tests],
                    )
                ]
                if tests
                else []
            ),
        ),
        (),
        Headline(msg("People described"), len(records), kind=Kind.COUNT),
        (msg("The table describes {people}.", people=person_count(len(records))),),
        methods=(survey.method, *tested),
        paper=PaperTable(
            title,
            [
                "",
                *(
                    msg("{group} (n = {size})", group=name, size=size)
                    for name, size in zip(
                        names, (*grouping.sizes, grouping.sizes.sum()), strict=False
                    )
                ),
                *["p"] * bool(tests),
            ],
            lines,
            [survey.method, *tested],
        ),
    )


_ALWAYS = msg("Accepted as in Stata. They are always shown.")
SVY_TABULATE = Analysis(
    "svy: tabulate",
    (
        argument("rows", VARIABLE, msg("Rows")),
        argument("columns", VARIABLE, msg("Columns"), required=False),
    ),
    (
        *OPTIONS,
        Option("row", FLAG, msg("Percentages of each row"), conflicts=("column", "cell")),
        Option("column", FLAG, msg("Percentages of each column"), short="col", conflicts=("cell",)),
        Option("cell", FLAG, msg("Percentages of the whole table"), short="cel"),
        *(
            Option(name, FLAG, msg("Printing"), _ALWAYS)
            for name in ("ci", "obs", "percent", "pearson")
        ),
    ),
    _tabulate,
    doc="Cross two columns of a survey, and test their association by the Rao–Scott F.",
    example=estimates.EXAMPLE + "svy: tabulate race high_cholesterol, row",
    chooses_rows=False,
    rows_are_people=True,
    needs_svyset=True,
    outputs=outputs.TABULATE,
)
SVY_DTABLE = Analysis(
    "svy: dtable",
    DTABLE.arguments,
    (*OPTIONS, DTABLE.declared["by"], DTABLE.declared["tests"]),
    _describe,
    doc="Describe the people in a survey, with weighted means and percentages: a paper's Table 1.",
    example=estimates.EXAMPLE + "svy: dtable i.age i.race, by(sex, tests)",
    chooses_rows=False,
    rows_are_people=True,
    needs_svyset=True,
    outputs=outputs.DTABLE,
)
