"""The findings for several strata: each one's estimate, the crude one and the combined one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from epicore.analyses.common.heterogeneity import strata_disagreement
from epicore.analyses.common.measures import SCALES, Interval, Measure
from epicore.analyses.two_by_two.count_tables import (
    has_zero_cell,
    is_sparse,
    stratum_counts,
    zero_notes,
)
from epicore.analyses.two_by_two.counting import Study
from epicore.analyses.two_by_two.paper_tables import combined_line, in_strata, shown_kind
from epicore.analyses.two_by_two.stratified_tests import stratified_tests
from epicore.dataset.notes import Caution
from epicore.dataset.strata import Strata
from epicore.errors import counted
from epicore.methods.association import mantel_haenszel_test, pearson
from epicore.methods.exact import limits_are_affordable
from epicore.methods.pooling import pool
from epicore.methods.standardization import Standard, delta_odds_ratio, expected_cases
from epicore.methods.tables import Counts, Estimate, Estimates, Floats, T
from epicore.methods.wald import Effect
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.presentation.plots import Forest
from epicore.presentation.speech import capital, spoken
from epicore.presentation.tables import (
    EstimateRow,
    TestRow,
    estimate_columns,
    stored,
    table,
    tests_table,
)
from epicore.syntax.declaration import Request

_PLOTTED = {"M-H combined": "Adjusted"}


@dataclass(frozen=True, eq=False)
class Combination:
    """The strata combined, and the words for how."""

    effect: Effect
    weights: Floats
    term: str
    method: str
    # Completes "… across strata" in the methods, and "The risk was …, " in the reading.
    how: str
    adjective: str
    is_mantel_haenszel: bool = False


def combine(study: Study[T], request: Request, measure: Measure[T]) -> Combination:
    standard: Standard
    if request["istandard"]:
        standard, term, how = "internal", "Internally standardized", "standardized to the exposed"
    elif request["estandard"]:
        standard, term, how = "external", "Externally standardized", "standardized to the unexposed"
    elif request["standard"]:
        standard, term = study.per_stratum["standard"], "Standardized"
        how = "standardized with the given weights"
    else:
        effect, weights = measure.mantel_haenszel(study.counts)
        variance = "Robins–Breslow–Greenland" if measure.key == "or" else "Greenland–Robins"
        how = f"combined by the Mantel–Haenszel method, with {variance} limits"
        return Combination(effect, weights, "M-H combined", variance, how, "Mantel–Haenszel", True)
    effect = measure.standardized(study.counts, standard)
    weights = measure.standard_weights(study.counts, standard)
    return Combination(effect, weights, term, "Wald", f"{how}, with Wald limits", "Standardized")


def stratified(
    title: str, study: Study[T], request: Request, measure: Measure[T], interval: Interval[T]
) -> Findings:
    strata, counts, level = study.strata, study.counts, request["level"]
    assert strata is not None
    combination = combine(study, request, measure)
    collapsed = cast(T, counts.collapsed())
    combined = combination.effect.limits(level).only()
    crude = interval.limits(collapsed, level).only()
    notes = _notes(study, strata, combination, combined)
    if interval.fallback and not limits_are_affordable(counts):
        interval = interval.fallback
        crude = interval.limits(collapsed, level).only()
        notes.append(
            f"Exact limits for so many large strata would be too slow, so {interval.name} limits "
            "are given."
        )
    r = stored(measure.key, combined) | stored("crude", crude)
    summary = [] if request["nocrude"] else [EstimateRow("Crude", crude, interval.name)]
    name = measure.name.lower()
    methods = [
        f"The {name}s of the strata were {combination.how}.",
        f"Limits for crude and stratum-specific {name}s were {interval.description}.",
    ]
    if request["pool"]:
        pooled = pool(measure.effect(counts)).limits(level).only()
        r |= stored("pooled", pooled)
        summary.append(EstimateRow("Pooled (direct)", pooled, "Inverse variance"))
        methods.append("The directly pooled estimate weighted strata by their inverse variances.")
    summary.append(EstimateRow(combination.term, combined, combination.method))
    to_a_group = request["istandard"] or request["estandard"]
    if to_a_group and measure.key == "or" and isinstance(counts, Counts):
        delta = delta_odds_ratio(counts, internal=bool(request["istandard"])).limits(level).only()
        summary.append(EstimateRow("Same, Rothman's limits", delta, "Delta method"))

    estimates = _estimates(strata, measure, interval, counts, level, combination, summary)
    tests = stratified_tests(
        study, request, measure, combination.effect if combination.is_mantel_haenszel else None
    )
    tables = [stratum_counts(counts, study.groups, strata), estimates]
    if request["istandard"] and measure.is_ratio:
        tables.append(_observed_and_expected(counts, measure))
    if tests.rows:
        tables.append(tests_table(tests.rows))
    verb = "adjusted" if combination.is_mantel_haenszel else "standardized"
    adjustment = f"{verb} for {spoken(strata.title)}"
    reading = sentences.comparison(
        measure.quantity, combined, level, study.groups, measure.kind, adjustment
    )
    how = "adjusting" if combination.is_mantel_haenszel else "standardizing"
    change = sentences.confounding(name, crude.value, combined.value, how, shown_kind(measure.kind))
    unlike = () if request["nohom"] else strata_disagreement(counts, measure, strata.labels)
    frame = estimates.frame
    if (frame["lower"] == frame["upper"]).any():
        notes.append(sentences.NO_WIDTH)
    plot = Forest(
        f"{measure.name} by {spoken(strata.title)}",
        measure.name,
        [*strata.labels, *(_PLOTTED.get(row.term, row.term) for row in summary)],
        frame["estimate"].to_numpy(),
        frame["lower"].to_numpy(),
        frame["upper"].to_numpy(),
        SCALES[measure.kind],
        len(summary),
    )
    each = Estimates(*(frame[part].to_numpy() for part in ("estimate", "lower", "upper")))
    crude_p = (
        pearson(collapsed) if isinstance(collapsed, Counts) else mantel_haenszel_test(collapsed)
    ).p
    paper = in_strata(
        study,
        measure,
        each,
        None if request["nocrude"] else (crude, crude_p),
        combined_line(capital(adjustment), combined, measure.kind, tests.r.get("p", np.nan)),
        [_footnote(combination, tests.rows)],
    )
    return Findings(
        title,
        r | tests.r,
        tuple(tables),
        (*notes, *tests.notes),
        Headline(f"{combination.adjective} {name}", *combined, shown_kind(measure.kind)),
        (reading, *unlike, *(() if request["nocrude"] else change)),
        (plot,),
        (*methods, *tests.methods),
        is_sparse(counts),
        paper,
    )


def _footnote(combination: Combination, tests: Sequence[TestRow]) -> Sentence:
    how = capital(combination.how.partition(",")[0]).replace("Combined", "Adjusted")
    alike = [row.test.p for row in tests if row.term == "Homogeneity" and row.test.p >= 0]
    if not alike:
        return (f"{how}.",)
    return (f"{how}; p = ", Quantity(alike[-1], Kind.P), " for a difference between the strata.")


def _estimates(
    strata: Strata,
    measure: Measure[T],
    interval: Interval[T],
    counts: T,
    level: float,
    combination: Combination,
    summary: Sequence[EstimateRow],
) -> Table:
    each = interval.limits(counts, level)
    below = estimate_columns([row.estimate for row in summary])
    return table(
        "estimates",
        f"{measure.name} by stratum",
        {
            "term": [*strata.labels, *(row.term for row in summary)],
            **{name: np.append(own, below[name]) for name, own in zip(below, each, strict=True)},
            "weight": np.append(combination.weights, [np.nan] * len(summary)),
            "method": [interval.name] * strata.count + [row.method for row in summary],
        },
        kind=measure.kind,
        headings={
            "term": strata.title,
            "estimate": measure.name,
            "weight": "M-H weight" if combination.is_mantel_haenszel else "Weight",
        },
        summary_rows=len(summary),
    )


def _observed_and_expected(counts: T, measure: Measure[T]) -> Table:
    expected = expected_cases(counts, by_odds=measure.key == "or")
    return table(
        "smr",
        "Cases behind the standardized ratio",
        {"term": ["Exposed cases"], "observed": [counts.a.sum()], "expected": [expected]},
        kinds={"observed": Kind.COUNT, "expected": Kind.STATISTIC},
        headings={"term": "", "observed": "Observed", "expected": "Expected if unexposed"},
    )


def _notes(
    study: Study[T], strata: Strata, combination: Combination, combined: Estimate
) -> list[str]:
    counts = study.counts
    notes = zero_notes(counts.collapsed(), study.groups)
    if (empty := ~counts.informative).any():
        notes.append(
            f"{counted(empty.sum(), 'stratum has', 'strata have')} an empty row or column, and no "
            f"part in the tests: {strata.listing(empty)}."
        )
    if (zero := has_zero_cell(counts)).any():
        notes.append(
            f"{counted(zero.sum(), 'stratum has', 'strata have')} a zero cell: "
            f"{strata.listing(zero)}. Nothing was added to it, so a stratum's ratio may be 0 or "
            "infinite; the stratum still counts in the combined estimate."
        )
    if np.isnan(combined).any():
        what = (
            "The combined estimate"
            if np.isnan(combined.value)
            else "Limits for the combined estimate"
        )
        why = (
            "a sum in its ratio is zero"
            if combination.is_mantel_haenszel
            else "a stratum that has weight lacks the cases or subjects that its term needs. "
            "Merge sparse strata, or use Mantel–Haenszel weights"
        )
        notes.append(Caution(f"{what} cannot be calculated, because {why}."))
    return notes
