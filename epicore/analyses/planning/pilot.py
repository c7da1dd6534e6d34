"""Planning values from a study that has been analysed."""

import math

from epicore.errors import InputError
from epicore.messages import msg
from epicore.methods.matched_power import from_pilot
from epicore.methods.tables import Counts
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Findings


def pilot_values(a: float, b: float, c: float, d: float) -> dict[str, float]:
    """By option of power mcc, from the counts that mcci takes."""
    if not (b and c):
        raise InputError(
            msg(
                "The pilot needs pairs with only the case exposed and pairs with only the control "
                "exposed, or it gives no odds ratio."
            )
        )
    return dict(zip(("p0", "oratio", "corr"), from_pilot(Counts.of(a, b, c, d)), strict=True))


def values_like(frequency: Frequency, findings: Findings) -> dict[str, float]:
    """The reference level, the effect and the ratio of the groups in a result of ir, cs or cc.

    With strata the ratio is the adjusted one. Empty if the result has no effect to plan for.
    """
    counts = next(table.columns for table in findings.tables if table.name == "counts")
    if "a" in counts:
        names = ["a", "b", *(["n1", "n0"] if "n1" in counts else ["c", "d"])]
        cells = [counts[name][-1] for name in names]
    else:
        cells = [counts[name][row] for row in (0, 1) for name in ("exposed", "unexposed")]
    a, b, c, d = map(float, cells)
    if not (a and b and c and d):
        return {}
    if frequency is Frequency.RATE:
        measure, values = "irr", {"r1": b / d, "irr": a / c / (b / d), "nratio": c / d}
    elif frequency is Frequency.RISK:
        risk = b / (b + d)
        measure = "rrisk"
        values = {"p1": risk, "rrisk": a / (a + c) / risk, "nratio": (a + c) / (b + d)}
    else:
        measure = "oratio"
        values = {"p1": c / (c + d), "oratio": a * d / (b * c), "nratio": (a + b) / (c + d)}
    adjusted = findings.r.get({"rrisk": "rr", "oratio": "or"}.get(measure, measure), math.nan)
    return values | ({measure: adjusted} if 0 < adjusted < math.inf else {})
