"""oneway: the means of several groups."""

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.group_labels import among_group
from epicore.analyses.means import outputs
from epicore.analyses.means.groups import EXAMPLE, by_group, group_line, groups_table
from epicore.dataset.records import Records
from epicore.messages import msg, quoted
from epicore.methods.group_tests import equal_means
from epicore.methods.means import TTest, equal_means_welch, two_means
from epicore.methods.tables import quietly
from epicore.presentation.comparisons import Frequency, comparison
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Cell, Line, PaperTable, WithLimits
from epicore.presentation.tables import EstimateRow, estimates_table, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE

_USUAL, _WELCH = msg("Analysis of variance"), msg("Welch's analysis of variance")


@quietly
def _analyse(request: Request, records: Records) -> Findings:
    found, level = by_group(request, records, request["outcome"]), request["level"]
    groups, first = found.moments, found.moments[0]
    tests = {_USUAL: equal_means(*found.together), _WELCH: equal_means_welch(groups)}
    method = _WELCH if request["unequal"] else _USUAL
    test, (sizes, _, sds) = tests[method], np.array(groups).T
    pooled = np.nansum((sizes - 1) * sds**2) / test.residual_df
    differences = [
        (
            two_means(each, first, "satterthwaite")
            if request["unequal"]
            else TTest(
                each.mean - first.mean,
                np.sqrt(pooled * (1 / each.size + 1 / first.size)),
                test.residual_df,
            )
        ).limits(level)
        for each in groups[1:]
    ]
    assert found.groups is not None
    lead = comparison(
        Frequency.MEAN,
        found.subject,
        (among_group(found.groups, 1), among_group(found.groups, 0)),
        differences[0],
        level,
        Kind.COEFFICIENT,
    )
    tested = msg("{test}: {p}.", test=method, p=Quantity(test.p, Kind.P))
    said = msg("Means were compared by: {test}.", test=method)
    statistic, df, p, residual = zip(*tests.values(), strict=True)
    cells: list[Cell] = [msg("0 (reference)"), *(WithLimits(*each) for each in differences)]
    return Findings(
        method,
        {
            "N": sizes.sum(),
            "F": test.statistic,
            "df_m": test.df,
            "df_r": test.residual_df,
            "p": test.p,
        },
        (
            table(
                "tests",
                msg("Tests"),
                {
                    "term": list(tests),
                    "statistic": statistic,
                    "df": df,
                    "residual_df": residual,
                    "p": p,
                },
                kind=Kind.AMOUNT,
                headings={"term": msg("Test"), "statistic": "F", "residual_df": msg("Residual df")},
            ),
            estimates_table(
                [
                    EstimateRow(label, each, method)
                    for label, each in zip(found.labels[1:], differences, strict=True)
                ],
                title=msg("Differences in means"),
            ),
            groups_table(found.labels, groups, level),
        ),
        (),
        Headline(
            msg(
                "{measure} for {term} against {reference}",
                measure=msg("Difference in means"),
                term=quoted(found.labels[1]),
                reference=quoted(found.labels[0]),
            ),
            *differences[0],
        ),
        (lead, tested),
        (found.plot,),
        (said,),
        paper=PaperTable(
            found.heading,
            ["", msg("Number"), msg("Mean (SD)"), msg("Difference")],
            [
                Line(label, [*group_line(label, each).cells, cell])
                for label, each, cell in zip(found.labels, groups, cells, strict=True)
            ],
            [tested, msg("The intervals are not widened for multiple comparisons.")],
        ),
    )


ONEWAY = Analysis(
    "oneway",
    (options.MEASUREMENT, argument("by", VARIABLE, msg("Groups to compare"))),
    (
        *QUALIFIERS,
        Option("unequal", FLAG, msg("Allow unequal variances (Welch's test)"), short="une"),
        Option(
            "tabulate",
            FLAG,
            msg("Printing"),
            msg("Accepted as in Stata. They are always shown."),
            short="t",
        ),
        options.LEVEL,
    ),
    _analyse,
    doc="Compare the means of several groups by analysis of variance.",
    example=EXAMPLE + "oneway grams race",
    rows_are_people=True,
    outputs=outputs.ONEWAY,
)
