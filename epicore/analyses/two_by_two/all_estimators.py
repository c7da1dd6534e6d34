"""Every estimate of one measure, each with every interval that goes with it."""

from typing import NamedTuple

from epicore.analyses.common.measures import Measure
from epicore.methods import score_limits
from epicore.methods.association import mantel_haenszel_test
from epicore.methods.cornfield import cornfield_gart_limits, cornfield_limits
from epicore.methods.derived_limits import limits_from_test, thomas_gart_limits
from epicore.methods.exact import Conditional
from epicore.methods.pooling import pool
from epicore.methods.tables import Counts, Estimate, T


class Row(NamedTuple):
    estimator: str
    estimate: Estimate
    method: str
    needs_large_strata: bool = False


def of_one_table(
    t: T, measure: Measure[T], conditional: Conditional | None, level: float
) -> list[Row]:
    effect = measure.effect(t)
    found = {"Wald": effect.limits(level).only()}
    if isinstance(t, Counts) and measure.key == "or":
        found["Cornfield"] = cornfield_limits(t, level).only()
        found["Cornfield, corrected"] = cornfield_limits(t, level, corrected=True).only()
    elif isinstance(t, Counts) and measure.key == "rr":
        found["Miettinen–Nurminen"] = score_limits.risk_ratio_limits(t, level)
        found["Thomas–Gart"] = thomas_gart_limits(t, level)
    elif isinstance(t, Counts):
        found["Miettinen–Nurminen"] = score_limits.risk_difference_limits(t, level)
    based = limits_from_test(effect, mantel_haenszel_test(t).statistic, level).only()
    return [
        *(Row("Sample", estimate, method) for method, estimate in found.items()),
        *_conditional(measure, conditional, level),
        Row("Sample", based, "Test-based"),
    ]


def of_strata(
    t: T, measure: Measure[T], conditional: Conditional | None, level: float, *, iterate: bool
) -> list[Row]:
    pooled, combined = pool(measure.effect(t)), measure.mantel_haenszel(t).effect
    rows = [
        Row("Directly pooled", pooled.limits(level).only(), "Wald", True),
        Row("Mantel–Haenszel", combined.limits(level).only(), "Wald"),
    ]
    if iterate:
        best = measure.most_likely(t).effect.limits(level).only()
        # For a rate ratio this is also the conditional estimate, which thin strata do not bias.
        rows.append(Row("Maximum likelihood", best, "Wald", measure.key != "irr"))
        if isinstance(t, Counts) and measure.key == "or":
            for corrected, method in enumerate(("Cornfield–Gart", "Cornfield–Gart, corrected")):
                limits = cornfield_gart_limits(t, level, corrected=bool(corrected))
                rows.append(Row("Maximum likelihood", Estimate(best.value, *limits), method, True))
    estimator, centre = (
        ("Mantel–Haenszel", combined) if measure.is_ratio else ("Directly pooled", pooled)
    )
    based = limits_from_test(centre, mantel_haenszel_test(t).statistic, level).only()
    return [*rows, *_conditional(measure, conditional, level), Row(estimator, based, "Test-based")]


def _conditional(measure: Measure[T], conditional: Conditional | None, level: float) -> list[Row]:
    if conditional is None or measure.key not in ("or", "irr"):
        return []
    return [
        Row("Conditional ML", conditional.estimate(level), "Exact"),
        Row("Conditional ML", conditional.estimate(level, midp=True), "Mid-p"),
    ]
