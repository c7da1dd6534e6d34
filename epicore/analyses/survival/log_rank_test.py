"""sts test: the log-rank test, within strata and for trend."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.follow_up.follow_up_notes import with_rows_left_out
from epicore.analyses.follow_up.person_time import follow
from epicore.analyses.survival import outputs
from epicore.analyses.survival.kaplan_meier import EXAMPLE
from epicore.analyses.survival.spells import read_groups, read_spells
from epicore.analyses.survival.survival_plots import survival_curves
from epicore.dataset.levels import order_levels
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_names
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import msg, quoted, warning
from epicore.methods.survival import KaplanMeier, log_rank
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.tables import TestRow, table, tests_table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLES


def _analyse(request: Request, records: Records) -> Findings:
    columns, within = (records.data.expand(request[name] or ()) for name in ("groups", "strata"))
    if both := [column.name for column in columns if column in within]:
        raise InputError(
            msg("{both} is compared, so it cannot also be adjusted for.", both=quoted(both[0]))
        )
    study = follow(request, records, [*columns, *within])
    spells, (codes, labels), strata = (
        read_spells(study),
        read_groups(records, columns),
        stratify(records, within),
    )
    if len(labels) < 2 or not spells.is_event.any():
        raise InputError(msg("The test needs two or more groups, and at least one event."))
    found = log_rank(
        spells, codes, len(labels), strata.codes.astype(np.intp), wilcoxon=bool(request["wilcoxon"])
    )
    name = msg("Wilcoxon (Breslow) test") if request["wilcoxon"] else msg("Log-rank test")
    method = (
        msg("{test}, stratified by {strata}", test=name, strata=strata.names) if within else name
    )
    tests = {"": TestRow(msg("Equality of the curves"), found.test, method)}
    if request["trend"]:
        levels = order_levels(records, columns[0], request["levels"], request["scores"])
        if len(columns) > 1 or levels.scores is None:
            raise InputError(
                levels.note
                if len(columns) == 1
                else msg("A trend needs the groups of just one column.")
            )
        records.note(levels.note)
        scores = np.zeros(len(labels))
        scores[codes] = levels.scores[levels.codes(records)]
        tests["_tr"] = TestRow(msg("Trend"), found.trend(scores), method)
    reading = [
        msg(
            "{term}: χ² = {statistic} on {df} df ({p}).",
            term=row.term,
            statistic=Quantity(row.test.statistic, Kind.STATISTIC),
            df=Quantity(row.test.df, Kind.COUNT),
            p=Quantity(row.test.p, Kind.P),
        )
        for row in tests.values()
    ]
    title = msg(
        "Observed and expected events of {outcome} by {groups}",
        outcome=study.event.outcome,
        groups=column_names(columns),
    )
    people, lead = study.people(codes, len(labels)), list(tests.values())[-1]
    curves = [KaplanMeier(spells.select(codes == at), 95.0) for at in range(len(labels))]
    notes = [
        warning(
            "not-compared",
            msg(
                "Some groups were never at risk at the same time as the others, so the test "
                "leaves them out."
            ),
        )
    ] * (found.test.df < len(labels) - 1)
    said = msg("Survival curves were compared by: {test}.", test=method)
    findings = Findings(
        name,
        {
            key + ending: value
            for ending, row in tests.items()
            for key, value in zip(("chi2", "df", "p"), row.test, strict=True)
        },
        (
            tests_table(list(tests.values())),
            table(
                "events",
                title,
                {"term": labels, "observed": found.observed, "expected": found.expected},
                kinds={"observed": Kind.COUNT},
                headings={"term": msg("Group")},
            ),
        ),
        tuple(notes),
        Headline(
            msg("p, {test}", test=lead.term if request["trend"] else name), lead.test.p, kind=Kind.P
        ),
        tuple(reading[::-1]),
        (
            survival_curves(
                study,
                msg(
                    "{measure} by {heading}",
                    measure=msg("Survival without {outcome}", outcome=study.event.outcome),
                    heading=column_names(columns),
                ),
                labels,
                curves,
                [np.empty(0)] * len(labels),
                as_risk=False,
                has_bands=False,
            ),
        ),
        (said,),
        paper=PaperTable(
            title,
            ["", msg("People"), msg("Observed"), msg("Expected")],
            [
                Line(
                    label,
                    [
                        Quantity(people[at], Kind.COUNT),
                        Quantity(found.observed[at], Kind.COUNT),
                        Quantity(found.expected[at]),
                    ],
                )
                for at, label in enumerate(labels)
            ],
            [said, *reading],
        ),
    )
    return with_rows_left_out(findings, study)


STS_TEST = Analysis(
    "sts test",
    (argument("groups", VARIABLES, msg("Groups to compare")),),
    (
        *QUALIFIERS,
        Option(
            "strata",
            VARIABLES,
            msg("Stratify by"),
            msg("The columns whose combinations make the strata."),
            short="st",
        ),
        Option("trend", FLAG, msg("Test for trend"), short="tr"),
        *(replace(each, needs=("trend",)) for each in options.LEVELS),
        Option("logrank", FLAG, msg("Log-rank test"), short="l", conflicts=("wilcoxon",)),
        Option(
            "wilcoxon",
            FLAG,
            msg("Wilcoxon (Breslow) test"),
            msg("It gives more weight to early events."),
            short="w",
        ),
    ),
    _analyse,
    doc="Compare survival curves by the log-rank test.",
    example=EXAMPLE + "sts test treatment",
    aliases=("sts t",),
    needs_stset=True,
    outputs=outputs.LOG_RANK,
)
