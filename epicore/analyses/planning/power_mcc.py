"""power mcc: the cases, the power or the detectable odds ratio of a matched case–control study."""

from epicore.analyses.command import Calculator
from epicore.analyses.planning.declaration import ARGUMENTS, OPTIONS
from epicore.analyses.planning.presenting import present
from epicore.analyses.planning.solving import solve

POWER_MCC = Calculator(
    "power mcc", ARGUMENTS, OPTIONS, lambda request: present(solve(request), request)
)
