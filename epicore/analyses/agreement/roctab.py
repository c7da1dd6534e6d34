"""roctab: the ROC curve of a measurement, its area, and the accuracy of each cut-off."""

from dataclasses import replace

import numpy as np

from epicore.analyses.agreement import outputs
from epicore.analyses.command import Analysis
from epicore.analyses.common.outcome import measurements, read_outcome
from epicore.dataset.levels import order_levels
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name
from epicore.errors import InputError
from epicore.messages import joined, msg, note, quoted, warning
from epicore.methods.agreement import roc
from epicore.methods.tables import floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.group_names import name_event
from epicore.presentation.paper import Line, PaperTable, Share
from epicore.presentation.plots import Chart, Series
from epicore.presentation.tables import EstimateRow, estimates_table, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE

_AREA = msg("Area under the ROC curve")
_METHOD = msg("The area under the ROC curve had DeLong's confidence interval.")
_IN_PAPER, _DRAWN = 12, 2000


def _analyse(request: Request, records: Records) -> Findings:
    test, level, sign = (
        records.data.variable(request["test"]),
        request["level"],
        -1 if request["lower"] else 1,
    )
    outcome = read_outcome(request, records, test)
    is_worded = (
        test.is_text
        and np.isnan(test.categories.numbers_or_answers[records.present(test)]).any()
        and not len(test.strays)
    )
    if is_worded and (levels := order_levels(records, test)).scores is None:
        raise InputError(
            msg(
                "The categories of {name} are in no known order. Set their order under Variables.",
                name=quoted(test.name),
            )
        )
    values, first, places = np.unique(
        sign * (floats(levels.codes(records)) if is_worded else measurements(records, test)),
        return_index=True,
        return_inverse=True,
    )
    cases, people = outcome.amounts(records)
    diseased, healthy = (floats(np.bincount(places, each)) for each in (cases, people - cases))
    if not (diseased.any() and healthy.any()):
        raise InputError(msg("A ROC curve needs people with the disease and people without it."))
    found, side = roc(diseased, healthy, level), "≤" if request["lower"] else "≥"
    best = int(np.argmax(found.sensitivity + found.specificity))
    shown = np.union1d(
        np.linspace(0, len(values) - 1, min(len(values), _IN_PAPER)).round().astype(np.intp), [best]
    )
    labels = [
        joined([side, label], " ") for label in test.categories.labels(records.codes(test)[first])
    ]
    title = msg(
        "Accuracy of {test} for {outcome}",
        test=column_name(test),
        outcome=name_event(outcome.column, outcome.coding).outcome,
    )
    reading = (
        msg(
            "The area under the ROC curve was {value} ({interval}).",
            value=Quantity(found.area.value, Kind.PROPORTION),
            interval=interval(found.area, level, Kind.PROPORTION),
        ),
        msg(
            "Sensitivity plus specificity was highest at the cut-off {cutoff}, with {sensitivity} "
            "and {specificity}.",
            cutoff=quoted(labels[best]),
            sensitivity=Quantity(found.sensitivity[best], Kind.PERCENT),
            specificity=Quantity(found.specificity[best], Kind.PERCENT),
        ),
    )
    notes = [
        note(
            "chosen-cutoff",
            msg("A cut-off that is chosen from the data will do less well in other people."),
        )
    ]
    notes += [
        warning(
            "area-below-half",
            msg(
                "The area is below 0.5, so the test runs the other way. Check whether low values "
                "mean disease (lower)."
            ),
        )
    ] * bool(found.area.value < 0.5)
    step = len(values) // _DRAWN + 1
    curve = Series(
        test.title,
        100 * np.r_[1 - found.specificity[::step], 0],
        100 * np.r_[found.sensitivity[::step], 0],
        "connected" if len(values) <= 30 else "line",
    )
    sizes = diseased.sum(), healthy.sum()
    lines = [
        Line(
            labels[at],
            [
                Share(round(share[at] * size), size)
                for share, size in zip(found[:2], sizes, strict=True)
            ],
        )
        for at in shown
    ]
    return Findings(
        _AREA,
        {"N": people.sum(), "se": found.error}
        | dict(zip(("area", "lb", "ub"), found.area, strict=True)),
        (
            estimates_table([EstimateRow(_AREA, found.area, msg("DeLong"), Kind.PROPORTION)]),
            table(
                "cutoffs",
                msg("Cut-offs"),
                {
                    "term": labels,
                    **({} if is_worded else {"cutoff": sign * values}),
                    "sensitivity": found.sensitivity,
                    "specificity": found.specificity,
                },
                kind=Kind.PERCENT,
                kinds={"cutoff": Kind.AMOUNT},
                headings={"term": msg("Positive if"), "cutoff": msg("Cut-off")},
            ),
        ),
        tuple(notes),
        Headline(_AREA, *found.area, Kind.PROPORTION),
        reading,
        (
            Chart(
                msg("ROC curve"),
                msg("100 − specificity (%)"),
                msg("Sensitivity (%)"),
                (curve, Series(msg("No better than chance"), [0, 100], [0, 100], "line")),
            ),
        ),
        (_METHOD,),
        paper=PaperTable(
            title,
            [msg("Positive if"), msg("Sensitivity, n/N (%)"), msg("Specificity, n/N (%)")],
            lines,
            [
                reading[0],
                _METHOD,
                *[msg("Some of the cut-offs are shown.")] * (len(shown) < len(values)),
            ],
        ),
    )


ROCTAB = Analysis(
    "roctab",
    (
        replace(options.CASE, label=msg("True diagnosis")),
        argument("test", VARIABLE, msg("Test result"), msg("A measurement, or a rating in order.")),
    ),
    (
        *QUALIFIERS,
        Option("lower", FLAG, msg("Low values mean disease")),
        *(
            Option(
                name,
                FLAG,
                msg("Printing"),
                msg("Accepted as in Stata. They are always shown."),
                short=name[:3],
            )
            for name in ("detail", "graph", "summary")
        ),
        options.LEVEL,
        *options.OUTCOME_CODING,
    ),
    _analyse,
    doc="Draw the ROC curve of a test, with its area and the accuracy of each cut-off.",
    example="sysuse ct_ratings\nroctab abnormal rating [fw=count]",
    rows_are_people=True,
    outputs=outputs.ROCTAB,
)
