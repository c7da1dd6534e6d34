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
from epicore.analyses.two_by_two.stratified_tests import HOMOGENEITY, stratified_tests
from epicore.dataset.strata import Strata
from epicore.messages import Message, Note, Text, msg, note, plural, sentences, warning
from epicore.methods.association import mantel_haenszel_test, pearson
from epicore.methods.exact import limits_are_affordable
from epicore.methods.pooling import pool
from epicore.methods.standardization import Standard, delta_odds_ratio, expected_cases
from epicore.methods.tables import Counts, Estimate, Estimates, Floats, T
from epicore.methods.wald import Effect
from epicore.presentation.comparisons import NO_WIDTH, adjusted_for, between_groups, confounding
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.plots import Forest
from epicore.presentation.tables import (
    EstimateRow,
    TestRow,
    estimate_columns,
    stored,
    table,
    tests_table,
)
from epicore.syntax.declaration import Request

_PLOTTED: dict[Text, Text] = {msg("M-H combined"): msg("Adjusted")}


@dataclass(frozen=True, eq=False)
class Combination:
    """The strata combined, and the words for how."""

    effect: Effect
    weights: Floats
    term: Message
    method: Text
    # Whole sentences, for the methods and for the foot of the paper table.
    how: Message
    footnote: Message
    is_mantel_haenszel: bool = False


def combine(study: Study[T], request: Request, measure: Measure[T]) -> Combination:
    standard: Standard
    if request["istandard"]:
        standard, term, how = (
            "internal",
            msg("Internally standardized"),
            msg("Standardized to the exposed."),
        )
    elif request["estandard"]:
        standard, term, how = (
            "external",
            msg("Externally standardized"),
            msg("Standardized to the unexposed."),
        )
    elif request["standard"]:
        standard, term = study.per_stratum["standard"], msg("Standardized")
        how = msg("Standardized with the given weights.")
    else:
        effect, weights = measure.mantel_haenszel(study.counts)
        variance = (
            msg("Robins–Breslow–Greenland") if measure.key == "or" else msg("Greenland–Robins")
        )
        said = msg(
            "The {measure} was combined across strata by the Mantel–Haenszel method, with a "
            "{variance} confidence interval.",
            measure=measure.term,
            variance=variance,
        )
        return Combination(
            effect,
            weights,
            msg("M-H combined"),
            variance,
            said,
            msg("Adjusted by the Mantel–Haenszel method."),
            True,
        )
    effect = measure.standardized(study.counts, standard)
    weights = measure.standard_weights(study.counts, standard)
    said = sentences(
        msg(
            "The {measure} was standardized across strata, with a Wald confidence interval.",
            measure=measure.term,
        ),
        how,
    )
    return Combination(effect, weights, term, msg("Wald"), said, how)


def stratified(
    title: Text, study: Study[T], request: Request, measure: Measure[T], interval: Interval[T]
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
            note(
                "too-slow",
                msg(
                    "Exact confidence intervals for so many large strata would be too slow, so "
                    "{name} intervals are given.",
                    name=interval.name,
                ),
            )
        )
    r = stored(measure.key, combined) | stored("crude", crude)
    summary = [] if request["nocrude"] else [EstimateRow(msg("Crude"), crude, interval.name)]
    methods = [
        combination.how,
        msg(
            "Method for the crude and stratum-specific confidence intervals: {method}.",
            method=interval.description,
        ),
    ]
    if request["pool"]:
        pooled = pool(measure.effect(counts)).limits(level).only()
        r |= stored("pooled", pooled)
        summary.append(EstimateRow(msg("Pooled (direct)"), pooled, msg("Inverse variance")))
        methods.append(
            msg("The directly pooled estimate weighted strata by their inverse variances.")
        )
    summary.append(EstimateRow(combination.term, combined, combination.method))
    to_a_group = request["istandard"] or request["estandard"]
    if to_a_group and measure.key == "or" and isinstance(counts, Counts):
        delta = delta_odds_ratio(counts, internal=bool(request["istandard"])).limits(level).only()
        summary.append(EstimateRow(msg("Same, Rothman's limits"), delta, msg("Delta method")))

    estimates = _estimates(strata, measure, interval, counts, level, combination, summary)
    tests = stratified_tests(
        study, request, measure, combination.effect if combination.is_mantel_haenszel else None
    )
    tables = [stratum_counts(counts, study.groups, strata), estimates]
    if request["istandard"] and measure.is_ratio:
        tables.append(_observed_and_expected(counts, measure))
    if tests.rows:
        tables.append(tests_table(tests.rows))
    said = {"confounders": strata.names, "measure": measure.term}
    if combination.is_mantel_haenszel:
        adjustment, line = adjusted_for(strata.names), msg("Adjusted for {confounders}", **said)
        heading = msg("Mantel–Haenszel {measure}", **said)
    else:
        adjustment, line = (
            msg("standardized for {confounders}", **said),
            msg("Standardized for {confounders}", **said),
        )
        heading = msg("Standardized {measure}", **said)
    reading = between_groups(
        measure.frequency, study.groups, combined, level, measure.kind, adjustment
    )
    change = confounding(crude.value, combined.value, shown_kind(measure.kind))
    unlike = () if request["nohom"] else strata_disagreement(counts, measure, strata.labels)
    frame = estimates.frame
    if (frame["lower"] == frame["upper"]).any():
        notes.append(NO_WIDTH)
    plot = Forest(
        msg("{name} by {title}", name=measure.name, title=strata.names),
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
        combined_line(line, combined, measure.kind, tests.r.get("p", np.nan)),
        [_footnote(combination, tests.rows)],
    )
    return Findings(
        title,
        r | tests.r,
        tuple(tables),
        (*notes, *tests.notes),
        Headline(heading, *combined, shown_kind(measure.kind)),
        (reading, *unlike, *(() if request["nocrude"] else change)),
        (plot,),
        (*methods, *tests.methods),
        is_sparse(counts),
        paper,
    )


