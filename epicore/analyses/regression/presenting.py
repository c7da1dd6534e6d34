"""The findings of a fitted model."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from epicore.analyses.regression import reading
from epicore.analyses.regression.reading import Ratio
from epicore.analyses.regression.samples import Sample
from epicore.errors import counted, listed, quoted
from epicore.findings import Findings, Headline, Kind, Sentence, Table
from epicore.findings.plots import Forest
from epicore.findings.tables import EstimateRow, TestRow, estimates_table, table, tests_table
from epicore.methods import wald
from epicore.methods.regression.fitting import Fit, fit
from epicore.methods.tables import Estimate, quietly

# A likelihood-ratio test of each term fits the model again, so it is kept for smaller ones.
_MOST_REFITTED = 3_000_000
_OUTCOMES_A_COEFFICIENT = 5


def present(sample: Sample, level: float) -> Findings:
    full, owners = fit(sample.model, sample.x), _owners(sample)
    null = fit(sample.model, sample.x.with_columns(owners < 0))
    overall = full.likelihood_ratio_test(null)
    estimates = _estimates(sample, full, level)
    rows = estimates.frame.iloc[: len(estimates.frame) - bool(sample.baseline)]
    terms, numbers = rows["term"].tolist(), rows[["estimate", "lower", "upper"]].to_numpy(copy=True)
    fitted = np.flatnonzero(rows["method"] != "Reference")
    ratios = [
        Ratio(sample.effects[owner], terms[row], Estimate(*numbers[row]), bool(entangled))
        for row, owner, entangled in zip(
            fitted, owners[owners >= 0], full.entangled[owners >= 0], strict=True
        )
    ]
    larger = []
    for row, ratio in zip(fitted, ratios, strict=True):
        if scaled := reading.in_larger_unit(ratio, sample.effects):
            terms[row], numbers[row] = scaled.label, scaled.estimate
            larger.append(EstimateRow(scaled.label, scaled.estimate, "Wald"))
    value, lower, upper = numbers.T
    headline, sentence = _lead(sample, ratios, level)
    heights = {
        "ll": full.log_likelihood + sample.constant,
        "ll_0": null.log_likelihood + sample.constant,
    }
    return Findings(
        sample.name[0].upper() + sample.name[1:],
        {
            "N": sample.subjects,
            "chi2": overall.statistic,
            "df_m": overall.df,
            "p": overall.p,
            "converged": full.converged,
        }
        | heights,
        (
            estimates,
            tests_table(
                [TestRow("All terms", overall, "Likelihood ratio"), *_joint_tests(sample, full)]
            ),
            *([estimates_table(larger, "larger_units", "In larger units")] if larger else []),
        ),
        (
            *_notes(sample, full),
            *reading.interaction_notes(ratios, sample.effects),
            *_thinness(sample),
        ),
        headline,
        (sentence,),
        (Forest(f"{sample.ratio}s", sample.ratio, terms, value, lower, upper),),
        (f"{sample.ratio}s were estimated by {sample.name}, with Wald limits.",),
    )


def _owners(sample: Sample) -> NDArray[np.intp]:
    """The effect that each column belongs to, with -1 for the intercept."""
    widths = [bool(sample.baseline), *(len(effect.labels) for effect in sample.effects)]
    return np.repeat(np.arange(-1, len(sample.effects)), widths)


def _lead(sample: Sample, ratios: list[Ratio], level: float) -> tuple[Headline, Sentence]:
    """The first term's ratio, even if it has none: another term's must not pass for it."""
    first = sample.effects[0]
    ratio = ratios[0] if first.labels else Ratio(first, first.name, Estimate(np.nan), False)
    label = f"{sample.ratio} for {ratio.label}{reading.condition(ratio, sample.effects)}"
    sentence = reading.sentence(sample.ratio, ratio, sample.effects, level)
    return Headline(label, *ratio.estimate), sentence


def _thinness(sample: Sample) -> tuple[str, ...]:
    coefficients = sample.x.width - 1
    if coefficients < 2 or sample.rarer_outcomes >= _OUTCOMES_A_COEFFICIENT * coefficients:
        return ()
    return (
        f"The model has {coefficients} coefficients, and the rarer outcome only "
        f"{counted(sample.rarer_outcomes, 'subject')}. Its odds ratios may lie too far from 1. For "
        "matched sets or thin strata, use conditional logistic regression.",
    )


def _labels(sample: Sample) -> list[str]:
    return [
        *filter(None, [sample.baseline]),
        *(label for effect in sample.effects for label in effect.labels),
    ]


@quietly
def _estimates(sample: Sample, full: Fit, level: float) -> Table:
    variances = np.diag(full.covariance)
    statistic = full.coefficients**2 / variances
    numbers = np.array(
        [
            *wald.ratio(np.exp(full.coefficients), variances).limits(level),
            statistic,
            special.chdtrc(1, statistic),
        ]
    ).T
    methods = np.select(
        [full.collinear, full.separated],
        ["Collinear", "Separated"],
        "Wald" if full.converged else "Not converged",
    )
    fitted = iter(zip(_labels(sample), numbers.tolist(), methods.tolist(), strict=True))
    baseline = [next(fitted)] if sample.baseline else []
    rows = []
    for effect in sample.effects:
        rows += [(effect.reference, [1.0, *[np.nan] * 4], "Reference")] if effect.reference else []
        rows += [next(fitted) for _ in effect.labels]
    kinds = [Kind.RATIO] * len(rows) + [
        Kind.RATE if "rate" in sample.baseline else Kind.RATIO
    ] * len(baseline)
    rows += baseline
    columns = {
        name: [row[1][at] for row in rows]
        for at, name in enumerate(("estimate", "lower", "upper", "statistic", "p"))
    }
    return table(
        "estimates",
        f"{sample.ratio}s",
        {"term": [row[0] for row in rows], **columns, "method": [row[2] for row in rows]},
        kind=kinds,
        headings={"estimate": sample.ratio},
    )


def _joint_tests(sample: Sample, full: Fit) -> list[TestRow]:
    owner = _owners(sample)
    joint = [(at, effect) for at, effect in enumerate(sample.effects) if not effect.is_plain_number]
    rows = []
    for at, effect in joint:
        rows.append(TestRow(effect.name, full.wald_test(owner == at), "Wald"))
        if sample.x.length * sample.x.width * len(joint) <= _MOST_REFITTED:
            smaller = fit(sample.model, sample.x.with_columns(owner != at))
            rows.append(
                TestRow(effect.name, full.likelihood_ratio_test(smaller), "Likelihood ratio")
            )
    return rows


def _notes(sample: Sample, full: Fit) -> tuple[str, ...]:
    labels, notes = np.array(_labels(sample), dtype=object), []
    if full.collinear.any():
        within = "" if sample.baseline else ", or never varies within a set"
        notes.append(
            f"Left out for collinearity: {listed(map(quoted, labels[full.collinear]))}. Such a "
            "term "
            f"is constant, or is fixed by the terms before it{within}."
        )
    if full.separated.any():
        notes.append(
            "Separation: no finite ratio exists for "
            f"{listed(map(quoted, labels[full.separated]))}, "
            "because the outcome is predicted perfectly in some rows. The other ratios rest on the "
            "remaining rows. Merge categories, or use an exact stratified analysis."
        )
    if not full.converged:
        notes.append(
            "The fit did not converge, so no ratios are shown. Try fewer terms, or merge "
            "categories."
        )
    return tuple(notes)
