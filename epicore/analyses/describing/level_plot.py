"""The plot of a few percentages, rates or means, each with its limits."""

from collections.abc import Sequence

from epicore.methods.tables import Estimates
from epicore.presentation.findings import Kind
from epicore.presentation.plots import Forest


def level_plot(title: str, labels: Sequence[str], found: Estimates, kind: Kind) -> Forest:
    if kind is Kind.PERCENT:
        value, lower, upper = (100 * part for part in found)
        return Forest(title, "Per cent", labels, value, lower, upper, "difference")
    return Forest(
        title, title, labels, *found, "rate difference" if kind is Kind.RATE else "difference"
    )
