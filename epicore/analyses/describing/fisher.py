"""Fisher's test of an r × c table, exact or simulated, as tabulate and dtable both offer it."""

from typing import NamedTuple

from epicore.messages import Text, msg
from epicore.methods.exact.fisher_freeman_halton import fisher_two_way
from epicore.methods.exact.simulated import simulated_fisher
from epicore.methods.tables import Floats
from epicore.syntax.declaration import Option, Request
from epicore.syntax.kinds import FLAG

SIMULATE = Option(
    "simulate",
    FLAG,
    msg("Simulate p if the table is too large"),
    msg(
        "Where Fisher's exact test would take too long, estimate its p from random tables with "
        "the same totals. The seed is fixed, so the same table always gives the same p."
    ),
    needs=("exact",),
)
_OFFER = msg(
    "For a simulated p, choose “Simulate p if the table is too large” (the option simulate)."
)
_TOO_LARGE = msg("The table is too large even for a simulated p. Merge some categories.")


class Fisher(NamedTuple):
    p: float
    # The Monte Carlo standard error and the number of random tables, both 0 if p is exact.
    error: float = 0.0
    tables: int = 0


def fisher(counts: Floats, request: Request) -> Fisher | None:
    """None if the table is too large for what was asked."""
    if (p := fisher_two_way(counts)) is not None:
        return Fisher(p)
    found = simulated_fisher(counts) if request["simulate"] else None
    return None if found is None else Fisher(*found)


def advice(request: Request) -> Text:
    """What to do about a test that was declined."""
    return _TOO_LARGE if request["simulate"] else _OFFER
