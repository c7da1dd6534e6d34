"""Cases and subjects in the four groups that two yes/no exposures make."""

from dataclasses import dataclass

import numpy as np

from epicore.analyses.common.outcome import Outcome, code_exposure, read_outcome
from epicore.dataset.coding import EXPOSURE, Coding, code
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.messages import msg
from epicore.methods.tables import Floats, floats
from epicore.syntax.declaration import Request

SECOND_EXPOSURE = EXPOSURE._replace(yes="exposed2", no="unexposed2")


@dataclass(frozen=True, eq=False)
class JointCounts:
    """With neither exposure, the first alone, the second alone, and both."""

    cases: Floats
    totals: Floats
    outcome: Outcome
    first: Coding
    second: Coding


def tabulate_joint(request: Request, records: Records) -> JointCounts:
    one, other = (records.data.variable(request[name]) for name in ("exposure", "second"))
    if one is other:
        raise InputError(msg("The two exposures must be different columns."))
    if other is records.data.variable(request["case"]):
        raise InputError(msg("The outcome cannot be an exposure too."))
    # Coding the second exposure leaves out its unsure answers, unless they were given a side.
    records.require(records.data.variable(request["case"]), one, other)
    outcome = read_outcome(request, records, one)
    first = code_exposure(request, records, one)
    second = code(records, other, SECOND_EXPOSURE, request["exposed2"], request["unexposed2"])
    group = first.is_yes(records) + 2 * second.is_yes(records)
    cases, totals = (floats(np.bincount(group, each, 4)) for each in outcome.amounts(records))
    return JointCounts(cases, totals, outcome, first, second)
