"""interaction: the joint effect of two exposures, on the additive and multiplicative scales."""

import math
from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.two_by_two.joint_counts import JointCounts, tabulate_joint
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.errors import listed, quoted
from epicore.methods.interaction import BOTH, FIRST, NEITHER, SECOND, JointGroups
from epicore.methods.tables import Estimate
from epicore.presentation import sentences
from epicore.presentation.exposure_names import exposure_name, row_label
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence
from epicore.presentation.group_names import name_event
from epicore.presentation.paper import Cell, Line, PaperTable, Share, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.speech import capital, spoken
from epicore.presentation.tables import EstimateRow, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE

_MEASURES = {
    "reri": "Relative excess risk due to interaction (RERI)",
    "ap": "Attributable proportion",
    "s": "Synergy index",
    "mult": "Ratio of ratios",
}
_METHOD = (
    "Interaction was measured on the additive and multiplicative scales, with limits by the delta "
    "method (Hosmer and Lemeshow, 1992)."
)
_NULLS = (
    "If the effects add, RERI and the attributable proportion are 0 and the synergy index is 1. If "
    "they multiply, the ratio of ratios is 1."
)
_RARE = "From odds ratios, the measures approximate those for risks only if the outcome is rare."


def analyse(request: Request, records: Records) -> Findings:
    counts, level, odds = tabulate_joint(request, records), request["level"], bool(request["or"])
    joint = JointGroups.of(counts.cases, counts.totals, odds=odds)
    measure = "Odds ratio" if odds else "Risk ratio"
    a, b = (spoken(exposure_name(coding)) for coding in (counts.first, counts.second))
    groups = ["Neither", capital(f"{a} alone"), capital(f"{b} alone"), "Both"]
    contrasts = [
        *((groups[at], at, NEITHER) for at in (FIRST, SECOND, BOTH)),
        (f"{a}, among those with {b}", BOTH, SECOND),
        (f"{b}, among those with {a}", BOTH, FIRST),
    ]
    ratios = [
        EstimateRow(label, joint.ratio(group, reference).limits(level).only(), "Wald")
        for label, group, reference in contrasts
    ]
    found = {key: e.limits(level).only() for key, e in joint.interaction()._asdict().items()}
    measures = [EstimateRow(_MEASURES[key], each, "Delta method") for key, each in found.items()]
    noncases = "Controls" if odds else "Noncases"
    cells = {"cases": counts.cases, "noncases": counts.totals - counts.cases}
    value, lower, upper = np.array([row.estimate for row in ratios[:3]]).T
    event = name_event(counts.outcome.column, counts.outcome.coding)
    return Findings(
        "Interaction of two exposures",
        {"N": counts.totals.sum()}
        | {
            name: number
            for key, each in found.items()
            for name, number in stored(key, each).items()
        },
        (
            table(
                "counts",
                "Counts",
                {"term": groups, **cells, "total": counts.totals},
                kind=Kind.COUNT,
                headings={"term": "Exposed to", "noncases": noncases},
            ),
            estimates_table(ratios, "ratios", f"{measure}s"),
            estimates_table(measures, "interaction", "Interaction"),
        ),
        (*_notes(counts, joint, groups, ratios, found["s"]), *[_RARE] * odds),
        Headline(_MEASURES["reri"], *found["reri"]),
        (_reading(measure, ratios, level),),
        (Forest(f"Joint effect of {a} and {b}", measure, groups[1:], value, lower, upper),),
        (_METHOD,),
        paper=PaperTable(
            f"{measure}s{event.after('for')} by {a} and {b}, alone and together",
            ("", "Cases/controls" if odds else "Cases/total (%)", "Estimate"),
            _lines(counts, measure, ratios, measures, odds=odds),
            (_NULLS, "Limits are by the delta method.", *[_RARE] * odds),
        ),
    )


def _reading(measure: str, ratios: list[EstimateRow], level: float) -> Sentence:
    a, b, both = (row.estimate for row in ratios[:3])
    if not all(math.isfinite(each.value) for each in (a, b, both)):
        return ("The joint effect cannot be set against the separate ones. The notes say why.",)
    added: Sentence = (Quantity(a.value + b.value - 1), " if their effects added, and ")
    return (
        f"With both exposures the {measure.lower()} was ",
        Quantity(both.value),
        *sentences.interval(both, level),
        ". It would be ",
        *(added if a.value + b.value >= 1 else ()),
        Quantity(a.value * b.value),
        " if their effects multiplied.",
    )


def _lines(
    counts: JointCounts,
    measure: str,
    ratios: list[EstimateRow],
    measures: list[EstimateRow],
    *,
    odds: bool,
) -> list[Line]:
    sizes: list[Cell] = [
        (Quantity(k, Kind.COUNT), "/", Quantity(n - k, Kind.COUNT)) if odds else Share(k, n)
        for k, n in zip(counts.cases, counts.totals, strict=True)
    ]

    def line(row: EstimateRow, size: Cell = "") -> Line:
        return Line(row_label(row.term), (size, WithLimits(*row.estimate)), "level")

    return [
        Line(f"{measure} against neither exposure", role="group"),
        Line("Neither", (sizes[NEITHER], "1 (reference)"), "level"),
        *map(line, ratios[:3], sizes[1:]),
        Line(f"{measure} where the other is present", role="group"),
        *map(line, ratios[3:]),
        Line("Interaction", role="group"),
        *map(line, measures),
    ]


def _notes(
    counts: JointCounts,
    joint: JointGroups,
    groups: list[str],
    ratios: list[EstimateRow],
    synergy: Estimate,
) -> list[str]:
    notes: list[str] = []
    if len(empty := np.flatnonzero(~np.isfinite(joint.log_variances))):
        notes.append(
            Caution(
                f"There is a zero count in {listed(quoted(groups[at]) for at in empty)}, so the "
                "measures of interaction have no limits. Nothing was added to the counts."
            )
        )
    elif np.isnan(synergy.value):
        notes.append(
            "There is no synergy index: it needs the joint ratio to exceed 1, and the separate "
            "ratios to add up to more than 2."
        )
    for coding, row in zip((counts.first, counts.second), ratios, strict=False):
        if row.estimate.value < 1:
            notes.append(
                Caution(
                    f"{quoted(exposure_name(coding))} looks preventive: its ratio alone is below "
                    "1. The additive measures are meant for exposures that raise the risk, so "
                    "code them to make the group at lowest risk the reference."
                )
            )
    return notes


INTERACTION = Analysis(
    "interaction",
    (
        options.CASE,
        replace(options.EXPOSURE, label="First exposure"),
        argument("second", VARIABLE, "Second exposure", "The other yes/no exposure."),
    ),
    (
        *QUALIFIERS,
        Option("or", FLAG, "Use odds ratios", "For a case–control study, which gives no risks."),
        options.BINOMIAL,
        options.LEVEL,
        *options.OUTCOME_CODING,
        *options.EXPOSURE_CODING,
        *(
            replace(o, name=f"{o.name}2", help=f"{o.help} This is for the second exposure.")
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
)