def _footnote(combination: Combination, tests: Sequence[TestRow]) -> Message:
    alike = [row.test.p for row in tests if row.term == HOMOGENEITY and row.test.p >= 0]
    tested = (
        msg("For a difference between the strata, {p}.", p=Quantity(alike[-1], Kind.P))
        if alike
        else ""
    )
    return sentences(combination.footnote, tested)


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
        msg("{name} by stratum", name=measure.name),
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
            "weight": msg("M-H weight") if combination.is_mantel_haenszel else msg("Weight"),
        },
        summary_rows=len(summary),
    )


def _observed_and_expected(counts: T, measure: Measure[T]) -> Table:
    expected = expected_cases(counts, by_odds=measure.key == "or")
    return table(
        "smr",
        msg("Cases behind the standardized ratio"),
        {"term": [msg("Exposed cases")], "observed": [counts.a.sum()], "expected": [expected]},
        kinds={"observed": Kind.COUNT, "expected": Kind.STATISTIC},
        headings={
            "term": "",
            "observed": msg("Observed"),
            "expected": msg("Expected if unexposed"),
        },
    )


def _notes(
    study: Study[T], strata: Strata, combination: Combination, combined: Estimate
) -> list[Note]:
    counts = study.counts
    notes = zero_notes(counts.collapsed(), study.groups)
    if (empty := ~counts.informative).any():
        notes.append(
            note(
                "uninformative-strata",
                plural(
                    "{count} stratum has an empty row or column, and no part in the tests: "
                    "{listing}.",
                    "{count} strata have an empty row or column, and no part in the tests: "
                    "{listing}.",
                    empty.sum(),
                    listing=strata.listing(empty),
                ),
            )
        )
    if (zero := has_zero_cell(counts)).any():
        notes.append(
            note(
                "zero-cell",
                plural(
                    "{count} stratum has a zero cell: {listing}. Nothing was added to it, so a "
                    "stratum's ratio may be 0 or infinite; the stratum still counts in the "
                    "combined estimate.",
                    "{count} strata have a zero cell: {listing}. Nothing was added to it, so a "
                    "stratum's ratio may be 0 or infinite; the stratum still counts in the "
                    "combined estimate.",
                    zero.sum(),
                    listing=strata.listing(zero),
                ),
            )
        )
    if np.isnan(combined).any():
        what = (
            msg("The combined estimate cannot be calculated.")
            if np.isnan(combined.value)
            else msg("The combined estimate has no confidence interval.")
        )
        why = (
            msg("A sum in its ratio is zero.")
            if combination.is_mantel_haenszel
            else msg(
                "A stratum that has weight lacks the cases or subjects that its term needs. Merge "
                "sparse strata, or use Mantel–Haenszel weights."
            )
        )
        notes.append(warning("combined-not-estimable", sentences(what, why)))
    return notes
