"""allmethods: every estimator, interval and test for a design, side by side."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from epicore.analyses.common.measures import (
    ODDS_RATIO,
    RATE_DIFFERENCE,
    RATE_RATIO,
    RISK_DIFFERENCE,
    RISK_RATIO,
    SCALES,
    Measure,
)
from epicore.analyses.two_by_two import all_estimators, all_tests
from epicore.analyses.two_by_two.common_ratio import TOO_LARGE
from epicore.analyses.two_by_two.count_tables import is_sparse
from epicore.analyses.two_by_two.counting import Study
from epicore.analyses.two_by_two.method_advice import when_to_use
from epicore.analyses.two_by_two.p_value_function import p_value_function
from epicore.dataset.strata import Strata
from epicore.messages import joined, msg, note
from epicore.methods import exact
from epicore.methods.tables import Rates, T, merged
from epicore.presentation.findings import Findings, Table
from epicore.presentation.plots import Forest
from epicore.presentation.tables import estimate_columns, table

# Past this many different strata, the methods that iterate over them are not run.
_MOST_STRATA = 10_000
_METHODS = msg(
    "Estimators, intervals and tests were compared after Rothman (1986) and Gart (1979)."
)


def compare_methods(study: Study[Any], main: Measure[Any], level: float) -> Findings:
    t: Any = study.counts
    strata = study.strata
    measures = _measures(study)
    conditional = whole if exact.is_affordable(whole := exact.Conditional(t)) else None
    found = Findings(notes=() if conditional else (TOO_LARGE,), methods=(_METHODS,))
    iterate, thin = len(merged(t).a) <= _MOST_STRATA, strata is not None and is_sparse(t)
    for measure in measures:
        if strata is None:
            rows = all_estimators.of_one_table(t, measure, conditional, level)
        else:
            rows = all_estimators.of_strata(t, measure, conditional, level, iterate=iterate)
        found = found.plus(_side_by_side(measure, rows, thin=thin))
    found = found.plus(
        Findings(
            tables=(all_tests.association(t, conditional),),
            plots=p_value_function(t, main, conditional, level),
        )
    )
    if strata is None:
        return found
    found = found.plus(all_tests.homogeneity(t, measures, conditional, iterate=iterate, thin=thin))
    notes = []
    tables = [
        _differences(t, strata, measure, level) for measure in measures if not measure.is_ratio
    ]
    if exact.limits_are_affordable(t):
        tables.append(_conditional_strata(t, strata, level))
    else:
        notes.append(
            note(
                "too-slow",
                msg(
                    "Exact confidence intervals for each of so many large strata would be too "
                    "slow, and are left out."
                ),
            )
        )
    if not iterate:
        notes.append(
            note(
                "too-slow",
                msg(
                    "The maximum-likelihood methods are left out, as more than {most_strata} "
                    "strata differ.",
                    most_strata=_MOST_STRATA,
                ),
            )
        )
    if thin:
        notes.append(
            note(
                "sparse-strata",
                msg(
                    "Many strata are thin. Direct pooling, unconditional maximum likelihood and "
                    "the large-sample tests of homogeneity are then unreliable; the "
                    "Mantel–Haenszel, conditional and exact methods are not affected."
                ),
            )
        )
    return found.plus(Findings(tables=tuple(tables), notes=tuple(notes)))


def _measures(study: Study[Any]) -> Sequence[Measure[Any]]:
    if isinstance(study.counts, Rates):
        return RATE_RATIO, RATE_DIFFERENCE
    if study.groups.has_controls:
        return (ODDS_RATIO,)
    return RISK_RATIO, RISK_DIFFERENCE, ODDS_RATIO


def _side_by_side(
    measure: Measure[T], rows: Sequence[all_estimators.Row], *, thin: bool
) -> Findings:
    numbers = estimate_columns([row.estimate for row in rows])
    columns = {
        "term": [row.estimator for row in rows],
        "method": [row.method for row in rows],
        **numbers,
        "use": [
            when_to_use(row.method, row.estimator, fails_here=thin and row.needs_large_strata)
            for row in rows
        ],
    }
    title = msg("{name}, by each method", name=measure.name)
    headings = {
        "term": msg("Estimator"),
        "method": msg("Confidence interval"),
        "estimate": measure.name,
    }
    labels = [
        row.method
        if row.estimator == all_estimators.SAMPLE
        else joined([row.estimator, row.method], ", ")
        for row in rows
    ]
    value, lower, upper = numbers.values()
    return Findings(
        tables=(
            table(
                f"methods_{measure.key}",
                title,
                columns,
                kind=measure.kind,
                headings=headings,
                comparison=True,
            ),
        ),
        plots=(
            Forest(
                title,
                measure.name,
                labels,
                value,
                lower,
                upper,
                SCALES[measure.kind],
                comparison=True,
            ),
        ),
    )


def _differences(t: T, strata: Strata, measure: Measure[Any], level: float) -> Table:
    each, crude = (measure.effect(counts).limits(level) for counts in (t, t.collapsed()))
    numbers = dict(zip(("estimate", "lower", "upper"), np.hstack([each, crude]), strict=True))
    return table(
        f"strata_{measure.key}",
        msg("{name} by stratum", name=measure.name),
        {
            "term": [*strata.labels, msg("Crude")],
            **numbers,
            "method": [msg("Wald")] * (strata.count + 1),
        },
        kind=measure.kind,
        headings={"term": strata.title, "estimate": measure.name},
        summary_rows=1,
        comparison=True,
    )


def _conditional_strata(t: T, strata: Strata, level: float) -> Table:
    measure = RATE_RATIO if isinstance(t, Rates) else ODDS_RATIO
    fisher, midp = (exact.exact_limits(t, level, midp=midp) for midp in (False, True))
    columns = {
        "term": [label for label in strata.labels for _ in range(2)],
        "estimate": np.repeat(exact.conditional_estimates(t), 2),
        "lower": np.column_stack([fisher.lower, midp.lower]).ravel(),
        "upper": np.column_stack([fisher.upper, midp.upper]).ravel(),
        "method": [msg("Exact"), msg("Mid-p")] * strata.count,
    }
    headings = {"term": strata.title, "estimate": measure.name}
    return table(
        "strata_conditional",
        msg("Conditional {measure} by stratum", measure=measure.term),
        columns,
        headings=headings,
        comparison=True,
    )
