"""interaction: the joint effect of two exposures, on the additive and multiplicative scales."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.measures import ODDS_RATIO, RISK_RATIO
from epicore.analyses.two_by_two import outputs
from epicore.analyses.two_by_two.joint_counts import JointCounts, tabulate_joint
from epicore.dataset.coding import Coding
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name, name_side
from epicore.messages import (
    Message,
    Note,
    Text,
    joined,
    listed,
    msg,
    note,
    quoted,
    sentences,
    warning,
)
from epicore.methods.interaction import BOTH, FIRST, NEITHER, SECOND, JointGroups
from epicore.methods.tables import Estimate
from epicore.presentation.comparisons import interval, title_by
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.group_names import name_event
from epicore.presentation.paper import REFERENCE, Cell, Line, PaperTable, Share, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.tables import EstimateRow, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE

_MEASURES = {
    "reri": msg("Relative excess risk due to interaction (RERI)"),
    "ap": msg("Attributable proportion"),
    "s": msg("Synergy index"),
    "mult": msg("Ratio of ratios"),
}
_METHOD = msg(
    "Interaction was measured on the additive and multiplicative scales, with confidence "
    "intervals by the delta method (Hosmer and Lemeshow, 1992)."
)
_NULLS = msg(
    "If the effects add, RERI and the attributable proportion are 0 and the synergy index is 1. "
    "If they multiply, the ratio of ratios is 1."
)
_RARE = note(
    "rare-outcome",
    msg("From odds ratios, the measures approximate those for risks only if the outcome is rare."),
)


def analyse(request: Request, records: Records) -> Findings:
    counts, level, odds = tabulate_joint(request, records), request["level"], bool(request["or"])
    joint = JointGroups.of(counts.cases, counts.totals, odds=odds)
    measure = ODDS_RATIO if odds else RISK_RATIO
    a, b = (_name(coding) for coding in (counts.first, counts.second))
    names = {"first": column_name(counts.first.column), "second": column_name(counts.second.column)}
    groups = [
        msg("Neither"),
        msg("{exposure} alone", exposure=a),
        msg("{exposure} alone", exposure=b),
        msg("Both"),
    ]
    within = [
        msg("{exposure}, among those with {other}", exposure=x, other=y)
        for x, y in ((a, b), (b, a))
    ]
    contrasts = [
        *((groups[at], at, NEITHER) for at in (FIRST, SECOND, BOTH)),
        (within[0], BOTH, SECOND),
        (within[1], BOTH, FIRST),
    ]
    ratios = [
        EstimateRow(label, joint.ratio(group, reference).limits(level).only(), msg("Wald"))
        for label, group, reference in contrasts
    ]
    found = {key: e.limits(level).only() for key, e in joint.interaction()._asdict().items()}
    measures = [
        EstimateRow(_MEASURES[key], each, msg("Delta method")) for key, each in found.items()
    ]
    noncases = msg("Controls") if odds else msg("Noncases")
    cells = {"cases": counts.cases, "noncases": counts.totals - counts.cases}
    value, lower, upper = np.array([row.estimate for row in ratios[:3]]).T
    event = name_event(counts.outcome.column, counts.outcome.coding)
    return Findings(
        msg("Interaction of two exposures"),
        {"N": counts.totals.sum()}
        | {
            name: number
            for key, each in found.items()
            for name, number in stored(key, each).items()
        },
        (
            table(
                "counts",
                msg("Counts"),
                {"term": groups, **cells, "total": counts.totals},
                kind=Kind.COUNT,
                headings={"term": msg("Exposed to"), "noncases": noncases},
            ),
            estimates_table(ratios, "ratios", msg("Odds ratios") if odds else msg("Risk ratios")),
            estimates_table(measures, "interaction", msg("Interaction")),
        ),
        (*_notes(counts, joint, groups, ratios, found["s"]), *[_RARE] * odds),
        Headline(_MEASURES["reri"], *found["reri"]),
        (_reading(measure.term, ratios, level),),
        (
            Forest(
                msg("Joint effect of {first} and {second}", **names),
                measure.name,
                groups[1:],
                value,
                lower,
                upper,
            ),
        ),
        (_METHOD,),
        paper=PaperTable(
            msg(
                "{title}, alone and together",
                title=title_by(measure.frequency, event.outcome, listed(names.values())),
            ),
            ("", msg("Cases/controls") if odds else msg("Cases/total (%)"), msg("Estimate")),
            _lines(counts, measure.name, ratios, measures, odds=odds),
            (_NULLS, msg("Confidence intervals are by the delta method."), *[_RARE] * odds),
        ),
    )


def _name(coding: Coding) -> Text:
    """An exposure's title, with its exposed side unless that is plainly yes."""
    return name_side(coding.column, coding.yes).in_full


