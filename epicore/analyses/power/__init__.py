"""power mcc: the cases, the power or the detectable odds ratio of a matched case–control study."""

from epicore.analyses.analysis import Calculator
from epicore.analyses.power.declaration import ARGUMENTS, OPTIONS
from epicore.analyses.power.presenting import present
from epicore.analyses.power.solving import solve

POWER_MCC = Calculator(
    "power mcc", ARGUMENTS, OPTIONS, lambda request: present(solve(request), request)
)
