"""The plot of a few percentages, rates or means, each with its confidence interval."""

from collections.abc import Sequence

from epicore.messages import Text, msg
from epicore.methods.tables import Estimates
from epicore.presentation.findings import Kind
from epicore.presentation.plots import Forest


def level_plot(title: Text, labels: Sequence[Text], found: Estimates, kind: Kind) -> Forest:
    if kind is Kind.PERCENT:
        value, lower, upper = (100 * part for part in found)
        return Forest(title, msg("Per cent"), labels, value, lower, upper, "difference")
    return Forest(
        title, title, labels, *found, "rate difference" if kind is Kind.RATE else "difference"
    )