def _reading(measure: Text, ratios: list[EstimateRow], level: float) -> Message:
    a, b, both = (row.estimate for row in ratios[:3])
    if not all(math.isfinite(each.value) for each in (a, b, both)):
        return msg("The joint effect cannot be set against the separate ones. The notes say why.")
    found = msg(
        "With both exposures the {measure} was {ratio} ({interval}).",
        measure=measure,
        ratio=Quantity(both.value),
        interval=interval(both, level),
    )
    said = {"added": Quantity(a.value + b.value - 1), "multiplied": Quantity(a.value * b.value)}
    if a.value + b.value < 1:
        return sentences(
            found, msg("It would be {multiplied} if their effects multiplied.", **said)
        )
    return sentences(
        found,
        msg(
            "It would be {added} if their effects added, and {multiplied} if their effects "
            "multiplied.",
            **said,
        ),
    )


def _lines(
    counts: JointCounts,
    measure: Text,
    ratios: list[EstimateRow],
    measures: list[EstimateRow],
    *,
    odds: bool,
) -> list[Line]:
    sizes: list[Cell] = [
        joined([msg("{number}", number=k), msg("{number}", number=n - k)], "/")
        if odds
        else Share(k, n)
        for k, n in zip(counts.cases, counts.totals, strict=True)
    ]

    def line(row: EstimateRow, size: Cell = "") -> Line:
        return Line(row.term, (size, WithLimits(*row.estimate)), "level")

    return [
        Line(msg("{measure} against neither exposure", measure=measure), role="group"),
        Line(msg("Neither"), (sizes[NEITHER], REFERENCE), "level"),
        *map(line, ratios[:3], sizes[1:]),
        Line(msg("{measure} where the other is present", measure=measure), role="group"),
        *map(line, ratios[3:]),
        Line(msg("Interaction"), role="group"),
        *map(line, measures),
    ]


def _notes(
    counts: JointCounts,
    joint: JointGroups,
    groups: Sequence[Text],
    ratios: list[EstimateRow],
    synergy: Estimate,
) -> list[Note]:
    notes: list[Note] = []
    if len(empty := np.flatnonzero(~np.isfinite(joint.log_variances))):
        notes.append(
            warning(
                "zero-cell",
                msg(
                    "There is a zero count in {empty}, so the measures of interaction have no "
                    "confidence intervals. Nothing was added to the counts.",
                    empty=listed(quoted(groups[at]) for at in empty.tolist()),
                ),
            )
        )
    elif np.isnan(synergy.value):
        notes.append(
            note(
                "no-synergy-index",
                msg(
                    "There is no synergy index: it needs the joint ratio to exceed 1, and the "
                    "separate ratios to add up to more than 2."
                ),
            )
        )
    for coding, row in zip((counts.first, counts.second), ratios, strict=False):
        if row.estimate.value < 1:
            notes.append(
                warning(
                    "preventive-exposure",
                    msg(
                        "{exposure} looks preventive: its ratio alone is below 1. The additive "
                        "measures are meant for exposures that raise the risk, so code them to "
                        "make the group at lowest risk the reference.",
                        exposure=quoted(_name(coding)),
                    ),
                )
            )
    return notes


INTERACTION = Analysis(
    "interaction",
    (
        options.CASE,
        replace(options.EXPOSURE, label=msg("First exposure")),
        argument("second", VARIABLE, msg("Second exposure"), msg("The other yes/no exposure.")),
    ),
    (
        *QUALIFIERS,
        Option(
            "or",
            FLAG,
            msg("Use odds ratios"),
            msg("For a case–control study, which gives no risks."),
        ),
        options.BINOMIAL,
        options.LEVEL,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
        *(
            replace(
                o,
                name=f"{o.name}2",
                help=msg("{help} This is for the second exposure.", help=o.help),
            )
            for o in options.EXPOSURE_CODING
        ),
    ),
    analyse,
    doc="""Measure the interaction of two yes/no exposures: RERI, attributable proportion, synergy.

    >>> cancer = epicore.sample("oral_cancer")
    >>> joint = epicore.interaction(cancer, "case", "alcohol", "smoking", fweight="count", or_=True)
    >>> round(joint.r["reri"], 2)
    3.74
    """,
    example="sysuse oral_cancer\ninteraction case alcohol smoking [fw=count], or",
    rows_are_people=True,
    outputs=outputs.INTERACTION,
)
