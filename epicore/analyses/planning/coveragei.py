"""coveragei: the exact coverage of the intervals for an odds ratio."""

import numpy as np

from epicore.analyses.command import Calculator
from epicore.dataset.categories import plain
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
    "Exact": "exact",
    "Mid-p": "midp",
    "Cornfield": "cornfield",
    "Cornfield, corrected": "cornfield_corrected",
    "Woolf": "woolf",
    "Test-based": "testbased",
}


def analyse(request: Request) -> Findings:
    p1, p2, n1, n2, level = (request[name] for name in ("p1", "p2", "n1", "n2", "level"))
    found = coverage(p1, p2, n1, n2, level)
    true = odds_ratio_of(np.array([p1, p2])).item()
    shares = found.shares
    reading = (
        "At a true odds ratio of ",
        Quantity(true),
        f", the {plain(level)}% interval holds it in ",
        Quantity(shares["Cornfield"], Kind.PERCENT),
        " of studies by Cornfield's method, and ",
        Quantity(shares["Test-based"], Kind.PERCENT),
        " by the test-based one.",
    )
    notes = (
        f"Samples in which all or none are exposed (probability {found.dropped:.2g}) are dropped.",
        f"With a zero cell (probability {found.zero_cell:.2g}), Woolf's interval counts as running "
        "from 0 to infinity. So does the test-based one, unless Pearson's test rejects: then it "
        "misses.",
    )
    return Findings(
        "Coverage of intervals for the odds ratio",
        {"or": true} | {key: shares[name] for name, key in _KEYS.items()},
        (
            table(
                "coverage",
                "Exact coverage",
                {"method": list(shares), "coverage": list(shares.values())},
                kind=Kind.P,
                headings={"method": "Interval"},
            ),
        ),
        notes,
        Headline("Coverage of Cornfield's interval", shares["Cornfield"], kind=Kind.PROPORTION),
        (reading,),
        (_chart(request, shares),),
        (
            "Coverage was calculated exactly, by listing the samples from two binomial "
            "distributions.",
        ),
        paper=estimates_paper(
            f"Coverage of {plain(level)}% intervals, with {n1:,.0f} cases and {n2:,.0f} controls",
            [
                EstimateRow(name, Estimate(share), kind=Kind.PERCENT)
                for name, share in shares.items()
            ],
            [f"Exact, with {100 * p1:g}% of cases and {100 * p2:g}% of controls exposed."],
        ),
    )


def _chart(request: Request, given: dict[str, float]) -> Chart:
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
        f"Coverage with {plain(p2)} of controls exposed",
        "Proportion of cases exposed",
        "Coverage",
        (*lines, Series("As given", [p1] * len(given), list(given.values()), "highlight")),
        reference_y=level / 100,
    )


COVERAGEI = Calculator(
    "coveragei",
    (
        argument("p1", _SHARE, "Proportion of cases exposed"),
        argument("p2", _SHARE, "Proportion of controls exposed"),
    ),
    (
        Option("n1", _SIZE, "Number of cases", required=True),
        Option("n2", _SIZE, "Number of controls", required=True),
        options.LEVEL,
    ),
    analyse,
    doc="""Work out how often each interval for an odds ratio holds the true one.

    >>> round(epicore.coveragei(0.25, 0.05, n1=50, n2=50).r["cornfield"], 3)
    0.96
    """,
    example="coveragei 0.25 0.05, n1(20) n2(20)",
)
