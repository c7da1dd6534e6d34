"""kap: the agreement of two raters."""

import numpy as np
from numpy.typing import NDArray

from epicore.analyses.agreement import outputs
from epicore.analyses.command import Analysis
from epicore.analyses.describing.cross_tables import with_totals
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.follow_up import source_rows
from epicore.dataset.levels import Levels, order_levels
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_names, level_label, spelt_out
from epicore.dataset.stacking import stacked, taken
from epicore.errors import InputError
from epicore.messages import Text, msg, note, option, warning
from epicore.methods.agreement import agreement_weights, kappa
from epicore.methods.tables import Estimate, floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.plots import Bars
from epicore.presentation.tables import EstimateRow, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, Choice

_MOST_RATINGS = 60
_NAMES = {
    None: msg("Kappa"),
    "w": msg("Linear weighted kappa"),
    "w2": msg("Quadratic weighted kappa"),
}


def _ratings(
    request: Request, records: Records, raters: list[Column]
) -> tuple[NDArray[np.intp], Levels]:
    """Both raters' ratings as levels of one scale, since each may have used only some of it."""
    rows = np.flatnonzero(records.spread(np.ones(len(records), dtype=np.bool_)))
    both = stacked([taken(each, rows) for each in raters])
    together = Records(Dataset({both.name: both}, np.tile(source_rows(records.data)[rows], 2)))
    if len(both.categories) > _MOST_RATINGS:
        raise InputError(
            msg(
                "There are more than {most} different ratings. Kappa is for categories, so cut "
                "the measurements into bands.",
                most=_MOST_RATINGS,
            )
        )
    levels = order_levels(together, both, request["levels"])
    if request["wgt"] and len(levels) > 2 and levels.scores is None:
        raise InputError(
            msg(
                "Weighted kappa needs ratings in a known order. Give it with {levels_option}.",
                levels_option=option("levels"),
            )
        )
    return levels.codes(together).reshape(2, -1), levels


def _analyse(request: Request, records: Records) -> Findings:
    raters, level = (
        [records.data.variable(request[name]) for name in ("first", "second")],
        request["level"],
    )
    records.require(*raters)
    for rater in raters:
        leave_out_unsure(records, rater)
    (first, second), levels = _ratings(request, records, raters)
    size, labels = len(levels), spelt_out(levels.labels)
    counts = floats(np.bincount(first * size + second, records.weights(), size * size)).reshape(
        size, size
    )
    scores = (
        levels.scores if request["absolute"] and levels.scores is not None else floats(range(size))
    )
    found, name = (
        kappa(counts, agreement_weights(scores, list(_NAMES).index(request["wgt"])), level),
        _NAMES[request["wgt"]],
    )
    if len(np.intersect1d(first, second)) == 0:
        records.note(
            warning(
                "no-shared-ratings",
                msg("The two columns have no rating in common. Check that they are coded alike."),
            )
        )
    if np.isnan(found.estimate.lower):
        records.note(
            note(
                "no-interval",
                msg("An estimate whose variance is zero or unknown has no confidence interval."),
            )
        )
    rows = [
        EstimateRow(name, found.estimate, msg("Fleiss, Cohen and Everitt")),
        EstimateRow(msg("Observed agreement"), Estimate(found.observed), kind=Kind.PERCENT),
        EstimateRow(
            msg("Agreement expected by chance"), Estimate(found.expected), kind=Kind.PERCENT
        ),
    ]
    title = msg("Agreement of {raters}", raters=column_names(raters))
    reading = (
        msg(
            "{measure}: {value} ({interval}).",
            measure=name,
            value=Quantity(found.estimate.value),
            interval=interval(found.estimate, level),
        ),
        msg(
            "The agreement was {observed}, against {expected} expected by chance.",
            observed=Quantity(found.observed, Kind.PERCENT),
            expected=Quantity(found.expected, Kind.PERCENT),
        ),
    )
    method = msg(
        "Agreement was measured by: {measure}, with the confidence interval of Fleiss, Cohen and "
        "Everitt.",
        measure=name,
    )
    whole, keys = with_totals(counts), [*(f"column {at + 1}" for at in range(size)), "total"]
    sides: list[Text] = [*labels, msg("Total")]
    return Findings(
        name,
        {
            "N": counts.sum(),
            **stored("kappa", found.estimate),
            "prop_o": found.observed,
            "prop_e": found.expected,
            "z": found.z,
            "se": found.null_error,
            "p": found.p,
        },
        (
            estimates_table(rows),
            table(
                "counts",
                msg("Counts"),
                {"term": sides, **dict(zip(keys, whole.T, strict=True))},
                kind=Kind.COUNT,
                headings={"term": raters[0].title, **dict(zip(keys, sides, strict=True))},
                summary_rows=1,
            ),
        ),
        (),
        Headline(name, *found.estimate),
        reading,
        (
            Bars(
                title,
                raters[0].title,
                msg("Number"),
                list(labels),
                [
                    (level_label(raters[1].title, label), column)
                    for label, column in zip(labels, counts.T, strict=True)
                ],
            ),
        ),
        (method,),
        paper=PaperTable(
            title,
            [raters[0].title, *sides],
            [
                Line(
                    side,
                    [Quantity(count, Kind.COUNT) for count in row],
                    "summary" if at == size else "plain",
                )
                for at, (side, row) in enumerate(zip(sides, whole, strict=True))
            ],
            reading,
            ["", *[raters[1].title] * size, ""],
        ),
    )


KAP = Analysis(
    "kap",
    (
        argument("first", VARIABLE, msg("First rater")),
        argument("second", VARIABLE, msg("Second rater")),
    ),
    (
        *QUALIFIERS,
        Option(
            "wgt",
            Choice(("w", "w2")),
            msg("Weights"),
            msg("w is linear and w2 quadratic, for ratings in order."),
            short="w",
        ),
        Option(
            "absolute",
            FLAG,
            msg("Weigh by the ratings' own numbers, and not by their ranks"),
            short="a",
            needs=("wgt",),
        ),
        options.LEVELS[0],
        Option("tab", FLAG, msg("Printing"), msg("Accepted as in Stata. They are always shown.")),
        options.LEVEL,
    ),
    _analyse,
    doc="""Measure the agreement of two raters by Cohen's kappa, plain or weighted.

    >>> films = epicore.sample("mammograms")
    >>> round(epicore.kap(films, "first", "second", fweight="count").r["kappa"], 4)
    0.4728
    """,
    example="sysuse mammograms\nkap first second [fw=count], wgt(w)",
    rows_are_people=True,
    outputs=outputs.KAP,
)
