"""Every estimate of one measure, each with every interval that goes with it."""

from typing import NamedTuple

from epicore.analyses.common.measures import Measure
from epicore.messages import Message, msg
from epicore.methods import score_limits
from epicore.methods.association import mantel_haenszel_test
from epicore.methods.cornfield import cornfield_gart_limits, cornfield_limits
from epicore.methods.derived_limits import limits_from_test, thomas_gart_limits
from epicore.methods.exact import Conditional
from epicore.methods.pooling import pool
from epicore.methods.tables import Counts, Estimate, T

SAMPLE = msg("Sample")


class Row(NamedTuple):
    estimator: Message
    estimate: Estimate
    method: Message
    needs_large_strata: bool = False


def of_one_table(
    t: T, measure: Measure[T], conditional: Conditional | None, level: float
) -> list[Row]:
    effect = measure.effect(t)
    found = {msg("Wald"): effect.limits(level).only()}
    if isinstance(t, Counts) and measure.key == "or":
        found[msg("Cornfield")] = cornfield_limits(t, level).only()
        found[msg("Cornfield, corrected")] = cornfield_limits(t, level, corrected=True).only()
    elif isinstance(t, Counts) and measure.key == "rr":
        found[msg("Miettinen–Nurminen")] = score_limits.risk_ratio_limits(t, level)
        found[msg("Thomas–Gart")] = thomas_gart_limits(t, level)
    elif isinstance(t, Counts):
        found[msg("Miettinen–Nurminen")] = score_limits.risk_difference_limits(t, level)
    based = limits_from_test(effect, mantel_haenszel_test(t).statistic, level).only()
    return [
        *(Row(SAMPLE, estimate, method) for method, estimate in found.items()),
        *_conditional(measure, conditional, level),
        Row(SAMPLE, based, msg("Test-based")),
    ]


def of_strata(
    t: T, measure: Measure[T], conditional: Conditional | None, level: float, *, iterate: bool
) -> list[Row]:
    pooled, combined = pool(measure.effect(t)), measure.mantel_haenszel(t).effect
    rows = [
        Row(msg("Directly pooled"), pooled.limits(level).only(), msg("Wald"), True),
        Row(msg("Mantel–Haenszel"), combined.limits(level).only(), msg("Wald")),
    ]
    if iterate:
        best = measure.most_likely(t).effect.limits(level).only()
        # For a rate ratio this is also the conditional estimate, which thin strata do not bias.
        rows.append(Row(msg("Maximum likelihood"), best, msg("Wald"), measure.key != "irr"))
        if isinstance(t, Counts) and measure.key == "or":
            for corrected, method in enumerate(
                (msg("Cornfield–Gart"), msg("Cornfield–Gart, corrected"))
            ):
                limits = cornfield_gart_limits(t, level, corrected=bool(corrected))
                rows.append(
                    Row(msg("Maximum likelihood"), Estimate(best.value, *limits), method, True)
                )
    estimator, centre = (
        (msg("Mantel–Haenszel"), combined) if measure.is_ratio else (msg("Directly pooled"), pooled)
    )
    based = limits_from_test(centre, mantel_haenszel_test(t).statistic, level).only()
    return [
        *rows,
        *_conditional(measure, conditional, level),
        Row(estimator, based, msg("Test-based")),
    ]


def _conditional(measure: Measure[T], conditional: Conditional | None, level: float) -> list[Row]:
    if conditional is None or measure.key not in ("or", "irr"):
        return []
    return [
        Row(msg("Conditional ML"), conditional.estimate(level), msg("Exact")),
        Row(msg("Conditional ML"), conditional.estimate(level, midp=True), msg("Mid-p")),
    ]
