"""coveragei: the exact coverage of the intervals for an odds ratio."""

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import outputs
from epicore.dataset.categories import plain
from epicore.messages import Message, msg, note
from epicore.methods.coverage import coverage
from epicore.methods.misclassification import odds_ratio_of
from epicore.methods.tables import Estimate
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.plots import Chart, Series
from epicore.presentation.tables import EstimateRow, estimates_paper, table
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import Number

_SIZE = Number(1, 20_000, whole=True)
_SHARE = Number(1e-6, 1 - 1e-6)
# The samples listed for all the points of the graph together.
_GRAPH_BUDGET = 1_500_000
_KEYS = {
    msg("Exact"): "exact",
    msg("Mid-p"): "midp",
    msg("Cornfield"): "cornfield",
    msg("Cornfield, corrected"): "cornfield_corrected",
    msg("Woolf"): "woolf",
    msg("Test-based"): "testbased",
}


def analyse(request: Request) -> Findings:
    p1, p2, n1, n2, level = (request[name] for name in ("p1", "p2", "n1", "n2", "level"))
    found = coverage(p1, p2, n1, n2, level)
    true = odds_ratio_of(np.array([p1, p2])).item()
    shares = found.shares
    cornfield = shares[msg("Cornfield")]
    reading = msg(
        "At a true odds ratio of {ratio}, the {level}% interval holds it in {cornfield} of "
        "studies by Cornfield's method, and {test_based} by the test-based one.",
        ratio=Quantity(true),
        level=level,
        cornfield=Quantity(cornfield, Kind.PERCENT),
        test_based=Quantity(shares[msg("Test-based")], Kind.PERCENT),
    )
    notes = (
        note(
            "samples-dropped",
            msg(
                "Samples in which all or none are exposed (probability {dropped:.2g}) are dropped.",
                dropped=found.dropped,
            ),
        ),
        note(
            "zero-cell",
            msg(
                "With a zero cell (probability {zero_cell:.2g}), Woolf's interval counts as "
                "running from 0 to infinity. So does the test-based one, unless Pearson's test "
                "rejects: then it misses.",
                zero_cell=found.zero_cell,
            ),
        ),
    )
    return Findings(
        msg("Coverage of intervals for the odds ratio"),
        {"or": true} | {key: shares[name] for name, key in _KEYS.items()},
        (
            table(
                "coverage",
                msg("Exact coverage"),
                {"method": list(shares), "coverage": list(shares.values())},
                kind=Kind.P,
                headings={"method": msg("Interval")},
            ),
        ),
        notes,
        Headline(msg("Coverage of Cornfield's interval"), cornfield, kind=Kind.PROPORTION),
        (reading,),
        (_chart(request, shares),),
        (
            msg(
                "Coverage was calculated exactly, by listing the samples from two binomial "
                "distributions."
            ),
        ),
        paper=estimates_paper(
            msg(
                "Coverage of {level}% intervals, with {n1:,.0f} cases and {n2:,.0f} controls",
                level=plain(level),
                n1=n1,
                n2=n2,
            ),
            [
                EstimateRow(name, Estimate(share), kind=Kind.PERCENT)
                for name, share in shares.items()
            ],
            [
                msg(
                    "Exact, with {p1:g}% of cases and {p2:g}% of controls exposed.",
                    p1=100 * p1,
                    p2=100 * p2,
                )
            ],
        ),
    )


def _chart(request: Request, given: dict[Message, float]) -> Chart:
    p1, p2, n1, n2, level = (request[name] for name in ("p1", "p2", "n1", "n2", "level"))
    # Each side of the list of samples spans about sixteen standard deviations at most.
    most = min(n1 + 1, 8 * n1**0.5 + 15) * min(n2 + 1, 16 * (n2 * p2 * (1 - p2)) ** 0.5 + 15)
    grid = np.linspace(0.02, 0.98, min(49, int(_GRAPH_BUDGET / most)))
    along = np.unique(np.append(grid, p1))
    points = [given if p == p1 else coverage(p, p2, n1, n2, level).shares for p in along]
    lines = [
        Series(
            name,
            along,
            [point[name] for point in points],
            "line" if len(grid) > 20 else "connected",
        )
        for name in given
    ]
    return Chart(
        msg("Coverage with {p2} of controls exposed", p2=plain(p2)),
        msg("Proportion of cases exposed"),
        msg("Coverage"),
        (*lines, Series(msg("As given"), [p1] * len(given), list(given.values()), "highlight")),
        reference_y=level / 100,
    )


COVERAGEI = Calculator(
    "coveragei",
    (
        argument("p1", _SHARE, msg("Proportion of cases exposed")),
        argument("p2", _SHARE, msg("Proportion of controls exposed")),
    ),
    (
        Option("n1", _SIZE, msg("Number of cases"), required=True),
        Option("n2", _SIZE, msg("Number of controls"), required=True),
        options.LEVEL,
    ),
    analyse,
    doc="""Work out how often each interval for an odds ratio holds the true one.

    >>> round(epicore.coveragei(0.25, 0.05, n1=50, n2=50).r["cornfield"], 3)
    0.96
    """,
    example="coveragei 0.25 0.05, n1(20) n2(20)",
    outputs=outputs.COVERAGEI,
)
