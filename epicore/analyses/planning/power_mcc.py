"""power mcc: the cases, the power or the detectable odds ratio of a matched case–control study."""

from epicore.analyses.command import Calculator
from epicore.analyses.planning.declaration import ARGUMENTS, OPTIONS
from epicore.analyses.planning.presenting import present
from epicore.analyses.planning.solving import solve

POWER_MCC = Calculator(
    "power mcc",
    ARGUMENTS,
    OPTIONS,
    lambda request: present(solve(request), request),
    doc="""Solve a matched case–control design for its cases, power or detectable odds ratio.

    >>> epicore.power_mcc(0.22, oratio=1.7, m=2).r["N"]
    210.0
    """,
    example="power mcc 0.22, oratio(1.5 2) n(100(100)400)",
)
